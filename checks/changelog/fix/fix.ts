import type { Finding } from '../../finding.js';
import type { Patch } from '../../patch/patch.js';
import type { Project } from '../../project.js';
import { splitLines } from '../../text/decode.js';
import { isMerge } from '../check.js';
import { crlfLinesOf, judgeAsGcc } from '../gcc/judge.js';
import { verdictOn } from '../verdict.js';
import { liftProse } from './prose.js';
import { regroup } from './regroup.js';

/** One repair can uncover another, but no chain of them is nearly this long. */
const mostRounds = 30;

/** Applies the fixes in the message that do not overlap. Undefined if there are none. */
function withFixes(texts: readonly string[], findings: readonly Finding[]): string[] | undefined {
  const fixes = findings
    .flatMap(({ file, fix }) => (file === null && fix ? fix : []))
    .sort((left, right) => left.line - right.line || left.count - right.count);
  const pieces: (readonly string[])[] = [];
  let next = 1;
  for (const { line, count, lines } of fixes) {
    if (line < next) continue;
    pieces.push(texts.slice(next - 1, line - 1), lines);
    next = line + count;
  }
  return fixes.length === 0 ? undefined : [...pieces.flat(), ...texts.slice(next - 1)];
}

/** Lines are mended first: only then is it clear which of them belong together. */
async function repairOnce(patch: Patch, project: Project): Promise<string[] | undefined> {
  const texts = splitLines(patch.message ?? '');
  if (project.profile === 'gnu') {
    return withFixes(texts, (await verdictOn(patch, project)).findings);
  }
  const { findings, reading } = await judgeAsGcc(patch, project);
  return (
    withFixes(texts, findings) ?? (reading && (liftProse(reading.message) ?? regroup(reading)))
  );
}

/**
 * The message with all repaired that has one right repair, or undefined if nothing has. Apart from
 * file names and headings, each word of the author's stays.
 */
export async function fixMessage(patch: Patch, project: Project): Promise<string | undefined> {
  if (project.profile === 'plain' || patch.message === undefined || isMerge(patch))
    return undefined;
  let message = patch.message;
  for (let round = 0; round < mostRounds; round++) {
    const repaired = await repairOnce({ ...patch, message }, project);
    if (!repaired) break;
    message = `${repaired.join('\n')}\n`;
  }
  return message === patch.message && crlfLinesOf(patch).length === 0 ? undefined : message;
}
