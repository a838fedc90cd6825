import { checkChangeLog } from '../changelog/check.js';
import { fixMessage } from '../changelog/fix/fix.js';
import { checkConventions } from '../conventions/check.js';
import type { Finding } from '../finding.js';
import type { Patch } from '../patch/patch.js';
import type { Series } from '../patch/series.js';
import type { Project } from '../project.js';
import { ignoredPaths } from '../settings/ignore.js';
import { configuredSeverity } from '../settings/rules.js';
import type { Settings } from '../settings/settings.js';
import type { PartName, PatchReview } from './review.js';

/** The message comes first, then the files in the order in which findings name them. */
function inReadingOrder(findings: readonly Finding[]): Finding[] {
  const files = [...new Set([null, ...findings.map(({ file }) => file)])];
  const ranks = new Map(files.map((file, index) => [file, index]));
  const rank = ({ file }: Finding): number => ranks.get(file) ?? 0;
  return findings.toSorted(
    (left, right) =>
      rank(left) - rank(right) || left.line - right.line || left.column - right.column,
  );
}

/** The findings that the settings leave, at the severities that they give. */
export async function applySettings(
  findings: readonly Finding[],
  settings: Settings,
): Promise<Finding[]> {
  const isIgnored = await ignoredPaths(settings);
  return inReadingOrder(findings).flatMap((finding) => {
    const severity = configuredSeverity(settings, finding.rule) ?? finding.severity;
    const silenced = severity === 'off' || (finding.file !== null && isIgnored(finding.file));
    return silenced ? [] : { ...finding, severity };
  });
}

export interface TextReview {
  readonly patch: PatchReview;
  readonly notices: readonly string[];
}

/** The checks that need no compiler. */
export async function reviewText(
  patch: Patch,
  project: Project,
  parts: readonly PartName[],
  { repository, patches, whole = patches }: Series,
): Promise<TextReview> {
  const results = await Promise.all([
    ...(parts.includes('changelog') ? [checkChangeLog(patch, project, repository)] : []),
    ...(parts.includes('conventions') ? [checkConventions(patch, project, { series: whole })] : []),
  ]);
  const found = [...patch.damage, ...results.flatMap(({ findings }) => findings)];
  const findings = await applySettings(found, project.settings);
  const inMessage = findings.some(({ rule, file }) => rule.startsWith('changelog/') && !file);
  const correctedMessage = inMessage ? await fixMessage(patch, project) : undefined;
  return {
    patch: { id: patch.id, subject: patch.subject, findings, correctedMessage },
    notices: results.flatMap(({ notices }) => notices),
  };
}
