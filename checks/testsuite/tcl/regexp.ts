import { createContext, Script } from 'node:vm';
import { errorCode, errorMessage } from '../../errors.js';
import { TclError, Undecidable } from './errors.js';
import { Reader } from './syntax.js';

// Tcl's advanced regular expressions, re_syntax(n), as JavaScript's.

interface Mode {
  ignoreCase: boolean;
  /** `.` and `[^...]` stop at a line end. */
  lineStop: boolean;
  /** `^` and `$` match at every line. */
  lineAnchor: boolean;
  /** White space and `#` comments are not part of the pattern. */
  expanded: boolean;
  literal: boolean;
}

export interface PatternOptions {
  readonly ignoreCase?: boolean;
  /** `regexp -line`. */
  readonly line?: boolean;
}

const embeddedOptions: Readonly<Record<string, Partial<Mode>>> = {
  c: { ignoreCase: false },
  i: { ignoreCase: true },
  m: { lineStop: true, lineAnchor: true },
  n: { lineStop: true, lineAnchor: true },
  p: { lineStop: true, lineAnchor: false },
  w: { lineStop: false, lineAnchor: true },
  s: { lineStop: false, lineAnchor: false },
  q: { literal: true },
  t: { expanded: false },
  x: { expanded: true },
};

const namedClasses = new Map(
  Object.entries({
    alpha: 'A-Za-z',
    upper: 'A-Z',
    lower: 'a-z',
    digit: '0-9',
    xdigit: '0-9A-Fa-f',
    alnum: '0-9A-Za-z',
    print: ' -~',
    graph: '!-~',
    blank: ' \\t',
    space: '\\s',
    punct: '!-#%-*,-/:;?@\\[-\\]_{}',
    cntrl: '\\x00-\\x1f\\x7f',
  }),
);

const constraints: Readonly<Record<string, string>> = {
  A: '(?<![^])',
  Z: '(?![^])',
  m: '\\b(?=\\w)',
  M: '\\b(?<=\\w)',
  y: '\\b',
  Y: '\\B',
};

/** Where Tcl and JavaScript give a letter different meanings, or JavaScript none. */
const characterEscapes: Readonly<Record<string, string>> = {
  a: '\\x07',
  b: '\\x08',
  B: '\\\\',
  e: '\\x1b',
};

function invalid(cause: string): TclError {
  return new TclError(`couldn't compile regular expression pattern: ${cause}`);
}

export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** After a backslash, in or out of brackets. */
function escape(reader: Reader): string {
  const code = reader.take(/x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}/y);
  if (code !== undefined) return `\\u${code.slice(1).padStart(4, '0')}`;
  const same = reader.take(/[dDsSwWfnrtv]|c[A-Za-z]|\d+|[^A-Za-z]/y);
  if (same !== undefined) return `\\${same}`;
  const letter = reader.take(/[abBe]/y);
  if (letter === undefined) throw invalid('invalid escape \\ sequence');
  return characterEscapes[letter];
}

function bracketMember(reader: Reader): string {
  const name = reader.take(/\[:[a-z]+:\]/y)?.slice(2, -2);
  if (name !== undefined) {
    const members = namedClasses.get(name);
    if (members === undefined) throw invalid('invalid character class');
    return members;
  }
  const collating = reader.take(/\[([.=])[^]\1\]/y)?.[2];
  if (collating !== undefined) return collating.replace(/\W/, '\\$&');
  if (reader.take(/\\/y)) return escape(reader);
  const character = reader.take(/[^]/y);
  if (character === undefined) throw invalid('brackets [] not balanced');
  return escapePattern(character);
}

/** After a `[`. A `]` that comes first is a member. */
function bracket(reader: Reader, mode: Mode): string {
  const negation = reader.take(/\^/y) ?? '';
  let members = bracketMember(reader);
  while (!reader.take(/\]/y)) members += bracketMember(reader);
  return negation && mode.lineStop ? `(?:(?!\\n)[^${members}])` : `[${negation}${members}]`;
}

