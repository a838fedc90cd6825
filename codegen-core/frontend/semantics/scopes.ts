import type { Name } from '../preprocessor/token.js';
import type { Position } from '../source/source-map.js';
import type { Entity } from '../tree/entity.js';
import type { Constant } from '../tree/expression.js';
import type { Label } from '../tree/statement.js';
import type { IntegerType, RecordType, Type } from '../types/type.js';

export interface Typedef {
  readonly kind: 'typedef';
  readonly type: Type;
  /** It was written with `signed`, which matters to a bit-field under `-funsigned-bitfields`. */
  readonly saysSigned: boolean;
  readonly at: Position;
}

export interface Enumerator {
  readonly kind: 'enumerator';
  value: Constant;
  readonly at: Position;
}

/** What an ordinary identifier can denote. */
export type Meaning = Entity | Typedef | Enumerator;

interface Binding<Value> {
  readonly name: Name;
  readonly value: Value;
  readonly depth: number;
  readonly hidden: Binding<Value> | undefined;
}

/** One of C's name spaces. A lookup costs the same however deep the scopes nest. */
class NameSpace<Value> {
  private readonly visible = new Map<Name, Binding<Value> | undefined>();
  private readonly stack: Binding<Value>[] = [];

  constructor(private readonly scopes: { readonly depth: number }) {}

  find(name: Name): Value | undefined {
    return this.visible.get(name)?.value;
  }

  /** Only in the innermost scope. */
  findHere(name: Name): Value | undefined {
    const binding = this.visible.get(name);
    return binding?.depth === this.scopes.depth ? binding.value : undefined;
  }

  bind(name: Name, value: Value): void {
    const binding = { name, value, depth: this.scopes.depth, hidden: this.visible.get(name) };
    this.visible.set(name, binding);
    this.stack.push(binding);
  }

  /** What all open scopes but the file's have declared, also if it is hidden. */
  local(): Value[] {
    return this.stack
      .slice(this.stack.findLastIndex(({ depth }) => depth === 0) + 1)
      .map(({ value }) => value);
  }

  /** What the innermost scope has declared so far. */
  here(): Binding<Value>[] {
    return this.stack.slice(this.stack.findLastIndex(({ depth }) => depth < this.scopes.depth) + 1);
  }

  forgetClosed(): void {
    const { stack } = this;
    while (stack.length > 0 && stack[stack.length - 1].depth > this.scopes.depth) {
      const { name, hidden } = stack.pop()!;
      this.visible.set(name, hidden);
    }
  }
}

export class Scopes {
  /** 0 at file scope. */
  depth = 0;
  readonly ordinary = new NameSpace<Meaning>(this);
  readonly tags = new NameSpace<RecordType | IntegerType>(this);
  /** Those declared with `__label__`. */
  readonly localLabels = new NameSpace<Label>(this);

  enter(): void {
    this.depth++;
  }

  leave(depth = this.depth - 1): void {
    this.depth = depth;
    this.ordinary.forgetClosed();
    this.tags.forgetClosed();
    this.localLabels.forgetClosed();
  }

  /** Leaves a parameter list. The result declares its names again, in the function's body. */
  suspend(): () => void {
    const [ordinary, tags] = [this.ordinary.here(), this.tags.here()];
    this.leave();
    return () => {
      for (const { name, value } of ordinary) this.ordinary.bind(name, value);
      for (const { name, value } of tags) this.tags.bind(name, value);
    };
  }
}
