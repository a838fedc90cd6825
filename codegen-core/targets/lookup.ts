import { BackendError } from '../ir/errors.js';
import { describeAarch64 } from './aarch64/description.js';
import { describeRiscv64 } from './riscv64/description.js';
import type { Target, TargetOptions } from './target.js';

const DEFAULT_ARCHITECTURE = 'riscv64';

const DESCRIPTIONS: ReadonlyMap<string, (options: TargetOptions) => Target> = new Map([
  ['riscv64', describeRiscv64],
  ['aarch64', describeAarch64],
]);

/** Throws a `BackendError` for a machine or an `-m` flag that it cannot honor. */
export function lookUpTarget(options: TargetOptions = { machineFlags: [] }): Target {
  const triple = options.triple ?? DEFAULT_ARCHITECTURE;
  const describe = DESCRIPTIONS.get(triple.split('-')[0]);
  if (describe) return describe(options);
  const known = [...DESCRIPTIONS.keys()].join(', ');
  throw new BackendError('sorry', `target '${triple}' is not supported; the targets are: ${known}`);
}
