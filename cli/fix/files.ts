import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Fix } from '../../checks/finding.js';
import type { Repository } from '../../checks/patch/repository.js';
import { decodeText, splitLines } from '../../checks/text/decode.js';
import { applyFixes } from '../../checks/text/fix.js';
import { matchLines } from '../../checks/text/match-lines.js';
import { writeAtomically } from '../../checks/text/write.js';
import { pathWithin, realPath } from '../../checks/toolchain/paths.js';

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
export async function fixWorkTreeFile(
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

export async function fixStagedFile(
  repository: Repository,
  { path, newMode = '100644' }: { readonly path: string; readonly newMode?: string },
  content: Uint8Array,
): Promise<void> {
  const id = await repository.git(['hash-object', '-w', '--no-filters', '--stdin'], content);
  const entry = `${newMode} ${id.trim()}\t${path}\0`;
  await repository.git(
    ['-C', repository.workTree ?? '', 'update-index', '-z', '--index-info'],
    entry,
  );
}
