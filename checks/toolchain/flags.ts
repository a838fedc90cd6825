import { isAbsolute } from 'node:path';
import { parse } from 'shell-quote';
import { InputError } from '../errors.js';

/** One of gcc's options, with its value where that is a path or may be a word of its own. */
export interface Flag {
  /** `-I` for `-Iinclude`; the whole word for an option that takes no separate value. */
  readonly name: string;
  readonly value?: string;
  /** As written. */
  readonly words: readonly string[];
}

const includeFolderFlags = ['-iquote', '-I', '-isystem', '-idirafter'];
const forcedIncludeFlags = ['-include', '-imacros'];
const sysrootFlags = ['--sysroot', '-isysroot'];
const pathFlags = [...includeFolderFlags, ...forcedIncludeFlags, ...sysrootFlags];
const valueFlags = [
  ...['-include-pch', ...pathFlags, '-D', '-U', '-o', '-x', '-MF', '-MT', '-MQ', '-MJ'],
  ...['--param', '-target', '-arch', '-Xclang', '-Xassembler', '-Xlinker', '-Xpreprocessor'],
];

export function parseFlags(words: readonly string[]): Flag[] {
  const flags: Flag[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const name = valueFlags.find((candidate) => word.startsWith(candidate));
    if (name === undefined) {
      flags.push({ name: word, words: [word] });
    } else if (name === word && index + 1 < words.length) {
      const value = words[++index];
      flags.push({ name, value, words: [word, value] });
    } else {
      const joint = name.startsWith('--') ? 1 : 0;
      flags.push({ name, value: word.slice(name.length + joint), words: [word] });
    }
  }
  return flags;
}

function valuesOf(words: readonly string[], names: readonly string[]): string[] {
  return parseFlags(words).flatMap(({ name, value }) =>
    names.includes(name) && value ? [value] : [],
  );
}

export function includeFolders(words: readonly string[]): string[] {
  return valuesOf(words, includeFolderFlags);
}

export function forcedIncludes(words: readonly string[]): string[] {
  return valuesOf(words, forcedIncludeFlags);
}

/** Every folder and file that the flags let a compiler read. */
export function namedPaths(words: readonly string[]): string[] {
  return valuesOf(words, pathFlags);
}

/** The places outside the tree that the user's own flags open to `#include`. */
export function includeRootsOf(words: readonly string[]): string[] {
  return namedPaths(words).filter((path) => isAbsolute(path));
}

/** The same flags with each folder and file that they name replaced. */
export function mapPaths(words: readonly string[], map: (path: string) => string): string[] {
  return parseFlags(words).flatMap(({ name, value, words: written }) => {
    if (value === undefined || !pathFlags.includes(name)) return written;
    if (name === '--sysroot') return `${name}=${map(value)}`;
    return name === '-I' ? name + map(value) : [name, map(value)];
  });
}

/** Splits a command line by the shell's quoting, and expands nothing. */
export function splitWords(line: string): string[] {
  return parse(line, (variable) => `$${variable}`).flatMap((word) => {
    if (typeof word === 'string') return word;
    if ('pattern' in word) return word.pattern;
    if ('comment' in word) return [];
    throw new InputError(`'${word.op}' in '${line}' needs a shell, and gnit runs none`);
  });
}

/** A command line that a user can paste into a shell. */
export function joinWords(words: readonly string[]): string {
  const quote = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
  return words.map(quote).join(' ');
}
