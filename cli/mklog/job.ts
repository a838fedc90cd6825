import { fstatSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { TemplateOptions } from '../../checks/changelog/generate/template.js';
import { foldersAround, pathIn } from '../../checks/changelog/locations.js';
import { profileToVerify } from '../../checks/changelog/profile.js';
import { InputError } from '../../checks/errors.js';
import { folderTree } from '../../checks/patch/folder-tree.js';
import { patchPaths } from '../../checks/patch/inputs.js';
import { readSeries, type Series } from '../../checks/patch/series.js';
import { detectProfile, detectTreeProfile } from '../../checks/profiles/detect.js';
import type { ProfileName } from '../../checks/profiles/profile.js';
import type { Project } from '../../checks/project.js';
import { loadSettings } from '../../checks/settings/load.js';

/** The patches to describe, and how. */
export interface Job {
  readonly series: Series;
  readonly project: Project;
  /** The folder that the patches' paths start from. */
  readonly root: string;
  readonly options: TemplateOptions;
}

export interface Source {
  readonly staged?: boolean;
  readonly directory?: string;
  readonly profile?: ProfileName;
}

/** A terminal and /dev/null are no source of a patch. */
function isPiped(): boolean {
  return !fstatSync(0).isCharacterDevice();
}

/** Files are named from where gnit starts, even if the tree is elsewhere. */
export function openSeries(
  inputs: readonly string[],
  { staged, directory }: Source,
): Promise<Series> {
  const given = inputs.length === 0 && !staged && isPiped() ? ['-'] : inputs;
  if (directory === undefined) return readSeries(given, { cwd: process.cwd(), staged });
  if (!statSync(directory, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`there is no folder ${directory}`);
  }
  const isFile = (input: string): boolean => input !== '-' && patchPaths(input, '.') !== undefined;
  const absolute = given.map((input) => (isFile(input) ? resolve(input) : input));
  return readSeries(absolute, { cwd: resolve(directory), staged });
}

/** A patch that does not apply has no tree of its own to show where the ChangeLogs are. */
async function locationsOnDisk({ patches }: Series, root: string): Promise<string[]> {
  const tree = folderTree(root);
  const paths = patches.flatMap(({ files }) => files.map(({ path }) => path));
  const folders = [...new Set(paths.flatMap(foldersAround))];
  const found = await Promise.all(folders.map((folder) => tree.has(pathIn(folder, 'ChangeLog'))));
  return folders.filter((_, index) => found[index]);
}

async function profileOf(series: Series, root: string): Promise<ProfileName> {
  const byFiles = series.repository ? 'plain' : await detectTreeProfile(folderTree(root));
  if (byFiles !== 'plain') return byFiles;
  const detected = await detectProfile(series);
  return detected === 'gnu' ? profileToVerify(series.patches, series.repository) : detected;
}

export async function jobFor(
  series: Series,
  source: Source,
  options: TemplateOptions,
): Promise<Job> {
  const root = resolve(source.directory ?? series.repository?.workTree ?? '.');
  const settings = await loadSettings(root, series.repository);
  const profile = source.profile ?? settings.profile ?? (await profileOf(series, root));
  const onDisk = source.directory === undefined ? [] : await locationsOnDisk(series, root);
  const locations = [...(settings.changelog?.locations ?? []), ...onDisk];
  const changelog = { ...settings.changelog, locations };
  return { series, root, options, project: { profile, settings: { ...settings, changelog } } };
}
