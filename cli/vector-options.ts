import { type Command, InvalidArgumentError } from 'commander';
import {
  isVectorLength,
  VectorLength,
  type VectorOptions,
} from '../codegen-core/simulator/simulation.js';

export interface VectorFlags {
  readonly vlen?: number;
  readonly agnosticOnes?: boolean;
  readonly halveVl?: boolean;
}

function parseVectorLength(text: string): number {
  if (/^\d+$/.test(text) && isVectorLength(Number(text))) return Number(text);
  const { least, most } = VectorLength;
  throw new InvalidArgumentError(`It must be a power of two from ${least} to ${most}.`);
}

/** The choices that the V extension leaves to a machine. */
export function addVectorOptions(command: Command): void {
  command
    .option(
      '--vlen <bits>',
      `the simulator's vector length (default: that of zvl in -march, or ${VectorLength.least})`,
      parseVectorLength,
    )
    .option('--agnostic-ones', 'fill agnostic vector elements with ones')
    .option('--halve-vl', "let vsetvli split a loop's last two vectors evenly");
}

/** Only those that are given, and nothing if none is. */
export function vectorOptionsOf(flags: VectorFlags): VectorOptions | undefined {
  const { vlen, agnosticOnes, halveVl } = flags;
  if (!vlen && !agnosticOnes && !halveVl) return undefined;
  return {
    ...(vlen && { vectorLength: vlen }),
    ...(agnosticOnes && { agnosticOnes }),
    ...(halveVl && { halvesLength: true }),
  };
}
