import {
  readExtensions,
  splitExtensions,
  VECTOR_LENGTHS,
  withImplied,
} from '../../targets/riscv64/architecture-string.js';
import { reject } from '../stops.js';

const knownExtensions = [
  ...['i', 'm', 'zmmul', 'a', 'f', 'd', 'c', 'zicsr', 'zifencei'],
  ...['zba', 'zbb', 'zbs', 'xtheadba', 'xtheadcondmov'],
  ...['v', 'zve32x', 'zve32f', 'zve64x', 'zve64f', 'zve64d'],
] as const;

export type Extension = (typeof knownExtensions)[number];

/** The enabled extensions. It may hold some that the simulator does not know. */
export type Architecture = ReadonlySet<string>;

export function parseArchitecture(text: string): Architecture {
  const refuse = (reason: string): never => reject(`the architecture '${text}': ${reason}`);
  return new Set(readExtensions(text, refuse).keys());
}

/** One argument of `.option arch`: `+name`, `-name` or a whole architecture. */
export function changeArchitecture(architecture: Architecture, change: string): Architecture {
  if (!/^[+-]/.test(change)) return parseArchitecture(change);
  const { components, rest } = splitExtensions(change.slice(1));
  if (components.length !== 1 || rest !== '') reject(`'${change.slice(1)}' is no extension`);
  const [{ name }] = components;
  if (change.startsWith('+')) return new Set([...architecture, ...withImplied(name)]);
  return new Set([...architecture].filter((other) => other !== name));
}

/** Zmmul is the half of M that multiplies. */
export function provides(architecture: Architecture, extension: Extension): boolean {
  return architecture.has(extension) || (extension === 'zmmul' && architecture.has('m'));
}

export function unknownExtensions(architecture: Architecture): string[] {
  const known = [...knownExtensions, ...VECTOR_LENGTHS];
  return [...architecture].filter((name) => !known.includes(name));
}
