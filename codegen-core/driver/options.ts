import type { OptimizationLevel, SanitizerOptions } from '../backend/options.js';
import type { Remark } from '../compilation.js';
import { defaultLanguage, type Language } from '../frontend/language.js';
import type { IncludeOptions } from '../frontend/preprocessor/headers.js';
import type { WarningOptions } from '../frontend/source/reporter.js';
import { defaultSanitizerFlags, type SanitizerFlags } from './sanitizers.js';

/** Everything that the flags say. */
export interface Options {
  /** The last stage to run. */
  goal: 'preprocess' | 'check' | 'assembly';
  /** Under `-E`: off with `-P`. */
  lineMarkers: boolean;
  /** Under `-E`: `-dM`. */
  listsMacros: boolean;
  /** `-v` */
  listsSearchPath: boolean;
  /** `-H` */
  listsHeaders: boolean;
  /** `-x` */
  inputLanguage: string | undefined;
  readonly language: Language;
  readonly warnings: WarningOptions;
  readonly includes: IncludeOptions;
  /** `-D` and `-U`, as directives. */
  readonly macroDirectives: string[];
  /** `-include` */
  readonly forcedIncludes: string[];
  triple: string | undefined;
  readonly machineFlags: string[];
  positionIndependence: 'none' | 'executable' | 'library';
  optimization: OptimizationLevel;
  /** `-Ofast` */
  isFast: boolean;
  debugLines: boolean;
  /** `-fopt-info` */
  readonly remarkKinds: Set<Remark['kind']>;
  /** The `-f` flags for the back end, without their `-f`. */
  readonly switches: string[];
  readonly parameters: Map<string, number>;
  readonly sanitizerFlags: SanitizerFlags;
  /** What those come to, once all flags are read. */
  sanitizer: SanitizerOptions | undefined;
}

export function defaultOptions(): Options {
  return {
    goal: 'assembly',
    lineMarkers: true,
    listsMacros: false,
    listsSearchPath: false,
    listsHeaders: false,
    inputLanguage: undefined,
    language: defaultLanguage(),
    warnings: { silent: false, asErrors: false, pedanticErrors: false, groups: new Map() },
    includes: {
      quoted: [],
      ordinary: [],
      system: [],
      last: [],
      standard: true,
      sysroot: undefined,
    },
    macroDirectives: [],
    forcedIncludes: [],
    triple: undefined,
    machineFlags: [],
    positionIndependence: 'executable',
    optimization: '0',
    isFast: false,
    debugLines: false,
    remarkKinds: new Set(),
    switches: [],
    parameters: new Map(),
    sanitizerFlags: defaultSanitizerFlags(),
    sanitizer: undefined,
  };
}
