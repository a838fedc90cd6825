import type { ObjectFile } from '../assembler/object.js';
import { isVectorLength, VectorLength, type VectorOptions } from '../simulation.js';
import { lack, Refused } from '../stops.js';

/** Fills in the defaults, and refuses a machine that the program is not meant for. */
export function chooseVectors(
  options: VectorOptions,
  objects: readonly ObjectFile[],
): Required<VectorOptions> {
  const least = Math.max(VectorLength.least, ...objects.map((object) => object.vectorLength));
  const { vectorLength = least, agnosticOnes = false, halvesLength = false } = options;
  if (!isVectorLength(vectorLength)) lack(`vectors of ${vectorLength} bits`);
  if (vectorLength < least) {
    throw new Refused(
      'unsupported',
      `the program is built for vectors of at least ${least} bits, not of ${vectorLength}`,
    );
  }
  return { vectorLength, agnosticOnes, halvesLength };
}
