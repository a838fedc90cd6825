import type { Language } from '../../profiles/file-kind.js';
import { findInAda } from './ada.js';
import { findInC } from './c.js';
import { findInFortran } from './fortran.js';
import { findInMachineDescription, findInOptions, findInPatterns } from './gcc.js';
import { movedUp, type Named, type Search } from './named.js';
import {
  findInAutoconf,
  findInMakefile,
  findInModuleDescription,
  findInPython,
  findInShell,
  findInTcl,
} from './scripts.js';
import { findInTexinfo } from './texinfo.js';

/** Finds the named parts of a file's lines, or of a hunk's. */
export type Finder = (lines: readonly string[], search: Search) => Named[];

/** No definition's name stands further to the right, and the patterns are slow on huge lines. */
const mostColumns = 500;

function byLines(find: (lines: readonly string[]) => Named[]): Finder {
  return (lines) => find(lines.map((text) => text.slice(0, mostColumns)));
}

/** For languages in which a hunk's heading can be read as the line before the hunk. */
function belowHeading(find: (lines: readonly string[]) => Named[]): Finder {
  return (lines, search) =>
    search.heading
      ? byLines(find)([search.heading, ...lines], search).map(movedUp)
      : byLines(find)(lines, search);
}

export const finders: Readonly<Partial<Record<Language, Finder>>> = {
  c: findInC,
  'c++': findInC,
  definitions: findInC,
  'machine-description': belowHeading(findInMachineDescription),
  patterns: byLines(findInPatterns),
  options: byLines(findInOptions),
  texinfo: belowHeading(findInTexinfo),
  fortran: belowHeading(findInFortran),
  ada: byLines(findInAda),
  python: belowHeading(findInPython),
  tcl: belowHeading(findInTcl),
  shell: belowHeading(findInShell),
  makefile: belowHeading(findInMakefile),
  autoconf: belowHeading(findInAutoconf),
  'module-description': belowHeading(findInModuleDescription),
};
