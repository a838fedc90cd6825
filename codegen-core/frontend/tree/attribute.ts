import type { Position } from '../source/source-map.js';
import type { Expression } from './expression.js';

/** An attribute that bears on the code. The parser drops all others. */
export interface Attribute {
  /** Without the underscores of `__name__`. */
  readonly name: string;
  readonly at: Position;
  /** Its argument, by what the attribute takes: a string or word, an integer, or a function. */
  readonly text?: string;
  readonly number?: number;
  readonly function?: Expression;
}

export function findAttribute(
  attributes: readonly Attribute[],
  name: string,
): Attribute | undefined {
  return attributes.length === 0 ? undefined : attributes.findLast((each) => each.name === name);
}

export function hasAttribute(attributes: readonly Attribute[], name: string): boolean {
  return findAttribute(attributes, name) !== undefined;
}

/** The strictest that `aligned` and `_Alignas` ask for, or 0. */
export function requestedAlignment(attributes: readonly Attribute[]): number {
  return attributes.reduce(
    (most, { name, number }) => (name === 'aligned' ? Math.max(most, number!) : most),
    0,
  );
}
