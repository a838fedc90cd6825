/** gcc's `-f` flags. */
import type { Options } from './options.js';
import { applySanitizerSwitch } from './sanitizers.js';

/** Those that change what a program means, by their name without `-f` and `no-`. */
const meaningful = new Map<string, (options: Options, isOn: boolean) => unknown>(
  Object.entries({
    'signed-char': ({ language }, isOn) => (language.signedChar = isOn),
    'unsigned-char': ({ language }, isOn) => (language.signedChar = !isOn),
    'signed-bitfields': ({ language }, isOn) => (language.unsignedBitFields = !isOn),
    'unsigned-bitfields': ({ language }, isOn) => (language.unsignedBitFields = isOn),
    'short-enums': ({ language }, isOn) => (language.shortEnums = isOn),
    'short-wchar': ({ language }, isOn) => (language.shortWchar = isOn),
    wrapv: ({ language }, isOn) => (language.wrapping = isOn),
    'strict-overflow': ({ language }, isOn) => (language.wrapping = !isOn),
    'strict-aliasing': ({ language }, isOn) => (language.strictAliasing = isOn),
    common: ({ language }, isOn) => (language.common = isOn),
    'gnu89-inline': ({ language }, isOn) => (language.gnu89Inline = isOn),
    builtin: ({ language }, isOn) => (language.builtins = isOn),
    hosted: ({ language }, isOn) => (language.builtins = language.hosted = isOn),
    freestanding: ({ language }, isOn) => (language.builtins = language.hosted = !isOn),
    pic: (options, isOn) => (options.positionIndependence = isOn ? 'library' : 'none'),
    pie: (options, isOn) => (options.positionIndependence = isOn ? 'executable' : 'none'),
    'syntax-only': (options) => options.goal === 'assembly' && (options.goal = 'check'),
  } satisfies Record<string, (options: Options, isOn: boolean) => unknown>),
);

/**
 * These ask for another language, another ABI or added behavior, none of which can be had here.
 * What is left only allows or tunes optimizations, hardens code or shapes messages, so a correct
 * program runs the same without it.
 */
const unsupported = new RegExp(
  `^(?:${[
    'trapv|sanitize.*|asan-.*|instrument-functions.*|profile-(?:arcs|generate.*)|test-coverage|split-stack',
    'openmp|openacc|gnu-tm|gimple|plugin.*|ms-extensions|plan9-extensions|cond-mismatch',
    'pack-struct.*|sso-struct=big-endian|pcc-struct-return|leading-underscore|(?:fixed|call-used|call-saved)-.*',
    'single-precision-constant|rounding-math|signaling-nans|non-call-exceptions',
    '(?:wide-)?exec-charset=(?!utf-?8$).*|input-charset=(?!utf-?8$).*|directives-only',
    'patchable-function-entry=.*|trivial-auto-var-init=(?:zero|pattern)|analyzer|stack-limit-.*',
  ].join('|')})$`,
  'i',
);

/** `-fopt-info`, with words for groups of passes and for kinds of message. It writes no file. */
function askForRemarks({ remarkKinds }: Options, name: string): boolean {
  const words = name.split('-').slice(2);
  const has = (...wanted: string[]): boolean => wanted.some((word) => words.includes(word));
  if (name.includes('=')) return false;
  if (has('ipa', 'inline', 'loop', 'omp') && !has('vec', 'optall')) return true;
  if (has('missed', 'all')) remarkKinds.add('missed');
  if (has('optimized', 'all') || !has('missed', 'note')) remarkKinds.add('optimized');
  return true;
}

/** `name` is the flag without `-f`. Returns whether it can be honored. */
export function applySwitch(options: Options, name: string): boolean {
  const isOn = !name.startsWith('no-');
  const feature = isOn ? name : name.slice('no-'.length);
  if (applySanitizerSwitch(options.sanitizerFlags, feature, isOn)) return true;
  if (isOn && unsupported.test(feature)) return false;
  if (name.startsWith('opt-info')) return askForRemarks(options, name);
  meaningful.get(feature.toLowerCase())?.(options, isOn);
  if (name.startsWith('no-builtin-'))
    options.language.ordinaryFunctions.add(feature.slice('builtin-'.length));
  if (name.startsWith('visibility='))
    options.language.visibility = name.slice('visibility='.length);
  options.switches.push(name);
  return true;
}
