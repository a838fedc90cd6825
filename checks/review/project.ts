import type { Series } from '../patch/series.js';
import { detectProfile } from '../profiles/detect.js';
import type { ProfileName } from '../profiles/profile.js';
import type { Project } from '../project.js';
import { loadSettings } from '../settings/load.js';

interface ProjectOptions {
  readonly cwd: string;
  readonly profile?: ProfileName;
}

/** The settings, and the profile: the one asked for, the configured one, or the detected one. */
export async function identifyProject(
  series: Series,
  { cwd, profile }: ProjectOptions,
): Promise<Project> {
  const settings = await loadSettings(cwd, series.repository);
  return { settings, profile: profile ?? settings.profile ?? (await detectProfile(series)) };
}

/** Works on a series as part of its project, and closes the series however that ends. */
export async function withProject<Result>(
  series: Series,
  options: ProjectOptions,
  work: (project: Project) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(await identifyProject(series, options));
  } finally {
    series.close();
  }
}
