import type { FileKind, FileTables, Place } from './file-kind.js';
import { gccFiles } from './gcc-files.js';
import { languagesByName } from './languages.js';
import type { ProfileName } from './profile.js';

/** What holds in most projects. */
const commonFiles: FileTables = {
  languages: [[/(?:^|\/)modules\/[^.]*$/, 'module-description']],
  places: [
    [/(?:^|\/)(?:tests?|testsuite)\//, 'tests'],
    [/(?:^|\/)(?:third[-_]party|vendor)\//, 'imported'],
    [/(?:^|\/)(?:config\.(?:guess|sub|rpath)|ltmain\.sh|texinfo\.tex|install-sh)$/, 'imported'],
    [/(?:^|\/)(?:aclocal\.m4|config\.h\.in)$|\.pot?$/, 'generated'],
  ],
};

function lookUp<T>(table: readonly (readonly [RegExp, T])[], key: string): T | undefined {
  return table.find(([pattern]) => pattern.test(key))?.[1];
}

/** A file's language and place, by its path. */
export function classify(path: string, profile: ProfileName): FileKind {
  const tables = profile === 'gcc' ? gccFiles : commonFiles;
  const name = path.slice(path.lastIndexOf('/') + 1);
  return {
    language: lookUp(tables.languages, path) ?? lookUp(languagesByName, name) ?? 'other',
    place: lookUp(tables.places, path) ?? 'source',
  };
}

/** A generator's own source has such words too, but further down or in a string. */
const generatedBanner =
  /^[^"'\n]*(?:\bdo not edit\b|^\W*(?:this file (?:is|was|has been) )?(?:auto-?|automatically )generated\b|\bgenerated (?:automatically|by (?:GNU )?(?:autoconf|automake|bison|flex|gperf))\b)/im;

/** Corrects a place by what the first lines of the file say. */
export function placeByContent(text: string, placeByPath: Place): Place {
  const head = text.slice(0, 1000).split('\n', 6).join('\n');
  return generatedBanner.test(head) ? 'generated' : placeByPath;
}
