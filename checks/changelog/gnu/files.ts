// The entries against the files that the patch changes.
import { posix } from 'node:path';
import type { Finding } from '../../finding.js';
import type { Change, Context } from '../context.js';
import { PathGuesser } from '../guess.js';
import { isChangeLogFile, nameIn } from '../locations.js';
import { asWarning, listed, replacing, report } from '../report.js';
import type { GnuMention } from './coverage.js';

/** The Standards ask for no entries for documentation. */
const documentation = /(?:^|\/)(?:docs?\/|man\/|(?:NEWS|README|THANKS|TODO|AUTHORS)[^/]*$)|\.texi$/;

function checkName({ entry, file }: GnuMention, meant: string | undefined): Finding {
  const message = `the patch does not change '${file.text}'`;
  const line = entry.lines.find(({ number }) => number === file.line);
  if (meant === undefined || !line) {
    return report('unchanged-file', file, `${message}: correct the name, or remove it`);
  }
  const name = meant.startsWith(`${entry.folder}/`) ? nameIn(entry.folder, meant) : meant;
  const start = file.column - 1;
  const text = line.text.slice(0, start) + name + line.text.slice(start + file.text.length);
  return report(
    'unchanged-file',
    file,
    `${message}: did you mean '${name}'?`,
    replacing(line, text),
  );
}

/** The findings about one source's names, and the changed files that it names or means. */
export function checkNames(
  mentions: readonly GnuMention[],
  { changes }: Context,
): { findings: Finding[]; covered: string[] } {
  const named = new Set(mentions.flatMap(({ paths }) => paths));
  const guesser = new PathGuesser([...changes.keys()].filter((path) => !named.has(path)));
  const wrong = mentions.filter(({ paths }) => paths.length === 0);
  const meant = wrong.map(({ file, entry }) => guesser.meantBy(file.text, entry.folder));
  return {
    findings: wrong.map((mention, index) => checkName(mention, meant[index])),
    covered: [...named, ...meant.flatMap((path) => path ?? [])],
  };
}

/** The files that need an entry and have none. `text` may name a file in passing. */
export function unrecorded(covered: ReadonlySet<string>, text: string, context: Context): string[] {
  const words = new Set(text.match(/[\w+@.-]*[\w+]/g));
  const isRecorded = ({ path, counterpart = path }: Change): boolean =>
    [path, counterpart].some((name) => covered.has(name) || words.has(posix.basename(name)));
  return [...context.changes.values()]
    .filter((change) => !isRecorded(change))
    .map(({ path }) => path)
    .filter((path) => !isChangeLogFile(path) && !documentation.test(path));
}

export function reportUnrecorded(paths: readonly string[], { file }: GnuMention): Finding {
  const message = `no entry for ${listed(paths)}: add '* ${paths[0]}: ...'`;
  return asWarning(report('missing-file', { number: file.line, text: '' }, message));
}
