import { isInComment, isInLiteral } from '../../checks/conventions/literals.js';
import type { PatchedFile } from '../../checks/conventions/patched-file.js';
import { displayWidth } from '../../checks/source/lines.js';

/** A line of check_GNU_style.py's output. Its columns count from 0. */
export interface PeerFinding {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

const rulesByMessage: readonly (readonly [RegExp, ...string[]])[] = [
  [/exceed 80/, 'style/line-length'],
  [/8 spaces/, 'style/tabs'],
  [/precede a tab/, 'style/space-before-tab'],
  [/trailing whitespace/, 'style/trailing-whitespace'],
  [/new sentence/, 'style/sentence-spacing'],
  [/end of comment/, 'style/comment-end'],
  [/function name/, 'style/call-space'],
  [/square bracket|closing parenthesis/, 'style/bracket-space'],
  [/separate line/, 'style/brace-placement', 'c++/lambda-brace'],
  [/trailing operator/, 'style/trailing-operator'],
];

/** The rules of ours that ask what a message of the script asks. */
export function counterparts(message: string): readonly string[] {
  const [, ...rules] = rulesByMessage.find(([pattern]) => pattern.test(message)) ?? [];
  return rules;
}

/** What the script takes for a fault, by our rule and the text of the line. */
const idioms: readonly (readonly [string, RegExp, string])[] = [
  ['call-space', /\b(?:[GN]?_|GTY)\(|^#\s*pragma/, '`G_(`, `GTY((` or a pragma'],
  ['bracket-space', /[;,] \)/, 'an empty macro argument or part of a `for`'],
  ['brace-placement', /\{.*\}/, 'a function, lambda or initializer of one line'],
  ['trailing-operator', /\w \*$|\[\] =$/, "a return type's `*`, or `=` before a braced list"],
  ['sentence-spacing', /\b(?:i\.e|e\.g|etc|vs)\. |^\s*\d\. /i, 'an abbreviation or an item number'],
  ['comment-end', /\/\*\s*(?:\S+\s+)?\S+\s*\*\//, 'a comment of one or two words: a label'],
  ['comment-end', /\/\*(?: (?:[A-Z]+,?|and))+ \*\//, 'a comment that lists names'],
];

const aboutCode = /call-space|bracket-space|brace-placement|trailing-operator|tabs/;

function whyNotCode(rule: string, file: PatchedFile, text: string, at: number): string | undefined {
  const isAboutCode = aboutCode.test(rule);
  if (file.language === 'texinfo')
    return isAboutCode || /^\s*[@[(]/.test(text)
      ? 'a command or an example in a manual'
      : undefined;
  if (isInLiteral(file, at)) return 'inside a string';
  if (isAboutCode && (isInComment(file, at) || /^\s*;;/.test(text)))
    return 'inside a comment or its diagram';
  if (file.language === 'machine-description' && /^\s*\[[^(]*;.*\]/.test(text))
    return 'a row of a table of alternatives';
  if (file.language === 'definitions' && /^[A-Z]\w+ ?\(/.test(text))
    return 'a row of a `.def` table';
  return undefined;
}

/** Why a finding is no violation, if that can be told mechanically. */
export function whyFalse(
  { line, column, message }: PeerFinding,
  file: PatchedFile | undefined,
): string | undefined {
  const isGoverned =
    file && /^(?:c|c\+\+|definitions|patterns|machine-description|texinfo)$/.test(file.language);
  if (!isGoverned || file.place === 'generated' || file.place === 'imported') {
    return 'generated, imported, or not GNU C: shell, assembly, `.opt`';
  }
  const [rule] = counterparts(message);
  const { text, start } = file.line(line);
  if (rule === 'style/line-length' && displayWidth(text) <= 80)
    return 'within 80 columns, with real tab stops';
  const idiom = idioms.find(([name, pattern]) => rule.endsWith(name) && pattern.test(text));
  const at = rule === 'style/line-length' ? start : start + Math.min(column, text.length - 1);
  return whyNotCode(rule, file, text, at) ?? idiom?.[2];
}
