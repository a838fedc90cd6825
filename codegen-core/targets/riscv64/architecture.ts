/** Strings such as `rv64gc_zba1p0`: the ISA manual's "ISA Extension Naming Conventions". */
import { BackendError } from '../../ir/errors.js';
import { type Extension, EXTENSIONS, SHORTHANDS } from './extensions.js';

/** The enabled extensions in canonical order, each with its version as `major.minor`. */
export type Architecture = ReadonlyMap<Extension, string>;

/** The base rules use these, and LP64D passes arguments in the registers of `d`. */
const REQUIRED = ['m', 'a', 'd'];

const VERSION = String.raw`(?:(\d+)(?:p(\d+))?)?`;
/** A long name runs to the next underscore, and a letter needs none after it. */
const COMPONENT = new RegExp(`([szx][a-z\\d]*?[a-z](?=[\\dp]*(?:_|$))|[a-z])${VERSION}_?`, 'gy');

class ArchitectureParser {
  private readonly text: string;
  private readonly versions = new Map<string, string>();
  private readonly written = new Set<string>();

  constructor(text: string) {
    this.text = text;
  }

  parse(): Architecture {
    const { text, versions } = this;
    if (/^rv(32|64e)/.test(text)) this.fail('sorry', 'the base is RV64I');
    if (!/^rv64[ig]/.test(text)) this.fail('error', "it must begin with 'rv64i' or 'rv64g'");
    const components = [...text.slice('rv64'.length).matchAll(COMPONENT)];
    const rest = text.slice('rv64'.length + components.map(([whole]) => whole).join('').length);
    if (rest !== '') this.fail('error', `'${rest}' is no extension`);
    for (const [, name, major, minor = '0'] of components) {
      if (this.written.has(name)) this.fail('error', `'${name}' is there twice`);
      this.written.add(name);
      this.enable(name, major && `${major}.${minor}`);
    }
    // These two were part of the base until version 2.1.
    if (versions.get('i') === '2.0') for (const name of ['zicsr', 'zifencei']) this.enable(name);
    const missing = REQUIRED.find((name) => !versions.has(name));
    if (missing) this.fail('sorry', `the code needs the extension '${missing}'`);
    const enabled = EXTENSIONS.filter(({ name }) => versions.has(name));
    return new Map(enabled.map((extension) => [extension, versions.get(extension.name)!]));
  }

  private enable(name: string, version?: string): void {
    const members = SHORTHANDS[name];
    if (members) return members.forEach((member) => this.enable(member));
    const extension = EXTENSIONS.find((known) => known.name === name);
    if (!extension) this.fail('sorry', `the extension '${name}' is not supported`);
    if (version && !extension.versions.includes(version)) {
      this.fail(
        'sorry',
        `'${name}' has version ${extension.versions.join(' or ')}, not ${version}`,
      );
    }
    this.versions.set(name, version ?? this.versions.get(name) ?? extension.versions[0]);
    for (const implied of extension.implies ?? []) this.enable(implied);
  }

  private fail(status: 'error' | 'sorry', reason: string): never {
    throw new BackendError(status, `'-march=${this.text}': ${reason}`);
  }
}

export function parseArchitecture(text: string): Architecture {
  return new ArchitectureParser(text).parse();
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
