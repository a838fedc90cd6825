/** Which symbols the C library answers for. */
import type { LibraryFunction } from './definition.js';
import { complexFunctions } from './functions/complex.js';
import { ctypeFunctions } from './functions/ctype.js';
import { environmentFunctions } from './functions/environment.js';
import { fenvFunctions } from './functions/fenv.js';
import { formattedFunctions } from './functions/formatted.js';
import { fortifiedFunctions } from './functions/fortified.js';
import { libgccFunctions } from './functions/libgcc.js';
import { lifetimeFunctions } from './functions/lifetime.js';
import { mathFunctions } from './functions/math.js';
import { setjmpFunctions } from './functions/setjmp.js';
import { signalFunctions } from './functions/signal.js';
import { softFloatFunctions } from './functions/soft-float.js';
import { stdioFunctions } from './functions/stdio.js';
import { stdlibFunctions } from './functions/stdlib.js';
import { stringFunctions } from './functions/string.js';
import { systemFunctions } from './functions/system.js';
import { timeFunctions } from './functions/time.js';
import { standardStreamNames } from './stream.js';
import { isLacking } from './lacking.js';

const groups = [
  ...[complexFunctions, ctypeFunctions, environmentFunctions, fenvFunctions, formattedFunctions],
  ...[fortifiedFunctions, libgccFunctions, lifetimeFunctions, mathFunctions, setjmpFunctions],
  ...[signalFunctions, softFloatFunctions, stdioFunctions, stdlibFunctions, stringFunctions],
  ...[systemFunctions, timeFunctions],
];

export const libraryFunctions: ReadonlyMap<string, LibraryFunction> = new Map(
  groups
    .flatMap((group) => Object.entries(group))
    .flatMap(([names, run]) => names.split(' ').map((name) => [name, run] as const)),
);

const variables = [...standardStreamNames, 'environ', '__stack_chk_guard', '__dso_handle'];

/** A function that a real library has and this one lacks links too. Calling it is "unsupported". */
export function isImportable(name: string, isWeak: boolean): boolean {
  return libraryFunctions.has(name) || variables.includes(name) || (!isWeak && isLacking(name));
}
