import type { Position } from '../source/source-map.js';
import type { Variable } from './entity.js';
import type { Expression, Initializer } from './expression.js';

/** A declaration that jumps must mind, in a chain that leads outwards. */
export interface Guard {
  readonly outer: Guard | undefined;
  /** What leaving its scope runs: a `cleanup` attribute's call, or the release of an array. */
  exit: Expression | undefined;
  /** For a variably modified type or a statement expression, which no jump may enter. */
  readonly barrier: string | undefined;
  /** For a block, where a sanitizer follows lifetimes: its automatic objects. */
  readonly locals?: Variable[];
}

/** The target of a `goto`, a `case`, a `break` or a `continue`. */
export class Label {
  readonly kind = 'label';
  definedAt: Position | undefined = undefined;
  guard: Guard | undefined = undefined;
  /** The guards at the jumps that may enter blocks to get here. */
  readonly sources = new Set<Guard | undefined>();
}

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly at: Position;
}

export interface Block extends Node<'block'> {
  readonly body: readonly Statement[];
}

export interface ExpressionStatement extends Node<'expression'> {
  readonly expression: Expression;
}

export interface Initialization extends Node<'initialize'> {
  readonly variable: Variable;
  readonly initializer: Initializer;
}

export interface Arm {
  readonly at: Position;
  readonly condition: Expression;
  readonly body: Statement;
}

/** A whole chain of `else if`, so that its length is no depth. */
export interface If extends Node<'if'> {
  readonly arms: readonly Arm[];
  readonly otherwise: Statement | undefined;
}

export interface Loop extends Node<'loop'> {
  /** False for `do`. */
  readonly testsFirst: boolean;
  readonly condition: Expression | undefined;
  readonly conditionAt: Position;
  readonly step: Statement | undefined;
  readonly body: Statement;
  readonly next: Label;
  readonly end: Label;
}

export interface Case {
  readonly low: bigint;
  readonly high: bigint;
  readonly label: Label;
}

export interface Switch extends Node<'switch'> {
  readonly value: Expression;
  readonly cases: readonly Case[];
  readonly otherwise: Label | undefined;
  readonly body: Statement;
  readonly end: Label;
}

export interface LabelStatement extends Node<'label'> {
  readonly label: Label;
}

export interface Goto extends Node<'goto'> {
  readonly label: Label;
  readonly guard: Guard | undefined;
}

export interface ComputedGoto extends Node<'computedGoto'> {
  readonly address: Expression;
}

export interface Return extends Node<'return'> {
  readonly value: Expression | undefined;
  readonly guard: Guard | undefined;
}

export interface AsmOperand {
  readonly name: string | undefined;
  readonly constraint: string;
  readonly expression: Expression;
  readonly inMemory: boolean;
}

export interface Asm extends Node<'asm'> {
  readonly template: string;
  readonly isBasic: boolean;
  readonly outputs: readonly AsmOperand[];
  readonly inputs: readonly AsmOperand[];
  readonly clobbers: readonly string[];
}

export type Statement =
  | Block
  | ExpressionStatement
  | Initialization
  | If
  | Loop
  | Switch
  | LabelStatement
  | Goto
  | ComputedGoto
  | Return
  | Asm;

export function evaluation(expression: Expression, at: Position): Statement {
  return { kind: 'expression', at, expression };
}

/** The guards of `from` that `to` lacks, innermost first: those that a jump between them leaves. */
export function guardsLeft(from: Guard | undefined, to: Guard | undefined): Guard[] {
  if (from === to) return [];
  const kept = new Set<Guard>();
  for (let guard = to; guard; guard = guard.outer) kept.add(guard);
  const left: Guard[] = [];
  for (let guard = from; guard && !kept.has(guard); guard = guard.outer) left.push(guard);
  return left;
}

export function releasesStack(exit: Expression | undefined): boolean {
  return exit?.kind === 'intrinsic' && exit.name === 'stackRestore';
}
