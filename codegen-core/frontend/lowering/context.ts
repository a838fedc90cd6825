import type { Builder } from '../../ir/builder.js';
import type { Block } from '../../ir/function.js';
import type { Value } from '../../ir/instruction.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { requestedAlignment } from '../tree/attribute.js';
import type { FunctionEntity, Variable } from '../tree/entity.js';
import type { Binding } from '../tree/expression.js';
import type { Label } from '../tree/statement.js';
import { alignmentOf, hasVariableSize, sizeOf } from '../types/properties.js';
import type { Type } from '../types/type.js';
import type { Symbols } from './symbols.js';

/** What the function being lowered may assume, by the flags and its `optimize` attribute. */
export interface Assumptions {
  readonly wrapping: boolean;
  readonly strictAliasing: boolean;
}

export function alignmentOfVariable({ type, attributes }: Variable): number {
  return Math.max(alignmentOf(type), requestedAlignment(attributes));
}

/** A cast keeps a vector's address, so its value is fully aligned whatever a typedef says. */
export function alignmentOfValue(type: Type): number {
  return alignmentOf(type.kind === 'vector' ? { ...type, declaredAlignment: 0 } : type);
}

/**
 * The state of lowering one function. The value of a structure, union, complex number or vector is
 * its address. An integer narrower than its IR type is always extended, as its sign requires.
 */
export class Lowering {
  readonly bindings = new Map<Binding, Value>();
  /** Of the statement at hand. */
  at: Position = 0;
  private readonly addresses = new Map<Variable, Value>();
  private readonly addressed = new Set<Label>();
  private readonly blocks = new Map<Label, Block>();

  constructor(
    readonly session: Session,
    readonly symbols: Symbols,
    readonly entity: FunctionEntity,
    readonly builder: Builder,
    readonly assumptions: Assumptions,
  ) {}

  moveTo(at: Position): void {
    this.at = at;
    this.builder.location = this.session.sources.locate(at);
  }

  sorry(construct: string): never {
    return this.session.reporter.sorry(this.at, construct);
  }

  temporary(type: Type, alignment = alignmentOfValue(type), name = ''): Value {
    if (hasVariableSize(type)) this.sorry('a copy of a structure of variable size');
    return this.builder.slot(sizeOf(type), alignment, name);
  }

  /** An automatic variable gets its slot when it is first needed. */
  addressOf(variable: Variable): Value {
    if (variable.isStatic) return this.builder.address(this.symbols.use(variable));
    let address = this.addresses.get(variable);
    if (!address) {
      address = this.temporary(variable.type, alignmentOfVariable(variable), variable.name);
      if (this.session.language.sanitizer)
        address.slot.line = this.session.sources.locate(variable.at).line;
      this.addresses.set(variable, address);
    }
    return address;
  }

  /** Gives a variable memory that is there already. */
  settle(variable: Variable, address: Value): void {
    this.addresses.set(variable, address);
  }

  blockOf(label: Label): Block {
    let block = this.blocks.get(label);
    if (!block) this.blocks.set(label, (block = this.builder.newBlock()));
    return block;
  }

  labelSymbol(label: Label): string {
    this.addressed.add(label);
    return this.builder.labelSymbol(this.blockOf(label));
  }

  finish(): void {
    const { builder } = this;
    if (builder.fallsThrough) builder.return();
    // Such a label was in an operand that is never evaluated, so nothing may go there.
    for (const block of [...this.addressed].map((label) => this.blockOf(label))) {
      if (block.instructions.length > 0) continue;
      builder.startBlock(block);
      builder.trap();
    }
    builder.finish();
  }
}
