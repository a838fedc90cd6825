import type { Fix } from '../../checks/finding.js';
import { linesOf, sideOf } from '../../checks/patch/hunks.js';
import type { HunkLine, Patch } from '../../checks/patch/patch.js';
import { counted } from '../report/words.js';
import { tell } from '../terminal.js';

/** The lines of a file that these patches must find as they are, under whatever name it gets. */
function linesNeeded(path: string, patches: readonly Patch[]): Set<string> {
  const names = new Set([path]);
  const needed = new Set<string>();
  for (const change of patches.flatMap(({ files }) => files)) {
    if (!names.has(change.oldPath)) continue;
    names.add(change.path);
    for (const { text } of change.hunks.flatMap((hunk) => sideOf(hunk, 'before'))) needed.add(text);
  }
  return needed;
}

function addedLines({ files }: Patch, path: string): Map<number, HunkLine> {
  const change = files.findLast((file) => file.path === path);
  return new Map(change && linesOf(change, 'added').map((line) => [line.newLine, line]));
}

/** The fixes of a patch file after which the rest of its series still applies. */
export function sparingLaterPatches(
  patch: Patch,
  fixes: ReadonlyMap<string, readonly Fix[]>,
  later: readonly Patch[],
): Map<string, readonly Fix[]> {
  const kept = new Map<string, readonly Fix[]>();
  for (const [path, wanted] of fixes) {
    const [needed, added] = [linesNeeded(path, later), addedLines(patch, path)];
    const isSafe = ({ line, count }: Fix): boolean =>
      Array.from({ length: count }, (_, offset) => added.get(line + offset)).every(
        (replaced) => !replaced || !needed.has(replaced.text),
      );
    const safe = wanted.filter(isSafe);
    if (safe.length > 0) kept.set(path, safe);
    if (safe.length === wanted.length) continue;
    const places = counted(wanted.length - safe.length, 'place');
    tell(`left ${places} of ${path} in ${patch.id} that a later patch builds on: fix the commits`);
  }
  return kept;
}
