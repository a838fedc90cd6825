/** Which symbols the C library answers for. */
import type { Image } from '../../simulator/linker/image.js';
import { interceptors } from '../sanitizer/interceptors.js';
import { sanitizerFunctions } from '../sanitizer/functions.js';
import type { Functions, LibraryFunction } from './definition.js';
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

const standardSuffixes: Readonly<Record<string, string>> = {
  f32: 'f',
  f32x: '',
  f64: '',
  f64x: 'l',
  f128: 'l',
};

function byName(...tables: readonly Functions[]): ReadonlyMap<string, LibraryFunction> {
  return new Map(
    tables
      .flatMap((table) => Object.entries(table))
      .flatMap(([names, run]) => names.split(' ').map((name) => [name, run] as const)),
  );
}

const libraryFunctions = byName(...groups);
const mathematics = byName(mathFunctions, complexFunctions);
const sanitizerInterface = byName(sanitizerFunctions);

/** `sinf32` and its kin (C23 H.11) are other names for the function of the same format. */
function ownFunction(name: string): LibraryFunction | undefined {
  const standardName = name.replace(/f(?:32x?|64x?|128)$/, (suffix) => standardSuffixes[suffix]);
  return libraryFunctions.get(name) ?? mathematics.get(standardName);
}

/** A program gets AddressSanitizer's runtime by referring to it. */
export function isSanitized({ imports }: Image): boolean {
  return [...imports.keys()].some((name) => sanitizerInterface.has(name));
}

export function findFunction(name: string, isIntercepted: boolean): LibraryFunction | undefined {
  const interceptor =
    isIntercepted && Object.hasOwn(interceptors, name) ? interceptors[name] : undefined;
  return interceptor ?? ownFunction(name) ?? sanitizerInterface.get(name);
}

const variables = [...standardStreamNames, 'environ', '__stack_chk_guard', '__dso_handle'];

/** A function that a real library has and this one lacks links too. Calling it is "unsupported". */
export function isImportable(name: string, isWeak: boolean): boolean {
  if (ownFunction(name) || variables.includes(name)) return true;
  // A weak reference alone must not bring in the sanitizer.
  return !isWeak && (sanitizerInterface.has(name) || isLacking(name));
}
