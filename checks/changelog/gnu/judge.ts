import type { Finding } from '../../finding.js';
import type { Patch } from '../../patch/patch.js';
import type { Project } from '../../project.js';
import { splitLines } from '../../text/decode.js';
import { type Context, contextOf } from '../context.js';
import { PathGuesser } from '../guess.js';
import type { Judgement } from '../judgement.js';
import { isChangeLogFile } from '../locations.js';
import { report } from '../report.js';
import { type GnuMention, mentionsIn } from './coverage.js';
import { parseGnuEntries } from './parse.js';

function checkFiles(mentions: readonly GnuMention[], { changes }: Context): Finding[] {
  const named = new Set(mentions.flatMap(({ paths }) => paths));
  const rest = [...changes.keys()].filter((path) => !named.has(path) && !isChangeLogFile(path));
  const guesser = new PathGuesser(rest);
  const wrong = mentions.filter(({ paths }) => paths.length === 0);
  const meant = wrong.map(({ file, entry }) => guesser.meantBy(file.text, entry.folder));
  const first = mentions.at(0)?.file;
  return [
    ...wrong.map(({ file }, index) => {
      const cure = meant[index]
        ? `did you mean '${meant[index]}'?`
        : 'correct the name, or remove it';
      return report('unchanged-file', file, `the patch does not change '${file.text}': ${cure}`);
    }),
    ...rest
      .filter((path) => !meant.includes(path))
      .flatMap((path) => (first ? report('missing-file', first, `'${path}' has no entry`) : [])),
  ].map((finding) => ({ ...finding, severity: 'warning' }));
}

export async function judgeAsGnu(patch: Patch, project: Project): Promise<Judgement> {
  const context = await contextOf(patch, project);
  const lines = splitLines(patch.message ?? '').map((text, index) => ({ number: index + 1, text }));
  const entries = parseGnuEntries(lines, '', context);
  const mentions = mentionsIn(entries, context);
  const placed = entries.map((entry) => {
    const paths = mentions.flatMap((mention) => (mention.entry === entry ? mention.paths : []));
    return { ...entry, paths, source: null };
  });
  return { findings: checkFiles(mentions, context), notices: [], entries: placed };
}
