import { closest, distance } from 'fastest-levenshtein';

/** The one of `known` that `name` may be a slip of the pen for. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const nearest = closest(name, known);
  return distance(name, nearest) <= Math.min(4, nearest.length / 3) ? nearest : undefined;
}

/** The end of a message about an unknown name: a suggestion, or nothing. */
export function didYouMean(name: string, known: readonly string[]): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? '' : ` (did you mean '${nearest}'?)`;
}
