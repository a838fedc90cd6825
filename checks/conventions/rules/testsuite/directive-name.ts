import { distance } from 'fastest-levenshtein';
import { directiveNames } from '../../../testsuite/directive-names.js';
import { actionNames } from '../../../toolchain/job.js';
import type { FileRule } from '../../rule.js';
import { directiveLines, testcase, testScope } from './scope.js';

const candidate = /\{[ \t]*((?:[a-z]{2,4}[-_]|dg )[-\w]{1,60}:?)[ \t]+(\w*)/i;
const actions: readonly string[] = actionNames;

/** A test's folder may define directives of its own, so only a near miss counts as a slip. */
function nearest(word: string, names: Iterable<string>): string | undefined {
  const limit = word.length < 9 ? 1 : 2;
  return [...names]
    .filter((name) => distance(word, name) <= limit || isTransposed(word, name))
    .sort((left, right) => distance(word, left) - distance(word, right))
    .at(0);
}

function isTransposed(word: string, name: string): boolean {
  return distance(word, name) === 2 && [...word].sort().join() === [...name].sort().join();
}

function intended(name: string, argument: string): string | undefined {
  if (name === 'dg-do' && argument !== '' && !actions.includes(argument)) {
    const action = nearest(argument, actions);
    return action && `dg-do ${action}`;
  }
  if (directiveNames.has(name)) return undefined;
  if (name.startsWith('scan-')) return `dg-final { ${name} ... }`;
  const action = /^dg-(?:do-)?(\w+)$/.exec(name)?.[1] ?? '';
  if (actions.includes(action)) return `dg-do ${action}`;
  if (/^dg-(?:effective-target|require-target)$/.test(name)) return 'dg-require-effective-target';
  return nearest(name, directiveNames);
}

export const directiveName: FileRule = {
  ...testScope,
  id: 'testsuite/directive-name',
  summary: 'Spell the name of a directive as DejaGnu knows it.',
  why: `DejaGnu passes over \`{ dg_do run }\`, \`{ do-do run }\` and \`{ dg-compile }\` without a word. Since a
    folder may define its own directives, only a name close to a known one is reported.`,
  examples: [
    { path: testcase, wrong: '/* { dg-option "-O2" } */\n', right: '/* { dg-options "-O2" } */\n' },
    { path: testcase, wrong: '/* { dg-run } */\n', right: '/* { dg-do run } */\n' },
  ],
  *check(file) {
    for (const { start, text } of file.view(directiveLines)) {
      const match = candidate.exec(text);
      if (!match) continue;
      const [, name, argument] = match;
      // A scan is misplaced only where it opens the comment. An `x` switches a directive off.
      const nested = name.startsWith('scan-') && !/^\W*$/.test(text.slice(0, match.index));
      const right = nested || /^x/i.test(name) ? undefined : intended(name, argument);
      if (right === undefined) continue;
      const written = name === 'dg-do' ? `${name} ${argument}` : name;
      const message = `'${written}' is not a directive; did you mean '${right}'?`;
      yield { at: start + text.indexOf(name, match.index), message };
    }
  },
};
