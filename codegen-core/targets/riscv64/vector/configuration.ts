/** What `vl` and `vtype` hold, and what an instruction needs them to. */
import { MachineInstruction } from '../../../backend/machine.js';
import { SCRATCH } from '../registers.js';
import { LARGEST_GROUP } from './shapes.js';

const LARGEST_IMMEDIATE = 31n;

/** A virtual register, a constant, VLMAX, or any length but zero. */
export type Length = number | bigint | 'all' | 'some';

/** In a demand, an absent field is free. In a state, it is unknown. */
export interface Configuration {
  /** Never without `ratio`, in a demand. */
  readonly length?: Length;
  /** SEW. */
  readonly width?: number;
  /** SEW / LMUL. It alone fixes VLMAX, and the groups of a load or a store. */
  readonly ratio?: number;
  /** Undisturbed elements serve an instruction that is agnostic, so there is no demand for that. */
  readonly keepsTail?: true;
  readonly keepsInactive?: true;
}

const FIELDS = ['length', 'width', 'ratio', 'keepsTail', 'keepsInactive'] as const;

export const UNKNOWN: Configuration = {};

function isNonzero(length: Length | undefined): boolean {
  return length === 'all' || (typeof length === 'bigint' && length > 0n);
}

export function satisfies(state: Configuration, demand: Configuration): boolean {
  return FIELDS.every(
    (field) =>
      demand[field] === undefined ||
      demand[field] === state[field] ||
      (demand[field] === 'some' && isNonzero(state.length)),
  );
}

/** What is known where two paths join. It is `first` itself if that loses nothing. */
export function meet(first: Configuration, second: Configuration): Configuration {
  const lost = FIELDS.filter((field) => ![undefined, second[field]].includes(first[field]));
  return lost.reduce((state, field) => ({ ...state, [field]: undefined }), first);
}

/** One demand for the two, if a configuration can satisfy both. */
export function combine(first: Configuration, second: Configuration): Configuration | undefined {
  const both: Configuration = {
    length: first.length === 'some' ? (second.length ?? 'some') : (first.length ?? second.length),
    width: first.width ?? second.width,
    ratio: first.ratio ?? second.ratio,
    keepsTail: first.keepsTail ?? second.keepsTail,
    keepsInactive: first.keepsInactive ?? second.keepsInactive,
  };
  const exists = (both.width ?? 0) <= LARGEST_GROUP * (both.ratio ?? Infinity);
  return exists && satisfies(both, first) && satisfies(both, second) ? both : undefined;
}

/** Chooses what a demand leaves free. */
export function complete(demand: Configuration): Configuration {
  const { length = 'some', width = 8, ratio = width } = demand;
  return { ...demand, length: length === 'some' ? 1n : length, width, ratio };
}

/** The last operands of a `vsetvli`, for a complete configuration. */
export function spellType({ width, ratio, keepsTail, keepsInactive }: Configuration): string {
  const group = width! >= ratio! ? `m${width! / ratio!}` : `mf${ratio! / width!}`;
  return `e${width},${group},${keepsTail ? 'tu' : 'ta'},${keepsInactive ? 'mu' : 'ma'}`;
}

export function isConfiguring({ template }: MachineInstruction): boolean {
  return template.startsWith('vset');
}

/** The instructions that lead from a state to a complete configuration. */
export function transition(
  from: Configuration,
  to: Configuration,
  newRegister: () => number,
): MachineInstruction[] {
  const { length } = to;
  const setting = (start: string, ...inputs: number[]): MachineInstruction =>
    new MachineInstruction('plain', `${start},${spellType(to)}`, [], inputs);
  // Keeping `vl` is reserved unless VLMAX stays as it is.
  if (from.length === length && from.ratio === to.ratio) return [setting('vsetvli\tzero,zero')];
  if (typeof length === 'number') return [setting('vsetvli\tzero,%0', length)];
  if (typeof length !== 'bigint') return [setting(`vsetvli\t${SCRATCH},zero`)];
  if (length <= LARGEST_IMMEDIATE) return [setting(`vsetivli\tzero,${length}`)];
  const register = newRegister();
  const constant = new MachineInstruction('constant', `li\t%0,${length}`, [register], []);
  return [constant, setting('vsetvli\tzero,%0', register)];
}
