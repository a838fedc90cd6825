import type { FileChange, Patch } from '../patch/patch.js';
import { gccChangeLog } from '../profiles/changelog.js';
import type { Project } from '../project.js';
import { findLocations, type Locations } from './locations.js';

/** One path that a patch touches. A rename is two: a deletion, then an addition. */
export interface Change {
  readonly path: string;
  readonly status: 'added' | 'deleted' | 'modified';
  /** The other path of a rename. */
  readonly counterpart?: string;
}

/** What a message is read against. */
export interface Context {
  readonly locations: Locations;
  readonly components: ReadonlySet<string>;
  /** By path, in the order of the diff. */
  readonly changes: ReadonlyMap<string, Change>;
}

function changesOf({ status, path, oldPath }: FileChange): Change[] {
  if (status === 'copied') return [{ path, status: 'added' }];
  if (status !== 'renamed') return [{ path, status }];
  return [
    { path: oldPath, status: 'deleted', counterpart: path },
    { path, status: 'added', counterpart: oldPath },
  ];
}

export async function contextOf(patch: Patch, project: Project): Promise<Context> {
  const components = [
    ...gccChangeLog.components,
    ...(project.settings.changelog?.components ?? []),
  ];
  return {
    locations: await findLocations(patch, project),
    components: new Set(components),
    changes: new Map(patch.files.flatMap(changesOf).map((change) => [change.path, change])),
  };
}
