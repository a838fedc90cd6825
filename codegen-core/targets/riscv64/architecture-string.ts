/**
 * Strings such as `rv64gc_zba1p0`: the ISA manual's "ISA Extension Naming Conventions". The compiler
 * and the simulator both read them here, and each decides for itself which extensions it has.
 */

/** The extensions, each with its version as `major.minor` if one is written. */
export type NamedExtensions = ReadonlyMap<string, string | undefined>;

type Relation = ReadonlyMap<string, readonly string[]>;

/** Names that only stand for other extensions. */
const SHORTHANDS: Relation = new Map([
  ['g', ['i', 'm', 'a', 'd', 'zifencei']],
  ['b', ['zba', 'zbb', 'zbs']],
]);

/** `zvl<n>b` promises vector registers of at least `n` bits. */
export const VECTOR_LENGTHS = Array.from({ length: 12 }, (_, step) => `zvl${32 << step}b`);

const IMPLICATIONS: Relation = new Map<string, readonly string[]>([
  ...Object.entries({
    d: ['f'],
    f: ['zicsr'],
    v: ['zve64d', 'zvl128b'],
    zfh: ['f'],
    zfhmin: ['f'],
    zve32f: ['zve32x', 'f'],
    zve32x: ['zvl32b', 'zicsr'],
    zve64d: ['zve64f', 'd'],
    zve64f: ['zve64x', 'zve32f'],
    zve64x: ['zve32x', 'zvl64b'],
    zvfh: ['zve32f'],
    zvfhmin: ['zve32f'],
  }),
  ...VECTOR_LENGTHS.slice(1).map((name, step) => [name, [VECTOR_LENGTHS[step]]] as const),
]);

/** A long name runs to the next underscore, and a letter needs none after it. */
const COMPONENT =
  /([szx][a-z\d]*?[a-z](?=(?:\d+(?:p\d+)?)?(?:_|$))|[a-z])(?:(\d+)(?:p(\d+))?)?_?/gy;

export interface Component {
  readonly name: string;
  readonly version?: string;
  /** With its version, and without an underscore. */
  readonly text: string;
}

/** The extensions at the start of what follows `rv64`, and then what is none. */
export function splitExtensions(text: string): { components: Component[]; rest: string } {
  const matches = [...text.matchAll(COMPONENT)];
  const components = matches.map(([whole, name, major, minor = '0']) => ({
    name,
    version: major && `${major}.${minor}`,
    text: whole.replace(/_$/, ''),
  }));
  return { components, rest: text.slice(matches.map(([whole]) => whole).join('').length) };
}

export function withImplied(name: string): string[] {
  const members = SHORTHANDS.get(name);
  if (members) return members.flatMap(withImplied);
  return [name, ...(IMPLICATIONS.get(name) ?? []).flatMap(withImplied)];
}

/** All that an RV64 string enables, known here or not. */
export function readExtensions(text: string, refuse: (reason: string) => never): NamedExtensions {
  if (!/^rv64[ig]/.test(text)) refuse("it must begin with 'rv64i' or 'rv64g'");
  const { components, rest } = splitExtensions(text.slice('rv64'.length));
  if (rest !== '') refuse(`'${rest}' is no extension`);
  const written = new Map<string, string | undefined>();
  for (const { name, version } of components) {
    if (written.has(name)) refuse(`'${name}' is there twice`);
    written.set(name, version);
  }
  // These two were part of the base until version 2.1.
  const formerBase = written.get('i') === '2.0' ? ['zicsr', 'zifencei'] : [];
  const names = [...written.keys(), ...formerBase].flatMap(withImplied);
  return new Map(names.map((name) => [name, written.get(name)]));
}

/** In bits, or 0 without vectors. */
export function leastVectorLength(names: Iterable<string>): number {
  return Math.max(0, ...Array.from(names, (name) => Number(/^zvl(\d+)b$/.exec(name)?.[1] ?? 0)));
}
