import type { UnitReport } from '../assembly/report.js';
import type { NoChangeClaim } from './review.js';

const spelledOut =
  /\bno\s+(?:intended\s+)?(?:functional(?:ity)?\s+changes?|changes?\s+in\s+functionality)\b/i;
// As a tag or a sentence of its own. Elsewhere NFC is a Unicode normal form, or a radio.
const abbreviated = /(?:^|[[(]|[.,;:-] +)NFCI?(?:[\]).:]|$| intended\b)/m;

export function claimsNoChange(message: string | undefined): boolean {
  return message !== undefined && (spelledOut.test(message) || abbreviated.test(message));
}

/** `units` is undefined where there is no evidence at all. */
export function judgeClaim(
  units: readonly UnitReport[] | undefined,
  patch?: string,
): NoChangeClaim {
  const built = units?.filter(({ status }) => status !== 'not-built') ?? [];
  const unbuiltUnits = (units?.length ?? 0) - built.length;
  const all = built.flatMap(({ file, functions, data }) =>
    [...functions, ...data].map(({ name }) => ({ file, name })),
  );
  // A symbol that differs on several targets is one difference.
  const differences = [...new Map(all.map((one) => [`${one.file} ${one.name}`, one])).values()];
  const isBlind = !units || (built.length === 0 && unbuiltUnits > 0);
  const status = differences.length > 0 ? 'contradicted' : isBlind ? 'unverified' : 'confirmed';
  return { patch, status, builtUnits: built.length, unbuiltUnits, differences };
}
