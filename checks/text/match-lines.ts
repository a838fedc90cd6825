import { diffArrays } from 'diff';

/** Past this many edits the search for the shortest script stops, and no line has a match. */
const longestScript = 3000;

/** For each line of `to` that a diff keeps, its index in `from`; in ascending order. */
export function matchLines(from: readonly string[], to: readonly string[]): Map<number, number> {
  const parts = diffArrays([...from], [...to], { maxEditLength: longestScript }) ?? [];
  const matches = new Map<number, number>();
  let [fromIndex, toIndex] = [0, 0];
  for (const { added, removed, count } of parts) {
    for (let offset = 0; !added && !removed && offset < count; offset++) {
      matches.set(toIndex + offset, fromIndex + offset);
    }
    if (!added) fromIndex += count;
    if (!removed) toIndex += count;
  }
  return matches;
}
