/** `-fsanitize=` and its kin. */
import type { Diagnostic } from '../compilation.js';
import type { Options } from './options.js';

export interface SanitizerFlags {
  readonly chosen: Set<string>;
  readonly recovering: Set<string>;
  marksScopes: boolean;
  shadowOffset: bigint | undefined;
}

const KINDS = ['address', 'hwaddress'] as const;
const PAIR_CHECKS = ['pointer-compare', 'pointer-subtract'] as const;

export function defaultSanitizerFlags(): SanitizerFlags {
  return { chosen: new Set(), recovering: new Set(), marksScopes: true, shadowOffset: undefined };
}

function update(names: Set<string>, list: string, isOn: boolean): void {
  for (const name of list.split(',')) {
    if (isOn) names.add(name);
    else if (name === 'all') names.clear();
    else names.delete(name);
  }
}

/** `feature` is a flag without `-f` and `no-`. Tells whether it is one of these. */
export function applySanitizerSwitch(
  flags: SanitizerFlags,
  feature: string,
  isOn: boolean,
): boolean {
  const [name, value = ''] = feature.split(/=(.*)/);
  if (name === 'sanitize' && value !== '') update(flags.chosen, value, isOn);
  else if (name === 'sanitize-recover')
    update(flags.recovering, value.replace(/\ball\b/g, KINDS.join()), isOn);
  else if (feature === 'sanitize-address-use-after-scope') flags.marksScopes = isOn;
  else if (name !== 'asan-shadow-offset') return false;
  else if (/^(?:0x[\da-f]+|0|[1-9]\d*)$/i.test(value)) flags.shadowOffset = BigInt(value);
  else return false;
  return true;
}

function problemOf(chosen: ReadonlySet<string>): Diagnostic | undefined {
  const known: readonly string[] = [...KINDS, ...PAIR_CHECKS];
  const isImplied = (name: string): boolean => name === 'leak' && chosen.has('address');
  const lacking = [...chosen].find((name) => !known.includes(name) && !isImplied(name));
  if (lacking !== undefined) {
    const message = `'-fsanitize=${lacking}': the sanitizers here are ${known.join(', ')}`;
    return { severity: 'sorry', message };
  }
  if (KINDS.every((kind) => chosen.has(kind))) {
    const message = "'-fsanitize=hwaddress' is incompatible with '-fsanitize=address'";
    return { severity: 'error', message };
  }
  const pairCheck = PAIR_CHECKS.find((name) => chosen.has(name));
  if (!pairCheck || chosen.has('address')) return undefined;
  const message = `'-fsanitize=${pairCheck}' must be combined with '-fsanitize=address'`;
  return { severity: 'error', message };
}

/** Settles what the flags come to, and gives what is wrong with them. */
export function chooseSanitizer(options: Options): Diagnostic[] {
  const { chosen, recovering, marksScopes, shadowOffset } = options.sanitizerFlags;
  const problem = problemOf(chosen);
  if (problem) return [problem];
  const kind = KINDS.find((name) => chosen.has(name));
  options.sanitizer = kind && { kind, recovers: recovering.has(kind), shadowOffset };
  options.language.sanitizer = kind;
  options.language.marksScopes = !!kind && marksScopes;
  options.language.pairChecks = PAIR_CHECKS.filter((name) => chosen.has(name));
  return [];
}
