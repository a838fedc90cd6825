import type { Position } from '../source/source-map.js';
import type { FunctionType, Type } from '../types/type.js';
import type { Attribute } from './attribute.js';
import type { Expression, StringLiteral } from './expression.js';
import type { Label, Statement } from './statement.js';

export type Linkage = 'none' | 'internal' | 'external';

/** One object or function. Its declarations all add to the same entity. */
abstract class Declared<DeclaredType extends Type> {
  /** The assembler name. For an automatic variable, the register that `asm` names. */
  symbol: string | undefined = undefined;
  attributes: readonly Attribute[] = [];

  constructor(
    readonly name: string,
    public type: DeclaredType,
    public at: Position,
    public linkage: Linkage,
  ) {}
}

export class Variable extends Declared<Type> {
  readonly kind = 'variable';
  storage: 'automatic' | 'register' | 'static' | 'thread' = 'automatic';
  /** Some declaration without `extern` or an initializer reserves its storage. */
  isTentative = false;
  /** A compound literal outside any function, or `__func__`: it is defined only if it is used. */
  isLiteral = false;
  /** The initial value of a static object. */
  image: Image | undefined = undefined;
  /** The value of a scalar declared `constexpr`. */
  constant: Expression | undefined = undefined;
  /** For a variable-length array, the hidden pointer to it. */
  memory: Variable | undefined = undefined;

  get isStatic(): boolean {
    return this.storage === 'static' || this.storage === 'thread';
  }
}

export class FunctionEntity extends Declared<FunctionType> {
  readonly kind = 'function';
  definition: FunctionDefinition | undefined = undefined;
  /** A call declared it, and nothing has since. */
  isImplicit = false;
  /** Its body has `__builtin_va_arg_pack`, which means something only once it is inlined. */
  forwardsArguments = false;
  /** For a nested function, the outer variables whose addresses each call passes first. */
  captures: readonly Variable[] = [];
  /** Which of `inline`, `extern inline` or neither its declarations at file scope have said. */
  readonly inlineForms = new Set<'plain' | 'inline' | 'extern inline'>();
}

export interface FunctionDefinition {
  readonly endsAt: Position;
  readonly parameters: readonly Variable[];
  /** As callers pass them, which in an old-style definition is not as they are declared. */
  readonly passedTypes: readonly Type[];
  readonly body: Statement;
  readonly statics: readonly Variable[];
}

export type Entity = Variable | FunctionEntity;

/** What the linker knows the address of. */
export type Anchor = Entity | StringLiteral | Label;

/** `anchor + value - minus`: a number that is known before the program runs. */
export interface LinkConstant {
  readonly value: bigint;
  readonly anchor?: Anchor;
  readonly minus?: Label;
}

/** The bytes of a static object, and by offset the addresses among them. Zeros follow. */
export interface Image {
  readonly size: number;
  readonly bytes: Uint8Array;
  readonly addresses: ReadonlyMap<number, LinkConstant & { readonly size: number }>;
}

export interface TranslationUnit {
  /** Everything with linkage, in the order of first declaration. */
  readonly entities: readonly Entity[];
  readonly topLevelAsm: readonly string[];
}
