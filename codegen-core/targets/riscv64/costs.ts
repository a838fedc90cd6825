import type { Costs } from '../target.js';
import { fitsImmediate } from './operands.js';

/** An in-order core that traps on a misaligned access, and so code that suits any. */
const GENERIC: Costs = {
  fastMisalignedAccess: false,
  piecesPerCopy: 12,
  piecesPerClear: 12,
  multiplySteps: 2,
  jumpTableCases: 5,
  isFreeOffset: fitsImmediate,
  anchorFor: (offset) => (offset + 2048n) & -4096n,
  freeExtension: 'sext',
  slowDivision: true,
  branchCost: 2,
};

/** What `-Os` changes, whatever the processor. */
export const SIZE: Partial<Costs> = {
  piecesPerCopy: 3,
  piecesPerClear: 3,
  multiplySteps: 1,
  slowDivision: false,
};

/** By the names that `-mtune` has in gcc. */
export const TUNINGS: Readonly<Record<string, Costs>> = {
  generic: GENERIC,
  rocket: GENERIC,
  'sifive-3-series': GENERIC,
  'sifive-5-series': GENERIC,
  'sifive-7-series': { ...GENERIC, branchCost: 4 },
  'thead-c906': { ...GENERIC, fastMisalignedAccess: true, branchCost: 3 },
  'generic-ooo': { ...GENERIC, fastMisalignedAccess: true, branchCost: 4, piecesPerCopy: 16 },
  size: { ...GENERIC, ...SIZE },
};
