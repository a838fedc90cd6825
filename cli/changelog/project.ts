import { Option } from 'commander';
import { profileToVerify } from '../../checks/changelog/profile.js';
import type { Patch } from '../../checks/patch/patch.js';
import type { Repository } from '../../checks/patch/repository.js';
import type { Project } from '../../checks/project.js';
import { loadSettings } from '../../checks/settings/load.js';

export type LogProfile = 'gcc' | 'gnu';

export function logProfileOption(): Option {
  const description = "whose rules apply: GCC's, unless the project is plainly GNU's";
  return new Option('--profile <name>', description).choices(['gcc', 'gnu']);
}

export async function projectOf(
  sample: readonly Patch[],
  repository: Repository | undefined,
  { cwd, profile }: { readonly cwd: string; readonly profile?: LogProfile },
): Promise<Project> {
  const settings = await loadSettings(cwd, repository);
  const configured = settings.profile === 'plain' ? undefined : settings.profile;
  return {
    settings,
    profile: profile ?? configured ?? (await profileToVerify(sample, repository)),
  };
}

/** The first few commits that can be read: enough to tell the profile by. */
export async function sampleOf(repository: Repository, ids: readonly string[]): Promise<Patch[]> {
  const sample: Patch[] = [];
  const options = { hunks: false, onSkipped: () => undefined };
  for await (const patch of repository.readCommits(ids.slice(0, 3), options)) sample.push(patch);
  return sample;
}
