import { BackendError } from '../../ir/errors.js';
import { applyMachineFlags, choose } from '../flags.js';

export interface MachineSettings {
  architecture: string;
  strictAlignment: boolean;
  fixesErratum835769: boolean;
  hardensReturns: boolean;
}

/** These choose among sequences that mean the same, or state what holds anyway. */
const HARMLESS =
  /^-m(abi=lp64|tune=.*|cmodel=small|little-endian|branch-protection=none|(no-)?(outline-atomics|omit-leaf-frame-pointer|fix-cortex-a53-843419))$/;

/** The code is Armv8-A's for all of them, and needs its floating-point and vector registers. */
function checkArchitecture(name: string): string {
  if (/^armv[89](\.\d)?-a(\+(?!no(fp|simd)\b)[a-z\d-]+)*$/.test(name)) return name;
  const supported = 'the architecture is armv8-a or later, with fp and simd';
  throw new BackendError('sorry', `'-march=${name}' is not supported: ${supported}`);
}

export function parseMachineFlags(flags: readonly string[]): MachineSettings {
  const settings: MachineSettings = {
    architecture: 'armv8-a',
    strictAlignment: false,
    fixesErratum835769: false,
    hardensReturns: false,
  };
  applyMachineFlags(
    flags,
    {
      '-march=': (name) => (settings.architecture = checkArchitecture(name)),
      '-mstrict-align': () => (settings.strictAlignment = true),
      '-mno-strict-align': () => (settings.strictAlignment = false),
      '-mfix-cortex-a53-835769': () => (settings.fixesErratum835769 = true),
      '-mno-fix-cortex-a53-835769': () => (settings.fixesErratum835769 = false),
      '-mharden-sls=': (kind) =>
        (settings.hardensReturns = choose('-mharden-sls=', kind, { none: false, retbr: true })),
    },
    HARMLESS,
  );
  return settings;
}
