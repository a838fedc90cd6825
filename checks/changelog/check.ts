import type { CheckResult, Finding } from '../finding.js';
import type { Patch } from '../patch/patch.js';
import type { Repository } from '../patch/repository.js';
import type { Project } from '../project.js';
import { splitLines } from '../text/decode.js';
import { judgeAsGcc } from './gcc/judge.js';
import { judgeAsGnu } from './gnu/judge.js';
import { byPosition } from './report.js';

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

/** The `changelog/` rules. Without `repository`, a revert gets a notice instead of a verdict. */
export async function checkChangeLog(
  patch: Patch,
  project: Project,
  repository?: Repository,
): Promise<CheckResult> {
  if (project.profile === 'plain' || isMerge(patch)) return { findings: [], notices: [] };
  const { findings, notices } =
    project.profile === 'gnu'
      ? await judgeAsGnu(patch, project)
      : patch.message === undefined
        ? { findings: [], notices: [] }
        : await judgeAsGcc(patch, project, repository);
  const unread = patch.message === undefined ? ['There is no commit message to check.'] : [];
  return { findings: presented(findings, patch), notices: [...unread, ...notices] };
}
