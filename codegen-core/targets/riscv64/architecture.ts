/** What `-march` means to the compiler. */
import { BackendError } from '../../ir/errors.js';
import { readExtensions } from './architecture-string.js';
import { type Extension, EXTENSIONS } from './extensions.js';

/** The enabled extensions in canonical order, each with its version as `major.minor`. */
export type Architecture = ReadonlyMap<Extension, string>;

/** The base rules use these, and LP64D passes arguments in the registers of `d`. */
const REQUIRED = ['m', 'a', 'd'];

/** Without `_Float16`, these add nothing to the extensions that they imply. */
const HALF_PRECISION = /^zv?fh(?:min)?$/;

export function parseArchitecture(text: string): Architecture {
  function fail(status: 'error' | 'sorry', reason: string): never {
    throw new BackendError(status, `'-march=${text}': ${reason}`);
  }
  if (/^rv(32|64e)/.test(text)) fail('sorry', 'the base is RV64I');
  const named = readExtensions(text, (reason) => fail('error', reason));
  for (const [name, version] of named) {
    if (HALF_PRECISION.test(name)) continue;
    const versions = EXTENSIONS.find((known) => known.name === name)?.versions;
    if (!versions) fail('sorry', `the extension '${name}' is not supported`);
    if (version && !versions.includes(version)) {
      fail('sorry', `'${name}' has version ${versions.join(' or ')}, not ${version}`);
    }
  }
  const missing = REQUIRED.find((name) => !named.has(name));
  if (missing) fail('sorry', `the code needs the extension '${missing}'`);
  const enabled = EXTENSIONS.filter(({ name }) => named.has(name));
  return new Map(enabled.map((one) => [one, named.get(one.name) ?? one.versions[0]]));
}

/** The canonical string, with every version, as the `arch` attribute has it. */
export function spellArchitecture(architecture: Architecture): string {
  const names = [...architecture].map(([{ name }, version]) => name + version.replace('.', 'p'));
  return `rv64${names.join('_')}`;
}

export function hasExtension(architecture: Architecture, wanted: string): boolean {
  return [...architecture.keys()].some(({ name }) => name === wanted);
}

/** The greatest number that a pattern finds in the extensions' names, or else zero. */
export function greatestIn(architecture: Architecture, pattern: RegExp): number {
  return Math.max(...[...architecture.keys()].map(({ name }) => +(pattern.exec(name)?.[1] ?? 0)));
}
