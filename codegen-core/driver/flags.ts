import type { Diagnostic } from '../compilation.js';
import type { Language } from '../frontend/language.js';
import { expandFastMath } from './fast-math.js';
import { defaultOptions, type Options } from './options.js';
import { chooseSanitizer } from './sanitizers.js';
import { applySwitch } from './switches.js';

/** Returns false for a value that cannot be honored. */
type Handler = (options: Options, value: string) => unknown;

const ignore: Handler = () => true;

const standards: readonly [RegExp, Language['standard']][] = [
  [/^(?:89|90|1990|199409)$/, 1989],
  [/^(?:99|9x|1999)$/, 1999],
  [/^(?:11|1x|2011)$/, 2011],
  [/^(?:20)?1[78]$/, 2017],
  [/^(?:2x|23|2024)$/, 2023],
];

function setStandard({ language }: Options, name: string): boolean {
  const edition = name.replace(/^(?:c|gnu|iso9899:)/, '');
  const standard = standards.find(([pattern]) => pattern.test(edition))?.[1];
  if (standard === undefined) return false;
  language.standard = standard;
  language.gnu = name.startsWith('gnu');
  language.trigraphs = !language.gnu && standard < 2023;
  language.digraphs = language.gnu || standard > 1989 || edition === '199409';
  return true;
}

function setOptimization(options: Options, level: string): boolean {
  if (level === '' || level === 'g' || level === '1') options.optimization = '1';
  else if (level === 's' || level === 'z') options.optimization = 's';
  else if (level === '0' || level === '2') options.optimization = level;
  else if (/^(?:\d+|fast)$/.test(level)) options.optimization = '3';
  else return false;
  options.isFast = level === 'fast';
  return true;
}

function setWarning({ warnings }: Options, name: string): void {
  const [, prefix, group] = /^(error=|no-error=|no-|)(.*)/.exec(name)!;
  if (group === 'error') warnings.asErrors = prefix === '';
  else if (prefix === 'error=') warnings.groups.set(group, 'error');
  else if (prefix === 'no-') warnings.groups.set(group, 'ignored');
  else if (prefix === 'no-error=') warnings.groups.set(group, 'warning');
  else if (warnings.groups.get(group) === 'ignored') warnings.groups.delete(group);
}

function define({ macroDirectives }: Options, definition: string): void {
  const [, name, value = '1'] = /^([^=\n]*)(?:=(.*))?/.exec(definition)!;
  macroDirectives.push(`#define ${name} ${value}`);
}

function setParameter({ parameters }: Options, assignment: string): boolean {
  const [name, value] = assignment.split('=');
  if (/^-?\d+$/.test(value)) parameters.set(name, Number(value));
  return value !== undefined;
}

const plainFlags = new Map<string, Handler>([
  ['-E', (options) => (options.goal = 'preprocess')],
  ['-P', (options) => void (options.lineMarkers = false)],
  ['-dM', (options) => (options.listsMacros = true)],
  ['-v', (options) => (options.listsSearchPath = true)],
  ['-H', (options) => (options.listsHeaders = true)],
  ['-w', ({ warnings }) => (warnings.silent = true)],
  ['-pedantic-errors', ({ warnings }) => (warnings.pedanticErrors = true)],
  ['-ansi', (options) => setStandard(options, 'c89')],
  ['-trigraphs', ({ language }) => (language.trigraphs = true)],
  ['-nostdinc', ({ includes }) => void (includes.standard = false)],
  ['-pthread', (options) => define(options, '_REENTRANT')],
]);

/** These steer the assembler, the linker or the build system, or only add warnings. */
const harmless =
  /^-(?:[Scs]|pipe|pedantic|MM?D|M[PG]|d[AapP]|W[la],.*|save-temps.*|static.*|shared.*|rdynamic|(?:no-)?pie|no(?:stdlib|startfiles|defaultlibs|-canonical-prefixes))$/;

/** The value is attached, or else the next word. */
const valueFlags: Readonly<Record<string, Handler>> = {
  '-I': ({ includes }, path) => path !== '-' && includes.ordinary.push(path),
  '-iquote': ({ includes }, path) => includes.quoted.push(path),
  '-isystem': ({ includes }, path) => includes.system.push(path),
  '-idirafter': ({ includes }, path) => includes.last.push(path),
  '-isysroot': ({ includes }, path) => (includes.sysroot = path),
  '--sysroot': ({ includes }, path) => (includes.sysroot = path),
  '-include': ({ forcedIncludes }, path) => forcedIncludes.push(path),
  '-D': define,
  '-U': ({ macroDirectives }, name) => macroDirectives.push(`#undef ${name}`),
  '-x': (options, name) => (options.inputLanguage = name === 'none' ? undefined : name),
  '--target': (options, triple) => (options.triple = triple),
  '-target': (options, triple) => (options.triple = triple),
  '--param': setParameter,
  '-MF': ignore,
  '-MT': ignore,
  '-MQ': ignore,
  '-L': ignore,
  '-l': ignore,
  '-Xlinker': ignore,
  '-Xassembler': ignore,
};

/** The value is attached, and may be empty. */
const prefixFlags: Readonly<Record<string, Handler>> = {
  '-std=': setStandard,
  '--std=': setStandard,
  '-O': setOptimization,
  '-g': (options, kind) => void (options.debugLines = !/^(?:gdb)?0$/.test(kind)),
  '-W': setWarning,
  '-f': applySwitch,
  '-m': ({ machineFlags }, name) => machineFlags.push(`-m${name}`),
};

/** Whether the next word on a command line belongs to this flag. */
export function takesNextWord(flag: string): boolean {
  return Object.hasOwn(valueFlags, flag);
}

/** `-Wp,-DX,-MD,file` passes its words on. There, the dependency flags take the file's name. */
function unwrap(flag: string): string[] {
  if (!flag.startsWith('-Wp,')) return [flag];
  return flag
    .split(',')
    .slice(1)
    .map((word) => word.replace(/^-MM?D$/, '-MF'));
}

function apply(options: Options, flag: string): unknown {
  if (harmless.test(flag)) return true;
  const plain = plainFlags.get(flag);
  if (plain) return plain(options, '');
  for (const [name, handler] of [...Object.entries(valueFlags), ...Object.entries(prefixFlags)]) {
    if (!flag.startsWith(name)) continue;
    const value = flag.slice(name.length);
    return handler(options, name.startsWith('--') ? value.replace(/^=/, '') : value);
  }
  return false;
}

/** Reads gcc's flags. Any problem means that there is no compiling with them. */
export function parseFlags(flags: readonly string[]): { options: Options; problems: Diagnostic[] } {
  const options = defaultOptions();
  const problems: Diagnostic[] = [];
  const words = flags.flatMap(unwrap);
  for (let index = 0; index < words.length; index++) {
    const flag = words[index];
    const value = takesNextWord(flag) ? words.at(++index) : '';
    if (value === undefined) {
      problems.push({ severity: 'error', message: `missing argument to '${flag}'` });
    } else if (
      (takesNextWord(flag) ? valueFlags[flag](options, value) : apply(options, flag)) === false
    ) {
      problems.push({
        severity: 'sorry',
        message: `command-line option '${`${flag} ${value}`.trim()}'`,
      });
    }
  }
  options.language.isOptimizing = options.optimization !== '0';
  if (options.language.standard === 1989) options.language.gnu89Inline = true;
  if (!options.language.builtins) options.switches.push('no-builtin');
  expandFastMath(options);
  problems.push(...chooseSanitizer(options));
  return { options, problems };
}
