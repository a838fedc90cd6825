import type { FileChange } from '../patch/patch.js';
import type { Tree } from '../patch/tree.js';
import type { Sides } from '../sides.js';
import type { Dependencies, Include, IncludeScanner } from '../toolchain/includes.js';
import { isHeader, otherLanguage, unitLanguage } from '../toolchain/languages.js';
import { readRuntimeFile } from '../toolchain/runtime-files.js';
import { Includers, mayName } from './includers.js';

/** A source file whose code a change may alter. */
export interface AffectedUnit {
  readonly file: string;
  /** Its path on each side that has it. */
  readonly paths: Partial<Sides<string>>;
  /** Why there is no point in building it. */
  readonly obstacle?: string;
}

export interface AffectedRequest {
  readonly trees: Sides<Tree>;
  /** Of all patches, oldest first. */
  readonly changes: readonly FileChange[];
  readonly includes: IncludeScanner;
  readonly flagsFor: (file: string) => readonly string[];
  /** Tests and ignored paths are no units. */
  readonly isExcluded: (path: string) => boolean;
}

export function changedPaths(changes: readonly FileChange[]): Set<string> {
  return new Set(
    changes.flatMap(({ status, path, oldPath }) => (status === 'renamed' ? [oldPath, path] : path)),
  );
}

/** For each file that the changes rename, the path that it had before all of them. */
export function originalPaths(changes: readonly FileChange[]): Map<string, string> {
  const originals = new Map<string, string>();
  for (const { status, path, oldPath } of changes) {
    if (status !== 'renamed') continue;
    originals.set(path, originals.get(oldPath) ?? oldPath);
    originals.delete(oldPath);
  }
  return originals;
}

async function changedUnits({
  trees,
  changes,
  isExcluded,
}: AffectedRequest): Promise<AffectedUnit[]> {
  const originals = originalPaths(changes);
  const movedAway = new Set(originals.values());
  const units: AffectedUnit[] = [];
  for (const file of changedPaths(changes)) {
    const language = otherLanguage(file);
    if (isExcluded(file) || !(unitLanguage(file) ?? language)) continue;
    const oldFile = originals.get(file) ?? (movedAway.has(file) ? undefined : file);
    const before = oldFile && (await trees.before.has(oldFile)) ? oldFile : undefined;
    const after = (await trees.after.has(file)) ? file : undefined;
    const obstacle = language && `gnit builds C and C++, and this is ${language}`;
    if (before ?? after) units.push({ file, paths: { before, after }, obstacle });
  }
  return units;
}

/** `<string.h>` is the C library's, whatever files of that name the tree holds. */
function isSystemHeader({ name, quoted }: Include): boolean {
  return !quoted && (!isHeader(name) || readRuntimeFile(`include/${name}`) !== undefined);
}

/**
 * An include that the flags do not lead to the tree may still mean a changed file. The unit would
 * then fail to build, or build against an installed copy and look unchanged.
 */
function strayInclude(
  { files, unresolved }: Dependencies,
  changed: readonly string[],
): string | undefined {
  const missed = changed.filter((path) => !files.has(path));
  const distinct = new Map(unresolved.map((include) => [include.name, include]));
  for (const include of missed.length > 0 ? distinct.values() : []) {
    const path = missed.find((candidate) => mayName(include.name, candidate));
    if (path === undefined || isSystemHeader(include)) continue;
    return `it includes ${include.name}, but no -I flag leads to ${path}, which the patch affects`;
  }
  return undefined;
}

/** The unit, if it depends on a changed file or may do so. */
async function confirm(
  unit: AffectedUnit,
  { trees, includes, flagsFor }: AffectedRequest,
  changed: { readonly directly: readonly string[]; readonly headers: readonly string[] },
): Promise<AffectedUnit[]> {
  const flags = flagsFor(unit.file);
  const found = await Promise.all(
    (['after', 'before'] as const).flatMap((side) => {
      const file = unit.paths[side];
      return file === undefined ? [] : includes.dependencies(trees[side], { file, flags });
    }),
  );
  const reaches = found.some(({ files }) => changed.directly.some((path) => files.has(path)));
  const obstacle = strayInclude(found[0], reaches ? changed.directly : changed.headers);
  return reaches || obstacle ? [{ ...unit, obstacle }] : [];
}

/** C++'s own headers have no suffix. */
function isChangedHeader(path: string): boolean {
  return isHeader(path) || /(?:^|\/)include\/(?:[\w-]+\/)*[a-z_]+$/.test(path);
}

/**
 * The changed headers behind none of the units. A generated file or a macro may name such a header,
 * as `tm.h` does a GCC target's, or the flags may lead to an installed copy.
 */
function orphans(
  headers: readonly string[],
  units: readonly AffectedUnit[],
  graph: Includers,
): AffectedUnit[] {
  const files = new Set(units.map(({ file }) => file));
  const obstacle = 'a header that no source of the tree is seen to include';
  return headers
    .filter((header) => !graph.reachedFrom([header]).some((path) => files.has(path)))
    .map((file) => ({ file, paths: { before: file, after: file }, obstacle }));
}

/** The changed sources, then each source that includes a changed file. */
export async function findAffectedUnits(request: AffectedRequest): Promise<AffectedUnit[]> {
  const { trees, changes, includes, isExcluded } = request;
  const directly = [...changedPaths(changes)];
  const paths = await trees.after.paths();
  const scanned = [...paths].filter(
    (path) => (isHeader(path) || unitLanguage(path)) && !isExcluded(path),
  );
  const graph = await Includers.among(trees.after, scanned, includes);
  const reached = graph.reachedFrom(directly);
  const includers = reached.slice(directly.length).filter(unitLanguage).sort();
  const candidates: AffectedUnit[] = [
    ...(await changedUnits(request)),
    ...includers.map((file) => ({ file, paths: { before: file, after: file } })),
  ];
  const headers = reached.filter((path, index) => index < directly.length || isHeader(path));
  const units: AffectedUnit[] = [];
  for (const unit of candidates) {
    units.push(...(unit.obstacle ? [unit] : await confirm(unit, request, { directly, headers })));
  }
  const changedHeaders = directly.filter(
    (path) => isChangedHeader(path) && paths.has(path) && !isExcluded(path),
  );
  return [...units, ...orphans(changedHeaders, units, graph)];
}
