import { TclError } from './errors.js';
import { type Commands, ensemble, type Interpreter, takeSwitches, taking } from './interpreter.js';
import { escapePattern, Pattern, replaceMatches } from './regexp.js';
import { formatList, matchesGlob, parseList } from './values.js';

const any = Infinity;

/** `3`, `end` or `end-1`. */
function position(index: string, length: number): number {
  const found = /^(end|-?\d+)([-+]\d+)?$/.exec(index.trim());
  if (!found) throw new TclError(`bad index "${index}"`);
  return (found[1] === 'end' ? length - 1 : Number(found[1])) + Number(found[2] ?? 0);
}

/** An inclusive Tcl range as the bounds of a slice. */
function bounds(first: string, last: string, length: number): [start: number, end: number] {
  const start = Math.max(position(first, length), 0);
  return [start, Math.max(position(last, length) + 1, start)];
}

function anyOf(characters: string): string {
  return `[${escapePattern(characters).replaceAll('-', '\\-')}]`;
}

export const listCommands: Commands = {
  list: formatList,
  concat: (words) =>
    words
      .map((word) => word.trim())
      .filter(Boolean)
      .join(' '),
  llength: taking(1, 1, ([list]) => parseList(list).length),
  lindex: taking(1, any, ([list, ...indices]) =>
    indices.reduce((value, index) => {
      const elements = parseList(value);
      return elements[position(index, elements.length)] ?? '';
    }, list),
  ),
  lrange: taking(3, 3, ([list, first, last]) => {
    const elements = parseList(list);
    return formatList(elements.slice(...bounds(first, last, elements.length)));
  }),
  lreplace: taking(3, any, ([list, first, last, ...added]) => {
    const elements = parseList(list);
    const [start, end] = bounds(first, last, elements.length);
    return formatList(elements.toSpliced(start, end - start, ...added));
  }),
  lsort: taking(1, 2, (words) => {
    const isUnique = takeSwitches(words.slice(0, -1), ['-unique']).size > 0;
    const elements = parseList(words[words.length - 1]).sort();
    return formatList(isUnique ? [...new Set(elements)] : elements);
  }),
  lsearch: taking(2, 3, (words) => {
    const isExact = takeSwitches(words.slice(0, -2), ['-exact', '-glob']).has('-exact');
    const [list, wanted] = words.slice(-2);
    return parseList(list).findIndex((item) =>
      isExact ? item === wanted : matchesGlob(wanted, item),
    );
  }),
  join: taking(1, 2, ([list, separator = ' ']) => parseList(list).join(separator)),
  split: taking(1, 2, ([text, separators = ' \t\n']) =>
    formatList(text === '' ? [] : text.split(separators && new RegExp(anyOf(separators)))),
  ),
};

function mapString([pairs, text]: string[]): string {
  const words = parseList(pairs);
  const keys = words.filter((_, index) => index % 2 === 0);
  const anyKey = new RegExp(keys.filter(Boolean).map(escapePattern).join('|') || '(?!)', 'g');
  return text.replace(anyKey, (key) => words[keys.indexOf(key) * 2 + 1]);
}

function patternFor(source: string, switches: ReadonlySet<string>): Pattern {
  return new Pattern(source, { ignoreCase: switches.has('-nocase'), line: switches.has('-line') });
}

function findMatches(pattern: Pattern, text: string, all: boolean): RegExpExecArray[] {
  return all ? pattern.all(text) : [pattern.first(text)].filter((match) => match !== undefined);
}

function regexp(words: string[], tcl: Interpreter): string | number {
  const switches = takeSwitches(words, ['-all', '-inline', '-line', '-nocase']);
  const [source = '', text = '', ...names] = words;
  const matches = findMatches(patternFor(source, switches), text, switches.has('-all'));
  if (switches.has('-inline')) return formatList(matches.flat().map((group) => group ?? ''));
  const last = matches.at(-1);
  if (last) names.forEach((name, index) => tcl.set(name, last[index] ?? ''));
  return matches.length;
}

function regsub(words: string[], tcl: Interpreter): string | number {
  const switches = takeSwitches(words, ['-all', '-line', '-nocase']);
  const [source = '', text = '', template = '', name] = words;
  const matches = findMatches(patternFor(source, switches), text, switches.has('-all'));
  const result = replaceMatches(text, matches, (match) =>
    template.replace(/&|\\[\d&\\]/g, (reference) => {
      if (reference === '&') return match[0];
      return /\d/.test(reference) ? (match[Number(reference[1])] ?? '') : reference[1];
    }),
  );
  if (name === undefined) return result;
  tcl.set(name, result);
  return matches.length;
}

export const stringCommands: Commands = {
  regexp: taking(2, any, regexp),
  regsub: taking(3, any, regsub),
  string: ensemble('string', {
    compare: taking(2, 2, ([left, right]) => (left === right ? 0 : left < right ? -1 : 1)),
    equal: taking(2, 2, ([left, right]) => left === right),
    first: taking(2, 2, ([needle, text]) => text.indexOf(needle)),
    last: taking(2, 2, ([needle, text]) => text.lastIndexOf(needle)),
    length: taking(1, 1, ([text]) => text.length),
    index: taking(2, 2, ([text, index]) => text.charAt(position(index, text.length))),
    range: taking(3, 3, ([text, first, last]) => text.slice(...bounds(first, last, text.length))),
    map: taking(2, 2, mapString),
    match: taking(2, 2, ([pattern, text]) => matchesGlob(pattern, text)),
    tolower: taking(1, 1, ([text]) => text.toLowerCase()),
    toupper: taking(1, 1, ([text]) => text.toUpperCase()),
    trim: taking(1, 2, ([text, marks = ' \t\n\r']) =>
      text.replace(new RegExp(`^${anyOf(marks)}+|${anyOf(marks)}+$`, 'g'), ''),
    ),
  }),
};
