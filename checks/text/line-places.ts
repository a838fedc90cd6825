import type { Sides } from '../sides.js';
import { matchLines } from './match-lines.js';

/** Kept lines have the odd places, and the changed lines between two of them share an even one. */
function placesOf(count: number, kept: ReadonlySet<number>): number[] {
  let keptSoFar = 0;
  return Array.from({ length: count }, (_, index) =>
    kept.has(index) ? 2 * keptSoFar++ + 1 : 2 * keptSoFar,
  );
}

/** Follows lines from one version of a text to another, whatever their indentation. */
export class LinePlaces {
  private readonly places: Sides<readonly number[]>;

  constructor(lines: Sides<readonly string[]>) {
    const [before, after] = [lines.before, lines.after].map((all) => all.map((one) => one.trim()));
    const matches = matchLines(before, after);
    this.places = {
      before: placesOf(before.length, new Set(matches.values())),
      after: placesOf(after.length, new Set(matches.keys())),
    };
  }

  isKept(side: keyof Sides<number>, line: number): boolean {
    return (this.places[side].at(line - 1) ?? 0) % 2 === 1;
  }

  /** `kept`: they are one line. `edited`: one is among the lines that replace the other. */
  relation({ before, after }: Sides<number>): 'kept' | 'edited' | undefined {
    const place = this.places.before.at(before - 1);
    if (place === undefined || place !== this.places.after.at(after - 1)) return undefined;
    return place % 2 === 1 ? 'kept' : 'edited';
  }
}
