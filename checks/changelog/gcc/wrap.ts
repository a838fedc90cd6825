import type { Locations } from '../locations.js';
import { meaningOf, widthOf } from './lines.js';

const fillColumn = 80;

/** Whether the server would read these words, on a line of their own, as more of the same entry. */
export function canContinueEntry(words: string, locations: Locations): boolean {
  return !words.startsWith('*') && meaningOf(`\t${words}`, locations).kind === 'text';
}

/** Where the first line ends and the next starts. It looks only a few lines ahead. */
function firstBreak(text: string, locations: Locations): [number, number] | undefined {
  const start = text.slice(0, 4 * fillColumn);
  if (widthOf(start) <= fillColumn) return undefined;
  const breaks = [...start.matchAll(/(?<=\S) +(?=[^\s(])/g)]
    .map(({ 0: gap, index }): [number, number] => [index, index + gap.length])
    .filter(([end, next]) => {
      const head = start.slice(0, end);
      const staysText = head !== '\t*' && meaningOf(head, locations).kind === 'text';
      return staysText && canContinueEntry(start.slice(next), locations);
    });
  return breaks.findLast(([end]) => widthOf(start.slice(0, end)) <= fillColumn) ?? breaks.at(0);
}

/** Breaks a line of an entry at spaces. A word that is too long by itself stays whole. */
export function wrap(text: string, locations: Locations): string[] {
  const lines: string[] = [];
  let rest = text;
  for (let found = firstBreak(rest, locations); found; found = firstBreak(rest, locations)) {
    lines.push(rest.slice(0, found[0]));
    rest = `\t${rest.slice(found[1])}`;
  }
  return [...lines, rest];
}
