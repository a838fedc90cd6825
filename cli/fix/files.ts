import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Fix } from '../../checks/finding.js';
import { stageContent } from '../../checks/patch/git/stage.js';
import type { FileChange, Patch } from '../../checks/patch/patch.js';
import { readIfPossible } from '../../checks/patch/read.js';
import type { Repository } from '../../checks/patch/repository.js';
import { decodeText, splitLines } from '../../checks/text/decode.js';
import { applyFixes } from '../../checks/text/fix.js';
import { matchLines } from '../../checks/text/match-lines.js';
import { writeAtomically } from '../../checks/text/write.js';
import { pathWithin, realPath } from '../../checks/toolchain/paths.js';
import { counted, shortId } from '../report/words.js';
import { tell } from '../terminal.js';

/** The fixes whose lines a later state of the file still has, renumbered for that state. */
function carryOver(fixes: readonly Fix[], patched: Uint8Array, current: Uint8Array): Fix[] {
  const places = matchLines(splitLines(decodeText(current)), splitLines(decodeText(patched)));
  return fixes.flatMap((fix) => {
    const start = places.get(fix.line - 1);
    const offsets = Array.from({ length: fix.count }, (_, offset) => offset);
    if (start === undefined) return [];
    const isIntact = offsets.every(
      (offset) => places.get(fix.line - 1 + offset) === start + offset,
    );
    return isIntact ? { ...fix, line: start + 1 } : [];
  });
}

/** Makes the fixes in the work tree, around the user's later edits. Returns how many it made. */
async function fixWorkTreeFile(
  workTree: string,
  path: string,
  patched: Uint8Array,
  fixes: readonly Fix[],
): Promise<number> {
  const file = join(workTree, path);
  const isPlainFile = lstatSync(file, { throwIfNoEntry: false })?.isFile();
  if (!isPlainFile || pathWithin(workTree, realPath(file)) === undefined) return 0;
  const current = readFileSync(file);
  const applicable = carryOver(fixes, patched, current);
  if (applicable.length > 0) await writeAtomically(file, applyFixes(current, applicable));
  return applicable.length;
}

async function repairSource(
  repository: Repository,
  patch: Patch,
  change: FileChange,
  fixes: readonly Fix[],
): Promise<void> {
  const [{ path }, { workTree }, trees] = [change, repository, await patch.trees()];
  const patched = trees.available && (await readIfPossible(trees.after, path));
  if (!patched || !workTree) return tell(`cannot repair ${path} without it in a work tree`);
  const isStaged = patch.origin.kind === 'index';
  if (isStaged) await stageContent(workTree, change, applyFixes(patched, fixes));
  const made = await fixWorkTreeFile(workTree, path, patched, fixes);
  if (isStaged) tell(`repaired ${path} in the index${made > 0 ? ' and the work tree' : ''}`);
  else if (made > 0)
    tell(`repaired ${path} in the work tree; amend ${shortId(patch.id)} with that`);
  const left = fixes.length - made;
  if (left > 0)
    tell(`left ${counted(left, 'place')} of ${path} that the work tree has changed since`);
}

/** Repairs what is staged in the index and the work tree, and a commit's lines in the work tree. */
export async function repairSources(
  repository: Repository,
  patch: Patch,
  fixes: ReadonlyMap<string, readonly Fix[]>,
): Promise<void> {
  for (const change of patch.files) {
    const wanted = fixes.get(change.path);
    if (wanted) await repairSource(repository, patch, change, wanted);
  }
}
