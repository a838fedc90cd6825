import { posix } from 'node:path';
import { outputName } from '../../toolchain/job.js';
import { Undecidable } from '../tcl/errors.js';
import { type Commands, ensemble, Jump, taking } from '../tcl/interpreter.js';
import { Pattern } from '../tcl/regexp.js';
import { parseScript } from '../tcl/syntax.js';
import { formatList } from '../tcl/values.js';
import { type FinalContext, outputText } from './finals.js';
import { checkFunctionBodies } from './function-bodies.js';
import { scanCommands } from './scans.js';
import { scanSymbolSections } from './symbol-sections.js';

/** Each job has a folder of its own, which goes away whole. */
const cleanUps = [
  ...['coverage-files', 'profile-file', 'saved-temps', 'stack-usage', 'final-insns-dump'],
  ...['ada-spec', 'repo-files', 'modules'],
].map((name) => `cleanup-${name}`);

function finalCommands(context: FinalContext): Commands {
  const { recorder, test } = context;
  return {
    ...scanCommands(context),
    ...Object.fromEntries(
      [...cleanUps, 'remove-build-file'].map((name) => [name, () => undefined]),
    ),
    'check-function-bodies': taking(2, 5, (words) => checkFunctionBodies(context, words)),
    'scan-symbol-section': taking(3, 4, (words) =>
      scanSymbolSections(context, 'scan-symbol-section', words),
    ),
    'scan-assembler-symbol-section': taking(2, 3, (words) =>
      scanSymbolSections(context, 'scan-assembler-symbol-section', [
        outputName(test.file, 'compile'),
        ...words,
      ]),
    ),
    file: ensemble('file', {
      exists: taking(1, 1, ([name]) => outputText(context, posix.normalize(name)) !== undefined),
    }),
    grep: taking(2, 3, ([name, pattern, option]) => {
      const wanted = new Pattern(pattern);
      const lines = outputText(context, name)?.split('\n') ?? [];
      const shown = lines.map((line, index) => (option === 'line' ? `${index + 1} ${line}` : line));
      return formatList(shown.filter((_, index) => wanted.test(lines[index])));
    }),
    'testname-for-summary': () => recorder.finalName,
    pass: taking(1, 1, ([name]) => recorder.check(true, name)),
    fail: taking(1, 1, ([name]) => recorder.check(false, name)),
  };
}

/** Runs the `dg-final` lines as one script. A command that gnit lacks costs only its own result. */
export async function runFinals(context: FinalContext, lines: readonly string[]): Promise<void> {
  const { recorder } = context;
  const tcl = context.tcl.fork(finalCommands(context));
  // A directive's braces must balance, so a block that spans lines escapes its own.
  for (const command of parseScript(lines.join('\n').replace(/\\([{}])/g, '$1'))) {
    try {
      await tcl.evaluate([command]);
    } catch (error) {
      if (error instanceof Jump) return;
      if (!(error instanceof Undecidable)) throw error;
      const words = command.flatMap(({ parts }) =>
        parts.filter((part) => typeof part === 'string'),
      );
      recorder.decline('UNSUPPORTED', `${recorder.finalName} ${words.join(' ')}`, error.message);
    }
  }
}
