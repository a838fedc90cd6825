import { limits } from '../limits.js';
import type { Name, Token } from '../preprocessor/token.js';
import { Scopes } from '../semantics/scopes.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { type Entity, type FunctionEntity, Variable } from '../tree/entity.js';
import type { Expression } from '../tree/expression.js';
import type { Case, Goto, Guard, Label } from '../tree/statement.js';
import type { Type } from '../types/type.js';
import { Cursor } from './cursor.js';
import { storageKeywords, typeKeywords } from './keywords.js';
import { Pragmas } from './pragmas.js';

/** The function whose body is being parsed. */
export class OpenFunction {
  readonly statics: Variable[] = [];
  readonly labels = new Map<Name, Label>();
  /** Those that it declares with `__label__`. */
  readonly localLabels = new Set<Label>();
  /** The first use of each label, in case it is never defined. */
  readonly labelUses = new Map<Label, Token>();
  readonly gotos: Goto[] = [];
  /** `__func__` and its other spellings, once used. */
  readonly nameObjects = new Map<string, Variable>();
  /** Names already reported. */
  readonly undeclared = new Set<Name>();

  constructor(readonly entity: FunctionEntity) {}
}

export interface OpenSwitch {
  readonly type: Type;
  readonly guard: Guard | undefined;
  readonly cases: Case[];
  otherwise: Label | undefined;
}

/** What the statements around the current one offer to `break`, `continue` and `case`. */
export interface Enclosing {
  readonly end?: Label;
  readonly next?: Label;
  readonly switch?: OpenSwitch;
}

/**
 * The state of the one pass that parses and checks a unit. The grammar is in the functions of this
 * folder, which carry its names; they leave meaning to those of `semantics`.
 */
export class Parser extends Cursor implements Session {
  readonly target: Session['target'];
  readonly language: Session['language'];
  readonly types: Session['types'];
  readonly names: Session['names'];
  readonly sources: Session['sources'];
  readonly reporter: Session['reporter'];
  readonly scopes = new Scopes();
  readonly pragmaState = new Pragmas(this);
  /** Everything with linkage, whatever scope declared it. */
  readonly linked = new Map<Name, Entity>();
  /** What an unknown type name is taken for. Uses of such a thing are dropped in silence. */
  readonly unknownType: Type;
  function: OpenFunction | undefined = undefined;
  enclosing: Enclosing = {};
  guard: Guard | undefined = undefined;
  /** The name being declared at file scope, after which its compound literals are named. */
  owner = '';
  /** Assignments to the hidden lengths of arrays, until something takes them to evaluate. */
  readonly pendingLengths: Expression[] = [];
  /** Within what the language wants to be a constant expression. */
  needsConstant = false;
  depth = 0;
  private readonly symbolCounts = new Map<string, number>();

  constructor(session: Session, tokens: readonly Token[]) {
    super(session, tokens);
    this.target = session.target;
    this.language = session.language;
    this.types = session.types;
    this.names = session.names;
    this.sources = session.sources;
    this.reporter = session.reporter;
    this.unknownType = { ...session.types.int };
  }

  /** Every recursive production goes through this, so that the limit comes before the stack's. */
  nested<Result>(parse: (parser: this) => Result): Result {
    this.checkNesting(++this.depth);
    const result = parse(this);
    this.depth--;
    return result;
  }

  checkNesting(depth: number): void {
    if (depth <= limits.nesting) return;
    this.reporter.sorry(this.at, `nesting more than ${limits.nesting} levels deep`);
  }

  inConstantContext(parse: (parser: this) => Expression): Expression {
    const { needsConstant } = this;
    this.needsConstant = true;
    try {
      return parse(this);
    } finally {
      this.needsConstant = needsConstant;
    }
  }

  isTypedefName({ kind, name }: Token): boolean {
    return kind === 'identifier' && this.scopes.ordinary.find(name!)?.kind === 'typedef';
  }

  startsTypeName(token: Token): boolean {
    return token.name !== undefined && (typeKeywords.has(token.kind) || this.isTypedefName(token));
  }

  startsSpecifiers(token: Token): boolean {
    return this.startsTypeName(token) || storageKeywords.has(token.kind);
  }

  /** An undeclared identifier where nothing but a type makes sense. */
  isAtUnknownTypeName(): boolean {
    if (!this.is('identifier')) return false;
    const { kind } = this.peek();
    return (kind === 'identifier' || kind === '*') && !this.scopes.ordinary.find(this.token.name!);
  }

  /** Also gives the lengths of the variable-length arrays that were parsed. */
  withLengths<Result>(parse: (parser: this) => Result): [Result, Expression[]] {
    const mark = this.pendingLengths.length;
    const result = parse(this);
    return [result, this.pendingLengths.splice(mark)];
  }

  temporary(type: Type, at: Position): Variable {
    return new Variable('', type, at, 'none');
  }

  staticLiteral(type: Type, stem: string, at: Position): Variable {
    const variable = this.temporary(type, at);
    variable.storage = 'static';
    variable.isLiteral = true;
    variable.symbol = this.localSymbol(stem);
    return variable;
  }

  /** A symbol for something local. Only the function or object around it bears on the name. */
  localSymbol(name: string): string {
    const around = this.function?.entity;
    const stem = `${around?.linkage === 'none' ? around.symbol : (around?.name ?? this.owner)}.${name}`;
    const count = this.symbolCounts.get(stem) ?? 0;
    this.symbolCounts.set(stem, count + 1);
    return count === 0 ? stem : `${stem}.${count}`;
  }
}
