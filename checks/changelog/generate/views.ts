// The two sides of a changed file: whole where the trees have it, or else hunk by hunk.
import { sideOf } from '../../patch/hunks.js';
import type { FileChange, Hunk, HunkLine, Patch } from '../../patch/patch.js';
import { readText } from '../../patch/read.js';
import type { Tree } from '../../patch/tree.js';
import { onBothSides, type Sides } from '../../sides.js';
import { splitLines } from '../../text/decode.js';

export type Side = keyof Sides<unknown>;

/** Lines of one side. They count from 1. */
export interface View {
  readonly lines: readonly string[];
  /** The lines that the hunks show, by number and in order. */
  readonly shown: ReadonlyMap<number, HunkLine>;
  /** Present where `lines` are only a hunk's: the line that diff quotes above it. */
  readonly heading?: string;
}

function hunkView(hunk: Hunk, side: Side): View {
  const lines = sideOf(hunk, side);
  return {
    lines: lines.map(({ text }) => text),
    shown: new Map(lines.map((line, index) => [index + 1, line])),
    heading: hunk.heading,
  };
}

/** Where a hunk's lines are. A patch that was made from another version applies at an offset. */
function offsetOf(hunk: Hunk, side: Side, lines: readonly string[]): number | undefined {
  const own = sideOf(hunk, side);
  const stated = ((side === 'before' ? own.at(0)?.oldLine : own.at(0)?.newLine) ?? 1) - 1;
  const fits = (start: number): boolean =>
    own.every(({ text }, index) => lines[start + index] === text);
  for (let distance = 0; distance <= Math.max(stated, lines.length); distance++) {
    const start = [stated + distance, stated - distance].find(fits);
    if (start !== undefined) return start;
  }
  return undefined;
}

async function wholeView(tree: Tree, change: FileChange, side: Side): Promise<View | undefined> {
  const isAbsent = change.status === (side === 'before' ? 'added' : 'deleted');
  const path = side === 'before' ? change.oldPath : change.path;
  const text = isAbsent ? '' : await readText(tree, path);
  if (text === undefined) return undefined;
  const lines = splitLines(text);
  const shown = new Map<number, HunkLine>();
  for (const hunk of change.hunks) {
    const offset = offsetOf(hunk, side, lines);
    if (offset === undefined) return undefined;
    for (const [index, line] of sideOf(hunk, side).entries()) shown.set(offset + index + 1, line);
  }
  return { lines, shown };
}

export async function viewsOf(patch: Patch, change: FileChange): Promise<Sides<View>[]> {
  const trees = await patch.trees();
  if (trees.available) {
    const { before, after } = await onBothSides(trees, (tree, side) =>
      wholeView(tree, change, side),
    );
    if (before && after) return [{ before, after }];
  }
  return change.hunks.map((hunk) => ({
    before: hunkView(hunk, 'before'),
    after: hunkView(hunk, 'after'),
  }));
}
