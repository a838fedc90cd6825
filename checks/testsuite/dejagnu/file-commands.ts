import { posix } from 'node:path';
import type { Tree } from '../../patch/tree.js';
import { filesBelow, listFolder, readText } from '../files.js';
import { TclError, Undecidable } from '../tcl/errors.js';
import { type Commands, ensemble, takeSwitches, taking } from '../tcl/interpreter.js';
import { formatList, matchesGlob, parseList } from '../tcl/values.js';

const maximumAlternatives = 1000;

/** `*.{c,S}` is `*.c` and `*.S`. */
function expandBraces(pattern: string): string[] {
  const patterns = [pattern];
  for (let index = 0; index < patterns.length;) {
    const [, head, choices, tail] = /^(.*?)\{([^{}]*)\}(.*)$/.exec(patterns[index]) ?? [];
    if (choices === undefined) index++;
    else patterns.splice(index, 1, ...choices.split(',').map((choice) => head + choice + tail));
    if (patterns.length > maximumAlternatives)
      throw new TclError('too many alternatives in a glob');
  }
  return patterns;
}

async function glob(tree: Tree, pattern: string, onlyFolders = false): Promise<string[]> {
  const { dir, base } = posix.parse(posix.normalize(pattern));
  const folders = /[*?[]/.test(dir) ? await glob(tree, dir) : [dir || '.'];
  const paths = await Promise.all(folders.map((folder) => listFolder(tree, folder)));
  return paths
    .flat()
    .filter((path) => !onlyFolders || path.endsWith('/'))
    .map((path) => path.replace(/\/$/, ''))
    .filter((path) => matchesGlob(base, posix.basename(path)));
}

/** Takes `-name value` off `words`. */
function takeValue(words: string[], name: RegExp): string | undefined {
  const index = words.findIndex((word) => name.test(word));
  return index < 0 ? undefined : words.splice(index, 2)[1];
}

async function globCommand(tree: Tree, words: string[]): Promise<string> {
  const folder = takeValue(words, /^-directory$/) ?? '';
  const type = takeValue(words, /^-types?$/);
  if (type !== undefined && type !== 'd') {
    throw new Undecidable(`gnit does not implement glob -types ${type}`);
  }
  takeSwitches(words, ['-nocomplain']);
  const patterns = words.flatMap(expandBraces).map((pattern) => posix.join(folder, pattern));
  const found = await Promise.all(patterns.map((pattern) => glob(tree, pattern, type === 'd')));
  return formatList(found.flat());
}

/** A driver's view of files: the tree, and only to read. */
export function fileCommands(tree: Tree): Commands {
  return {
    glob: (words) => globCommand(tree, words),
    find: taking(2, 2, async ([folder, pattern]) => {
      const files = await filesBelow(tree, folder);
      const patterns = expandBraces(pattern);
      return formatList(
        files.filter((file) => patterns.some((one) => matchesGlob(one, posix.basename(file)))),
      );
    }),
    prune: taking(2, 2, ([list, pattern]) =>
      formatList(parseList(list).filter((path) => !matchesGlob(posix.normalize(pattern), path))),
    ),
    search_for: taking(2, 2, async ([file, pattern]) => {
      const lines = (await readText(tree, file))?.split('\n') ?? [];
      return lines.some((line) => matchesGlob(`*${pattern}*`, line));
    }),
    file: ensemble('file', {
      dirname: taking(1, 1, ([path]) => posix.dirname(path)),
      tail: taking(1, 1, ([path]) => posix.basename(path)),
      extension: taking(1, 1, ([path]) => posix.extname(path)),
      rootname: taking(1, 1, ([path]) => path.replace(/\.[^./]*$/, '')),
      join: (paths) => posix.join(...paths),
      exists: taking(1, 1, async ([path]) => (await glob(tree, path)).length > 0),
    }),
  };
}
