// Warnings about entries that the server accepts, but a reader would trip over.
import type { Finding } from '../../finding.js';
import type { Patch } from '../../patch/patch.js';
import type { Project } from '../../project.js';
import { wordsIn } from '../../text/words.js';
import { touchedFile } from '../generate/touches.js';
import { entriesByPath, type Judgement, type PlacedEntry } from '../judgement.js';
import { at, report } from '../report.js';
import { accountOf } from './account.js';
import { checkClaims } from './claims.js';
import { checkOmissions, reportSlip, slipsIn } from './names.js';
import { checkSubject } from './subject.js';

/** The server notices only some empty descriptions. */
function checkDescriptions({ entries, findings }: Judgement): Finding[] {
  const known = new Set(
    findings.flatMap(({ rule, line }) => (rule === 'changelog/missing-description' ? line : [])),
  );
  return entries.flatMap(({ items, lines, files }) =>
    items.flatMap(({ names, description, lastLine }, index) => {
      // `* file:` may be a heading for the names below it.
      const isHeading = names.length === 0 && index + 1 < items.length;
      if (description !== '' || isHeading || files.length === 0) return [];
      const line = lines.find(({ number }) => number === lastLine);
      if (!line || known.has(lastLine)) return [];
      const message = `say what changed in '${(names.at(0) ?? files[0]).text}'`;
      return report('empty-description', at(line, line.text.length), message);
    }),
  );
}

/** The entries of one source: the message, or a ChangeLog file. */
async function checkEntries(
  entries: readonly PlacedEntry[],
  patch: Patch,
  { profile }: Project,
): Promise<Finding[]> {
  const byPath = entriesByPath(entries);
  const texts = entries.flatMap(({ lines }) => lines.map(({ text }) => text));
  const described = wordsIn([patch.message ?? '', ...texts]);
  const findings: Finding[] = [];
  for (const change of patch.files) {
    const own = byPath.get(change.path);
    if (!own) continue;
    // Without names there is nothing to look up, and the file need not be read.
    const hasNames = own.some(({ items }) => items.some(({ names }) => names.length > 0));
    const file = await touchedFile(patch, hasNames ? change : { ...change, hunks: [] }, profile);
    const account = accountOf(file, own);
    const slips = slipsIn(account);
    findings.push(
      ...slips.map((slip) => reportSlip(slip, file)),
      ...checkOmissions(account, slips, described),
      ...checkClaims(account),
    );
  }
  return findings;
}

export async function adviceOn(
  judgement: Judgement,
  patch: Patch,
  project: Project,
): Promise<Finding[]> {
  // Where a message and a ChangeLog file both have the entries, one warning is enough.
  const file = judgement.entries.at(0)?.source ?? null;
  const entries = judgement.entries.filter(({ source }) => source === file);
  const lines = entries.flatMap((entry) => entry.lines);
  const findings = (await checkEntries(entries, patch, project)).map((finding) => {
    return { ...finding, file, excerpt: lines.find(({ number }) => number === finding.line)?.text };
  });
  if (project.profile !== 'gcc') return findings;
  return [...checkSubject(patch.subject), ...checkDescriptions(judgement), ...findings];
}
