import type { CheckResult, Finding } from '../finding.js';
import type { Patch } from '../patch/patch.js';
import type { Repository } from '../patch/repository.js';
import type { Project } from '../project.js';
import { splitLines } from '../text/decode.js';
import type { Judgement } from './judgement.js';
import { byPosition } from './report.js';
import { verdictOn } from './verdict.js';

export function isMerge({ origin }: Patch): boolean {
  return origin.kind === 'commit' && origin.parents.length > 1;
}

/** In the order of their lines, and each with the line as it stands in the message. */
export function presented(findings: readonly Finding[], { message = '' }: Patch): Finding[] {
  const texts = splitLines(message);
  const inMessage = findings.filter(({ file }) => file === null).sort(byPosition);
  return [
    ...inMessage.map((finding) => ({ ...finding, excerpt: texts.at(finding.line - 1) ?? '' })),
    ...findings.filter(({ file }) => file !== null),
  ];
}

/** A judgement's findings, and the warnings that go beyond the profile's rules. */
export async function withAdvice(
  judgement: Judgement,
  patch: Patch,
  project: Project,
): Promise<Finding[]> {
  const { adviceOn } = await import('./advice/advice.js');
  return [...judgement.findings, ...(await adviceOn(judgement, patch, project))];
}

/** The `changelog/` rules. Without `repository`, a revert gets a notice instead of a verdict. */
export async function checkChangeLog(
  patch: Patch,
  project: Project,
  repository?: Repository,
): Promise<CheckResult> {
  if (project.profile === 'plain' || isMerge(patch)) return { findings: [], notices: [] };
  const unread = patch.message === undefined ? ['there is no commit message to check'] : [];
  // Under `gnu`, the entries may be in a ChangeLog file that the patch edits.
  if (patch.message === undefined && project.profile === 'gcc')
    return { findings: [], notices: unread };
  const verdict = await verdictOn(patch, project, repository);
  const findings = await withAdvice(verdict, patch, project);
  // The files that an entry names may be in the part of the mail that is lost.
  const isSure = ({ rule }: Finding): boolean =>
    !patch.isPartial || !['changelog/unchanged-file', 'changelog/idle-wildcard'].includes(rule);
  return {
    findings: presented(findings.filter(isSure), patch),
    notices: [...unread, ...verdict.notices],
  };
}
