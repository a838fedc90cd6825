import type { Series } from '../patch/series.js';
import { detectProfile } from '../profiles/detect.js';
import type { ProfileName } from '../profiles/profile.js';
import type { Project } from '../project.js';
import { loadSettings } from '../settings/load.js';

/** The settings, and the profile: the one asked for, the one in the settings, or the detected one. */
export async function identifyProject(
  series: Series,
  { cwd, profile }: { readonly cwd: string; readonly profile?: ProfileName },
): Promise<Project> {
  const settings = await loadSettings(cwd, series.repository);
  return { settings, profile: profile ?? settings.profile ?? (await detectProfile(series)) };
}
