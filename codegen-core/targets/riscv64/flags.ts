import { BackendError } from '../../ir/errors.js';
import { applyMachineFlags, choose } from '../flags.js';
import type { Costs, TargetOptions } from '../target.js';
import type { VectorUnit } from '../vector-unit.js';
import { type Architecture, parseArchitecture } from './architecture.js';
import { SIZE, TUNINGS } from './costs.js';

/** These choose among sequences that mean the same, or state what holds anyway. */
const HARMLESS_FLAGS = [
  'abi=lp64d|cmodel=med(low|any)|little-endian|f?div|small-data-limit=[0-9]+',
  'rvv-vector-bits=(scalable|zvl)|(no-)?(inline-str(len|n?cmp)|vector-strict-align)',
  '(no-)?(relax|plt|explicit-relocs|save-restore|shorten-memrefs|riscv-attribute)',
];
const HARMLESS = new RegExp(`^-m(${HARMLESS_FLAGS.join('|')})$`);

const GROUPS: Readonly<Record<string, number>> = { m1: 1, m2: 2, m4: 4, m8: 8, dynamic: 8 };
const PARTIAL_CONTROLS = { length: 'length', mask: 'mask' } as const;

export type VectorSettings = Pick<VectorUnit, 'largestGroup' | 'partialControl'>;

export interface MachineSettings {
  readonly architecture: Architecture;
  readonly costs: Costs;
  readonly vectors: VectorSettings;
}

function parseBranchCost(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new BackendError('error', `'-mbranch-cost=${text}': the cost must be a whole number`);
}

/** A flag for one cost counts for more than `-mtune`, wherever it stands. */
export function parseMachineFlags({ machineFlags, optimization }: TargetOptions): MachineSettings {
  let architecture = 'rv64gc';
  let tuning = TUNINGS.generic;
  let largestGroup = GROUPS.dynamic;
  let partialControl: VectorSettings['partialControl'] = 'length';
  const explicit: { fastMisalignedAccess?: boolean; branchCost?: number } = {};
  applyMachineFlags(
    machineFlags,
    {
      '-march=': (text) => (architecture = text),
      '-mtune=': (name) => (tuning = choose('-mtune=', name, TUNINGS)),
      '-mbranch-cost=': (text) => (explicit.branchCost = parseBranchCost(text)),
      '-mstrict-align': () => (explicit.fastMisalignedAccess = false),
      '-mno-strict-align': () => (explicit.fastMisalignedAccess = true),
      '-mrvv-max-lmul=': (name) => (largestGroup = choose('-mrvv-max-lmul=', name, GROUPS)),
      '-mrvv-partial=': (name) =>
        (partialControl = choose('-mrvv-partial=', name, PARTIAL_CONTROLS)),
    },
    HARMLESS,
  );
  const costs = { ...tuning, ...(optimization === 's' && SIZE), ...explicit };
  return {
    architecture: parseArchitecture(architecture),
    costs,
    vectors: { largestGroup, partialControl },
  };
}
