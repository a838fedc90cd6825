import { groupBy } from '../../groups.js';
import { pairByLikeness } from '../../pairs.js';
import { remember } from '../../remember.js';
import type { Sides } from '../../sides.js';
import type { LinePlaces } from '../../text/line-places.js';
import type { SourceLoop } from './source-loops.js';

/** How much of the shorter loop's text an edit in its place must keep. */
const keptInPlace = 0.5;
/** How alike two loops must be to count as one that moved. */
const keptInMove = 0.85;

/** Each token with the next: single tokens are the same few in all loops. */
function phrasesOf({ words }: SourceLoop): Set<string> {
  return new Set(words.slice(1).map((word, index) => `${words[index]} ${word}`));
}

/** Nearly all loops of a file: those whose function has their very text once on each side. */
function pairUntouched(loops: Sides<readonly SourceLoop[]>): Sides<SourceLoop>[] {
  const [old, fresh] = [loops.before, loops.after].map((side) =>
    groupBy(side, ({ owner, words }) => [owner, ...words].join(' ')),
  );
  return [...fresh].flatMap(([text, after]) => {
    const before = old.get(text) ?? [];
    return before.length === 1 && after.length === 1 ? { before: before[0], after: after[0] } : [];
  });
}

function pairEdited(loops: Sides<readonly SourceLoop[]>, places: LinePlaces): Sides<SourceLoop>[] {
  const phrases = new Map<SourceLoop, Set<string>>();
  return pairByLikeness(loops, ({ before, after }) => {
    const [old, fresh] = [before, after].map((loop) =>
      remember(phrases, loop, () => phrasesOf(loop)),
    );
    const shared = [...old].filter((phrase) => fresh.has(phrase)).length;
    const likeness = (2 * shared) / (old.size + fresh.size);
    const staysInFunction = before.owner === after.owner;
    const staysInPlace = places.relation({ before: before.line, after: after.line }) !== undefined;
    const isEdited = staysInPlace && shared >= keptInPlace * Math.min(old.size, fresh.size);
    if (!(staysInFunction && isEdited) && likeness < keptInMove) return 0;
    // The diff decides only between equals: it readily takes one loop's head for another's.
    return Number(staysInFunction) + likeness + Number(staysInPlace) / 10;
  });
}

/** Pairs each loop with what the patch made of it. One that is removed or new has no partner. */
export function matchLoops(
  loops: Sides<readonly SourceLoop[]>,
  places: LinePlaces,
): Sides<SourceLoop>[] {
  const untouched = pairUntouched(loops);
  const paired = new Set(untouched.flatMap(({ before, after }) => [before, after]));
  const [before, after] = [loops.before, loops.after].map((side) =>
    side.filter((loop) => !paired.has(loop)),
  );
  return [...untouched, ...pairEdited({ before, after }, places)];
}
