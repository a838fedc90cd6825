import { reject } from '../stops.js';

const knownExtensions = [
  ...['i', 'm', 'zmmul', 'a', 'f', 'd', 'c', 'zicsr', 'zifencei'],
  ...['zba', 'zbb', 'zbs', 'xtheadba', 'xtheadcondmov'],
  ...['v', 'zve32x', 'zve32f', 'zve64x', 'zve64f', 'zve64d'],
] as const;

export type Extension = (typeof knownExtensions)[number];

const vectorLengthName = /^zvl(\d+)b$/;

const implications: Readonly<Partial<Record<string, readonly string[]>>> = {
  g: ['i', 'm', 'a', 'd', 'zifencei'],
  m: ['zmmul'],
  d: ['f'],
  f: ['zicsr'],
  b: ['zba', 'zbb', 'zbs'],
  v: ['zve64d', 'zvl128b'],
  zve64d: ['zve64f', 'd'],
  zve64f: ['zve64x', 'zve32f'],
  zve64x: ['zve32x', 'zvl64b'],
  zve32f: ['zve32x', 'f'],
  zve32x: ['zvl32b', 'zicsr'],
};

/** The enabled extensions. It may hold some that the simulator does not know. */
export type Architecture = ReadonlySet<string>;

function withImplied(name: string): string[] {
  const implied = Object.hasOwn(implications, name) ? implications[name]! : [];
  return [...(name === 'g' || name === 'b' ? [] : [name]), ...implied.flatMap(withImplied)];
}

function withoutVersion(name: string): string {
  return name.replace(/\d+(?:p\d+)?$/, '');
}

/** Reads a string such as `rv64gc_zba` or `rv64i2p1_m2p0`. */
export function parseArchitecture(text: string): Architecture {
  if (!/^rv64[ig][a-z\d_]*$/.test(text)) reject(`'${text}' is not an RV64 architecture`);
  const names = text.slice(4).match(/[szx][^_]*|[a-y](?:\d+(?:p\d+)?)?/g)!;
  return new Set(names.map(withoutVersion).flatMap(withImplied));
}

/** One argument of `.option arch`: `+name`, `-name` or a whole architecture. */
export function changeArchitecture(architecture: Architecture, change: string): Architecture {
  const name = withoutVersion(change.slice(1));
  if (change.startsWith('+')) return new Set([...architecture, ...withImplied(name)]);
  if (change.startsWith('-')) return new Set([...architecture].filter((other) => other !== name));
  return parseArchitecture(change);
}

export function unknownExtensions(architecture: Architecture): string[] {
  return [...architecture].filter(
    (name) => !vectorLengthName.test(name) && !knownExtensions.some((known) => known === name),
  );
}

/** In bits, or 0 without vectors. */
export function leastVectorLength(architecture: Architecture): number {
  return Math.max(
    ...[...architecture].map((name) => Number(vectorLengthName.exec(name)?.[1] ?? 0)),
  );
}