function token(reader: Reader, mode: Mode): string {
  if (reader.take(/\(\?#[^)]*\)/y)) return '';
  if (mode.expanded && reader.take(/\s+|#.*/y)) return '';
  const boundary = reader.take(/\[\[:[<>]:\]\]/y);
  if (boundary !== undefined) return constraints[boundary.includes('<') ? 'm' : 'M'];
  const constraint = reader.take(/\\[AZmMyY]/y);
  if (constraint !== undefined) return constraints[constraint[1]];
  const text = reader.take(/\{\d+(?:,\d*)?\}|\w+|[^]/y) ?? '';
  switch (text) {
    case '\\':
      return escape(reader);
    case '[':
      return bracket(reader, mode);
    case '.':
      return mode.lineStop ? '[^\\n]' : '[^]';
    case '^':
      return mode.lineAnchor ? '(?<![^\\n])' : '^';
    case '$':
      return mode.lineAnchor ? '(?![^\\n])' : '$';
    case '{':
    case '}':
    case ']':
      return `\\${text}`;
    default:
      return text;
  }
}

function readMode(reader: Reader, { ignoreCase = false, line = false }: PatternOptions): Mode {
  const mode = { ignoreCase, lineStop: line, lineAnchor: line, expanded: false, literal: false };
  if (reader.take(/\*\*\*[=:]/y) === '***=') return { ...mode, literal: true };
  for (const letter of reader.take(/\(\?[a-z]+\)/y)?.slice(2, -1) ?? '') {
    if (!(letter in embeddedOptions)) throw new Undecidable(`gnit lacks the option (?${letter})`);
    Object.assign(mode, embeddedOptions[letter]);
  }
  return mode;
}

function translate(pattern: string, options: PatternOptions): RegExp {
  const reader = new Reader(pattern);
  const mode = readMode(reader, options);
  let source = mode.literal ? escapePattern(reader.take(/[^]*/y) ?? '') : '';
  while (reader.next !== '') source += token(reader, mode);
  try {
    return new RegExp(source, mode.ignoreCase ? 'gi' : 'g');
  } catch (error) {
    throw invalid(
      errorMessage(error)
        .replace(/^[^]*: /, '')
        .toLowerCase(),
    );
  }
}

const secondsPerMatch = 5;
const watchdog = { script: new Script('work()'), context: createContext() };

/** Tcl matches with an automaton. JavaScript backtracks, which a pattern can make endless. */
function withinTimeLimit<T>(work: () => T): T {
  watchdog.context.work = work;
  try {
    return watchdog.script.runInContext(watchdog.context, { timeout: secondsPerMatch * 1000 }) as T;
  } catch (error) {
    // The error belongs to the other context, so it is no instance of our `Error`.
    if (
      (errorCode(error) ?? (error as { code?: string }).code) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT'
    ) {
      throw error;
    }
    throw new Undecidable(`a regular expression took more than ${secondsPerMatch} seconds`);
  }
}

export class Pattern {
  private readonly expression: RegExp;

  constructor(pattern: string, options: PatternOptions = {}) {
    this.expression = translate(pattern, options);
  }

  first(text: string): RegExpExecArray | undefined {
    return withinTimeLimit(() => text.matchAll(this.expression).next().value ?? undefined);
  }

  all(text: string): RegExpExecArray[] {
    return withinTimeLimit(() => [...text.matchAll(this.expression)]);
  }

  test(text: string): boolean {
    return this.first(text) !== undefined;
  }
}

/** `text` with each of the matches, which are in order, replaced. */
export function replaceMatches(
  text: string,
  matches: readonly RegExpExecArray[],
  replacement: (match: RegExpExecArray) => string = () => '',
): string {
  let [result, position] = ['', 0];
  for (const match of matches) {
    result += text.slice(position, match.index) + replacement(match);
    position = match.index + match[0].length;
  }
  return result + text.slice(position);
}
