import type { Locations } from '../locations.js';
import { meaningOf, widthOf } from './lines.js';

const fillColumn = 80;

/** Whether the server would read these words, on a line of their own, as more of the same entry. */
export function canContinueEntry(words: string, locations: Locations): boolean {
  return !words.startsWith('*') && meaningOf(`\t${words}`, locations).kind === 'text';
}

/** Breaks a line of an entry at spaces. A word that is too long by itself stays whole. */
export function wrap(text: string, locations: Locations): string[] {
  const lines: string[] = [];
  let rest = text;
  while (widthOf(rest) > fillColumn) {
    const breaks = [...rest.slice(0, 4 * fillColumn).matchAll(/(?<=\S) +(?=\S)/g)]
      .map(({ 0: gap, index }) => [rest.slice(0, index), rest.slice(index + gap.length)])
      .filter(([head, tail]) => head !== '\t*' && !tail.startsWith('('))
      .filter(([, tail]) => canContinueEntry(tail, locations))
      .filter(([head]) => meaningOf(head, locations).kind === 'text');
    const chosen = breaks.findLast(([head]) => widthOf(head) <= fillColumn) ?? breaks.at(0);
    if (!chosen) break;
    lines.push(chosen[0]);
    rest = `\t${chosen[1]}`;
  }
  return [...lines, rest];
}
