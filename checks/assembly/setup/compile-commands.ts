import { dirname, posix, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { parseJson } from '../../settings/json.js';
import { mapPaths, parseFlags, splitWords } from '../../toolchain/flags.js';
import { unitLanguage } from '../../toolchain/languages.js';
import { type Places, treePath } from './places.js';

const entrySchema = z.object({
  directory: z.string(),
  file: z.string(),
  arguments: z.array(z.string()).optional(),
  command: z.string().optional(),
});

type Entry = z.infer<typeof entrySchema>;

// These choose outputs, debug information or the strictness of warnings, and leave the code alone.
// Under `-flto` there would be no code to compare.
const irrelevantFlag =
  /^(?![-@])|^--$|^-(c|S|o|pipe|M.*|Wp,-M.*|g.*|W(no-)?error.*|save-temps.*|flto.*|f(no-)?(fat-lto-objects|color-diagnostics|diagnostics-.*)|f\w+-prefix-map=.*)$/;

function flagsOf(entry: Entry, folder: string, places: Places): string[] {
  const words = entry.arguments ?? splitWords(entry.command ?? '');
  const kept = parseFlags(words).filter(({ name }) => !irrelevantFlag.test(name));
  const flags = mapPaths(
    kept.flatMap((flag) => flag.words),
    (path) => treePath(places, resolve(folder, path)),
  );
  // g++ compiles a `.c` file as C++, which is how GCC up to version 11 is built.
  const byCxxDriver = words.slice(0, 2).some((word) => /^[^-].*\+\+(-[\d.]+)?$/.test(word));
  return byCxxDriver && unitLanguage(entry.file) === 'C' ? ['-x', 'c++', ...flags] : flags;
}

/** A JSON compilation database, as flags by tree path. `path` is where it lies on the disk. */
export function readCompileCommands(
  bytes: Uint8Array,
  path: string,
  places: Places,
): Map<string, string[]> {
  const flags = new Map<string, string[]>();
  for (const entry of parseJson(bytes, path, z.array(entrySchema))) {
    if (!entry.arguments && entry.command === undefined) {
      throw new InputError(`${path}: the entry for ${entry.file} has no 'arguments' or 'command'`);
    }
    const folder = resolve(dirname(path), entry.directory);
    const file = treePath(places, resolve(folder, entry.file));
    if (!flags.has(file)) flags.set(file, flagsOf(entry, folder, places));
  }
  return flags;
}

/** A file that the database lacks, such as a new one, takes the flags of its nearest neighbor. */
export function flagsOfNeighbor(
  database: ReadonlyMap<string, readonly string[]>,
  file: string,
): readonly string[] | undefined {
  const peers = [...database.keys()].filter((path) => unitLanguage(path) === unitLanguage(file));
  for (let folder = posix.dirname(file); ; folder = posix.dirname(folder)) {
    const neighbor =
      peers.find((path) => posix.dirname(path) === folder) ??
      peers.find((path) => folder === '.' || path.startsWith(`${folder}/`));
    if (neighbor !== undefined) return database.get(neighbor);
    if (folder === posix.dirname(folder)) return undefined;
  }
}
