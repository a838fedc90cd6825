import { matchLines } from '../text/match-lines.js';
import type { Line } from './blocks.js';
import { renameSymbols } from './statements.js';

export interface Edit {
  readonly marker: ' ' | '-' | '+';
  readonly line: Line;
}

const numberedLabel = /^\.L\d+$/;

/**
 * One new label would renumber all that follow it. So the sides are first lined up with labels
 * masked; then each label of `after` takes the name of its counterpart, or a fresh one.
 */
function shareLabels(before: readonly Line[], after: readonly Line[]): Line[] {
  const masked = ({ text }: Line): string =>
    renameSymbols(text, (name) => (numberedLabel.test(name) ? '.L' : undefined));
  const isNumbered = ({ kind, text }: Line): boolean =>
    kind === 'label' && numberedLabel.test(text);
  const matches = matchLines(before.map(masked), after.map(masked));
  const names = new Map<string, string>();
  after.forEach((line, index) => {
    const counterpart = matches.get(index);
    if (isNumbered(line) && counterpart !== undefined)
      names.set(line.text, before[counterpart].text);
  });
  const numbers = before.flatMap(({ text }) => text.match(/(?<=\.L)\d+\b/g) ?? []);
  let last = numbers.reduce((highest, number) => Math.max(highest, Number(number)), 0);
  const rename = (name: string): string | undefined => {
    if (numberedLabel.test(name) && !names.has(name)) names.set(name, `.L${++last}`);
    return names.get(name);
  };
  for (const line of after.filter(isNumbered)) rename(line.text);
  return after.map((line) => ({ ...line, text: renameSymbols(line.text, rename) }));
}

/** Every line of both listings, marked as kept, removed or added. */
export function editsBetween(before: readonly Line[], after: readonly Line[]): Edit[] {
  const texts = (lines: readonly Line[]): string[] => lines.map(({ text }) => text);
  const renamed = shareLabels(before, after);
  const edits: Edit[] = [];
  let [oldIndex, newIndex] = [0, 0];
  const catchUp = (oldEnd: number, newEnd: number): void => {
    while (oldIndex < oldEnd) edits.push({ marker: '-', line: before[oldIndex++] });
    while (newIndex < newEnd) edits.push({ marker: '+', line: renamed[newIndex++] });
  };
  for (const [keptNew, keptOld] of matchLines(texts(before), texts(renamed))) {
    catchUp(keptOld, keptNew);
    edits.push({ marker: ' ', line: renamed[newIndex++] });
    oldIndex++;
  }
  catchUp(before.length, renamed.length);
  return edits;
}
