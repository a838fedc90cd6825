import { directiveNames } from '../../../testsuite/directive-names.js';
import { directiveOnLine } from '../../../testsuite/directives.js';
import type { FileRule } from '../../rule.js';
import { argumentError } from './arguments.js';
import { missingBlanks } from './directive-spacing.js';
import { directiveLines, testcase, testScope } from './scope.js';

/** A comment that is all directive but for its opening brace. Prose goes on in words. */
const unopened =
  /(?:\/\*|\/\/|!) *(dg-[-a-z]+) +(?:["{]|(?:compile|assemble|link|run) *(?:[{}]|\*\/|$))/;

function faultOf(text: string): string | undefined {
  const directive = directiveOnLine(text, 1);
  if (directive) {
    const error = argumentError(directive);
    if (error) return `Tcl cannot read this directive: ${error}`;
    const rest = text.slice(text.indexOf(directive.name) + 1);
    return /\}(?:\s|\*\/|\/\*|\/\/)+\{\s+dg-[-a-z]+\s/.test(rest)
      ? 'DejaGnu reads only one directive on a line'
      : undefined;
  }
  const bare = /\{[ \t]*(dg-[-a-z]+) ?\}/.exec(text)?.[1];
  if (bare && directiveNames.has(bare))
    return `DejaGnu ignores a ${bare} without an argument${bare.startsWith('dg-require-') ? '; give it ""' : ''}`;
  const unclosed = /\{[ \t]*(dg-[-a-z]+)[ \t]/.exec(text)?.[1];
  if (unclosed && directiveNames.has(unclosed))
    return `DejaGnu ignores this ${unclosed}: no ' }' closes it on its line`;
  const name = unopened.exec(text)?.[1];
  return name && directiveNames.has(name)
    ? `DejaGnu ignores this ${name}: no '{ ' opens it`
    : undefined;
}

export const directiveBraces: FileRule = {
  ...testScope,
  id: 'testsuite/directive-braces',
  summary: 'Balance the braces and quotes of a directive, on one line.',
  why: `DejaGnu skips a directive that is not closed, and an unbalanced one can swallow those after
    it. A brace counts even inside quotes, unless it has a backslash.`,
  examples: [
    {
      path: testcase,
      wrong: '/* { dg-final { scan-assembler "irg" } */\n',
      right: '/* { dg-final { scan-assembler "irg" } } */\n',
    },
  ],
  *check(file) {
    for (const { start, text } of file.view(directiveLines)) {
      const message = faultOf(text);
      if (message && missingBlanks(text).length === 0)
        yield { at: start + text.indexOf('dg-'), message };
    }
  },
};
