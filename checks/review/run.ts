import type { Series } from '../patch/series.js';
import type { Project } from '../project.js';
import type { Evidence } from './evidence.js';
import { applySettings, reviewText, type TextReview } from './findings.js';
import type { ReviewOptions } from './options.js';
import { conclude, type PatchReview, type Review } from './review.js';

async function gatherIfAsked(
  series: Series,
  project: Project,
  options: ReviewOptions,
): Promise<Evidence> {
  const isAsked = options.parts.includes('assembly') || options.parts.includes('tests');
  if (!isAsked) return { builds: new Map(), notices: [] };
  // Loaded here, so that `gnit check` never pays for a toolchain.
  const { gatherEvidence } = await import('./evidence.js');
  return gatherEvidence(series, project, options);
}

/** Judges a series by the parts that the options name. It prints nothing and leaves no trace. */
export async function reviewSeries(
  series: Series,
  project: Project,
  options: ReviewOptions,
): Promise<Review> {
  const { parts, onProgress } = options;
  const texts: TextReview[] = [];
  for (const patch of series.patches) {
    onProgress?.({ task: 'Checking patches', done: texts.length, total: series.patches.length });
    texts.push(await reviewText(patch, project, parts, series));
  }
  const { builds, notices, ...evidence } = await gatherIfAsked(series, project, options);
  const patches = texts.map(async ({ patch }, index): Promise<PatchReview> => {
    const build = builds.get(series.patches[index]);
    const findings = await applySettings(build?.findings ?? [], project.settings);
    return { ...patch, findings: [...patch.findings, ...findings], builds: build?.status };
  });
  return conclude({
    profile: project.profile,
    parts,
    shard: options.shard,
    patches: await Promise.all(patches),
    ...evidence,
    notices: [...series.notices, ...texts.flatMap((text) => text.notices), ...notices],
  });
}
