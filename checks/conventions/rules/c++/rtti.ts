import { gccConventions } from '../../../rule.js';
import { isOneOf } from '../../../source/navigate.js';
import { addedTokens, codeOf } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';
import { isBuiltWithoutRuntime } from './build-flags.js';

/** For `file.view`: the lines of each conditional that tests an `--enable-checking` option. */
function checkingLines(file: PatchedFile): ReadonlySet<number> {
  const lines = new Set<number>();
  const open: { line: number; isChecking: boolean }[] = [];
  const close = (last: number): void => {
    const conditional = open.pop();
    if (!conditional?.isChecking || open.some(({ isChecking }) => isChecking)) return;
    for (let line = conditional.line; line <= last; line++) lines.add(line);
  };
  for (const { name, line, tokens } of file.view(codeOf).directives) {
    const isChecking = tokens.some(({ text }) => text.includes('CHECKING'));
    if (name.startsWith('if')) open.push({ line, isChecking });
    if (name === 'endif') close(line);
  }
  while (open.length > 0) close(file.lineCount);
  return lines;
}

export const rtti: FileRule = {
  id: 'c++/rtti',
  severity: 'error',
  summary: 'Use no `dynamic_cast` and no `typeid`.',
  why: 'The compiler is built with `-fno-rtti`; `dyn_cast` and `is_a` do the same job. Code under a conditional on a `CHECKING` macro may use them.',
  source: gccConventions('RTTI and dynamic_cast'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'gcall *call = dynamic_cast<gcall *> (stmt);\n',
      right: 'gcall *call = dyn_cast<gcall *> (stmt);\n',
    },
  ],
  check: (file) =>
    (isBuiltWithoutRuntime(file) ? addedTokens(file, 'dynamic_cast', 'typeid') : [])
      .filter(({ next, line }) => isOneOf(next, '<', '(') && !file.view(checkingLines).has(line))
      .map(({ start, text }) => ({
        at: start,
        message: `'${text}' needs run-time type information`,
      })),
};
