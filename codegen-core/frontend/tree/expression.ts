/**
 * Expressions after checking. Every conversion is written out, and what C defines in terms of
 * something else (subscripts, `->`, `sizeof`, complex arithmetic, most built-ins) is that instead.
 */
import type { AtomicOperation, MemoryOrder } from '../../ir/instruction.js';
import type { BinaryOperator } from '../precedence.js';
import type { PairCheck } from '../language.js';
import type { Position } from '../source/source-map.js';
import type { BitField, Type } from '../types/type.js';
import type { Entity, Variable } from './entity.js';
import type { Label, Statement } from './statement.js';

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly type: Type;
}

/** An integer or pointer within the range of its type, or the bits of a floating value. */
export interface Constant extends Node<'constant'> {
  readonly value: bigint;
}

export interface StringLiteral extends Node<'string'> {
  /** With the terminator. */
  readonly bytes: Uint8Array;
}

export interface Reference extends Node<'reference'> {
  readonly entity: Entity;
}

/** A compound literal in a function: it initializes its variable each time. */
export interface CompoundLiteral extends Node<'literal'> {
  readonly variable: Variable;
  readonly initializer: Initializer;
}

export interface Dereference extends Node<'dereference'> {
  readonly operand: Expression;
}

/** A member of a structure or union, a part of a complex number, or an element of a vector. */
export interface MemberAccess extends Node<'member'> {
  readonly operand: Expression;
  readonly name: string;
  readonly offset: number;
  readonly bitField: BitField | undefined;
}

/** The operand need not be an lvalue: an array in a function's result has an address too. */
export interface Address extends Node<'address'> {
  readonly operand: Expression;
}

export interface LabelAddress extends Node<'labelAddress'> {
  readonly label: Label;
}

/** To or from a vector, it keeps the bits. Between equal types, it only reads an lvalue. */
export interface Conversion extends Node<'convert'> {
  readonly operand: Expression;
}

export interface Unary extends Node<'unary'> {
  readonly operator: '-' | '~' | '!';
  readonly operand: Expression;
}

export type ArithmeticOperator = Exclude<BinaryOperator, '&&' | '||'>;

/** The operands have one type, but for a shift's count and the bytes added to a pointer. */
export interface Binary extends Node<'binary'> {
  readonly operator: ArithmeticOperator;
  readonly left: Expression;
  readonly right: Expression;
  /** The operands are pointers that must be into one object, and this sanitizer checks it. */
  readonly pairCheck?: PairCheck;
}

/** Whatever is tested for truth, here and elsewhere, is an integer or a pointer. */
export interface Logical extends Node<'logical'> {
  readonly operator: '&&' | '||';
  readonly left: Expression;
  readonly right: Expression;
}

export interface Conditional extends Node<'conditional'> {
  readonly condition: Expression;
  readonly ifTrue: Expression;
  readonly ifFalse: Expression;
}

export interface Sequence extends Node<'sequence'> {
  readonly effects: readonly Expression[];
  readonly result: Expression;
}

export interface Assignment extends Node<'assign'> {
  readonly target: Expression;
  readonly value: Expression;
}

/** `++` and `+=`: `value` is computed from `old`, again and again if the target is atomic. */
export interface Update extends Node<'update'> {
  readonly target: Expression;
  readonly old: Binding;
  readonly value: Expression;
  readonly yieldsOld: boolean;
}

/** A value that is computed once, by the `Let` or `Update` around it, and used at will. */
export type Binding = Node<'binding'>;

export interface Let extends Node<'let'> {
  readonly binding: Binding;
  readonly value: Expression;
  readonly body: Expression;
}

/** A complex number or a vector, from all its parts. */
export interface Composition extends Node<'compose'> {
  readonly parts: readonly Expression[];
}

export interface Call extends Node<'call'> {
  /** A pointer to a function. */
  readonly callee: Expression;
  readonly operands: readonly Expression[];
  readonly at: Position;
}

/** `({ ... })` */
export interface StatementExpression extends Node<'statements'> {
  readonly body: readonly Statement[];
  readonly result: Expression | undefined;
  /** What leaving its scope runs, once the result is known. */
  readonly after: readonly Statement[];
}

/** What C has no operator for. Most are the IR's instructions of the same names. */
export type IntrinsicName =
  | 'clz'
  | 'ctz'
  | 'popcount'
  | 'bswap'
  | 'fabs'
  | 'fcopysign'
  | 'funordered'
  | 'bitcast'
  | 'expect' // value, its likely value
  | 'isConstant'
  | 'shuffle' // one or two vectors, a vector of indices
  | 'shuffleVector' // two vectors, a constant index for each element
  | 'convertVector'
  | 'alloca' // size, alignment
  | 'stackSave'
  | 'stackRestore'
  | 'enterScope' // the addresses of variables
  | 'leaveScope'
  | 'frameAddress'
  | 'returnAddress'
  | 'vaStart'
  | 'vaArg'
  | 'trap'
  | 'unreachable';

export interface Intrinsic extends Node<'intrinsic'> {
  readonly name: IntrinsicName;
  readonly operands: readonly Expression[];
}

/** On an unsigned integer. The operands are those of the IR's instruction, as is the result. */
export interface Atomic extends Node<'atomic'> {
  readonly operation: AtomicOperation | 'load' | 'store' | 'compareExchange' | 'fence';
  readonly order: MemoryOrder;
  readonly operands: readonly Expression[];
}

export type Expression =
  | Constant
  | StringLiteral
  | Reference
  | CompoundLiteral
  | Dereference
  | MemberAccess
  | Address
  | LabelAddress
  | Conversion
  | Unary
  | Binary
  | Logical
  | Conditional
  | Sequence
  | Assignment
  | Update
  | Binding
  | Let
  | Composition
  | Call
  | StatementExpression
  | Intrinsic
  | Atomic;

/** A piece of an object and its first value. An array's is a string literal, cut or padded. */
export interface InitializerElement {
  readonly offset: number;
  readonly type: Type;
  readonly bitField: BitField | undefined;
  /** Absent to make the piece zero again. Those of one `[first ... last]` share their value. */
  readonly value: Expression | undefined;
  readonly at: Position;
}

/** In source order: a later element overrides an earlier one, and what none covers is zero. */
export type Initializer = readonly InitializerElement[];

export function isLvalue(expression: Expression): boolean {
  switch (expression.kind) {
    case 'reference':
    case 'dereference':
    case 'string':
    case 'literal':
      return true;
    case 'member':
      return isLvalue(expression.operand);
    default:
      return false;
  }
}

export function isBitField(expression: Expression): boolean {
  return expression.kind === 'member' && expression.bitField !== undefined;
}

export function isComparison(operator: BinaryOperator): boolean {
  return operator === '<' || operator === '>' || operator[1] === '=';
}
