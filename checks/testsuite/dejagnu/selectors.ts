import { TclError, Undecidable } from '../tcl/errors.js';
import type { Interpreter } from '../tcl/interpreter.js';
import { matchesGlob, parseList, toBoolean } from '../tcl/values.js';

/** DejaGnu's letters: selected, not selected, expected to fail, expected to pass. */
export type Selection = 'S' | 'N' | 'F' | 'P';

async function tripletsMatch(tcl: Interpreter, patterns: readonly string[]): Promise<boolean> {
  if (patterns.length === 0 || !patterns.every((word) => /-.*-|^native$/.test(word))) {
    throw new TclError(`syntax error in target selector "${patterns.join(' ')}"`);
  }
  for (const pattern of patterns) {
    const answer = await (pattern === 'native'
      ? tcl.call('isnative')
      : tcl.call('istarget', pattern));
    if (toBoolean(answer)) return true;
  }
  return false;
}

/** One side may settle `&&` or `||` even where the other is unknown. */
async function junction(tcl: Interpreter, [left, operator, right]: string[]): Promise<boolean> {
  const decisive = operator === '||';
  try {
    if ((await targetMatches(tcl, left)) === decisive) return decisive;
  } catch (error) {
    if (error instanceof Undecidable && (await targetMatches(tcl, right)) === decisive)
      return decisive;
    throw error;
  }
  return targetMatches(tcl, right);
}

/** expression: `!` e | e `&&` e | e `||` e | `any-opts` options | `no-opts` options | keyword | triplets */
export async function targetMatches(tcl: Interpreter, expression: string): Promise<boolean> {
  const words = parseList(expression);
  const [first, ...rest] = words;
  if (first === 'any-opts') return flagsMatch(tcl, rest, []);
  if (first === 'no-opts') return flagsMatch(tcl, ['*'], rest);
  if (first === '!' && words.length === 2) return !(await targetMatches(tcl, words[1]));
  if (words.length === 3 && ['&&', '||'].includes(words[1])) return junction(tcl, words);
  if (words.length !== 1) return tripletsMatch(tcl, words.flatMap(parseList));
  if (first !== expression.trim()) return targetMatches(tcl, first);
  if (/-.*-|^native$/.test(first)) return tripletsMatch(tcl, words);
  return toBoolean(await tcl.call('is-effective-target', first));
}

/** selector: `target` expression | `xfail` expression | `target` expression `xfail` expression */
export async function select(tcl: Interpreter, selector: string | undefined): Promise<Selection> {
  if (selector === undefined) return 'S';
  const clauses = /^(?:target\s([^]*?))??(?:(?:^|\s)xfail\s([^]*))?$/.exec(selector.trim());
  const [, target, xfail] = clauses ?? [];
  if (target === undefined && xfail === undefined) {
    throw new TclError(`syntax error in target selector "${selector}"`);
  }
  if (target !== undefined && !(await targetMatches(tcl, target))) return 'N';
  if (xfail === undefined) return 'S';
  return (await targetMatches(tcl, xfail)) ? 'F' : 'P';
}

/** Whether the test's flags hold all options of some included set, and of no excluded one. */
export async function flagsMatch(
  tcl: Interpreter,
  included: readonly string[],
  excluded: readonly string[],
): Promise<boolean> {
  const flags = ` gcc ${await tcl.call('current_compiler_flags')} ${await tcl.call('board_flags')} `;
  const present = (options: string): boolean =>
    parseList(options).every((option) => matchesGlob(`* ${option} *`, flags));
  return (
    (included.length === 0 || included.some(present)) &&
    !excluded.some((options) => options.trim() !== '' && present(options))
  );
}

/** The arguments of `dg-skip-if` and its kin: a comment, a target, and two lists of options. */
export async function conditionHolds(
  tcl: Interpreter,
  [, target = '*-*-*', included = '*', excluded = '']: readonly string[],
): Promise<boolean> {
  return (
    (await targetMatches(tcl, target)) && flagsMatch(tcl, parseList(included), parseList(excluded))
  );
}
