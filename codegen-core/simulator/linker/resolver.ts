import {
  addressOf,
  type AssemblySymbol,
  type Expression,
  type ObjectFile,
} from '../assembler/object.js';
import { Section } from '../assembler/section.js';
import { reject } from '../stops.js';
import { importArea, type Range } from './image.js';

/** Whether the C library answers for a symbol that no unit defines. */
export type IsImportable = (name: string, isWeak: boolean) => boolean;

const longestAliasChain = 2000;

/** A definition beats a common symbol, which beats a weak definition. */
function strength({ binding, value }: AssemblySymbol): number {
  return value === undefined ? 1 : binding === 'weak' ? 0 : 2;
}

/** Gives symbols and expressions their values, once the sections have addresses. */
export class Resolver {
  readonly imports = new Map<string, number>();
  readonly commons = new Section('.bss');
  /** Where the sections of each name lie, for `__start_name` and `__stop_name`. */
  readonly sectionRanges = new Map<string, Range>();
  private readonly globals = new Map<string, AssemblySymbol>();

  constructor(
    objects: readonly ObjectFile[],
    private readonly isImportable: IsImportable,
  ) {
    for (const { name, symbols } of objects) {
      for (const symbol of symbols) {
        const isDefined = symbol.value !== undefined || symbol.common !== undefined;
        if (symbol.binding !== 'local' && isDefined) this.offer(symbol, name);
      }
    }
    for (const symbol of this.globals.values()) {
      if (symbol.value !== undefined) continue;
      const { size, alignment } = symbol.common!;
      this.commons.align({ kind: 'alignment', boundary: alignment, most: Infinity });
      symbol.value = this.commons.here();
      this.commons.fill(size, 0);
    }
  }

  global(name: string): number | undefined {
    const value = this.globals.get(name)?.value;
    return value === undefined ? undefined : Number(this.evaluate(value));
  }

  evaluate(expression: Expression, depth = 0): bigint {
    if (typeof expression === 'bigint') return expression;
    if (expression.kind === 'location') return BigInt(addressOf(expression));
    if (expression.kind === 'operation') {
      const { apply, left, right } = expression;
      return apply(this.evaluate(left, depth + 1), this.evaluate(right, depth + 1));
    }
    const { symbol } = expression;
    if (depth > longestAliasChain) reject(`'${symbol.name}' is defined by itself`);
    const isOwn = symbol.binding === 'local' && symbol.value !== undefined;
    const value = isOwn ? symbol.value : this.globals.get(symbol.name)?.value;
    return value === undefined ? BigInt(this.external(symbol)) : this.evaluate(value, depth + 1);
  }

  private offer(symbol: AssemblySymbol, unit: string): void {
    const rival = this.globals.get(symbol.name);
    if (rival && strength(rival) === 2 && strength(symbol) === 2) {
      reject(`${unit}: multiple definition of '${symbol.name}'`);
    }
    if (rival?.common && symbol.common) {
      const size = Math.max(rival.common.size, symbol.common.size);
      rival.common = { size, alignment: Math.max(rival.common.alignment, symbol.common.alignment) };
    } else if (!rival || strength(symbol) > strength(rival)) {
      this.globals.set(symbol.name, symbol);
    }
  }

  private external({ name, binding }: AssemblySymbol): number {
    const known = this.imports.get(name);
    if (known !== undefined) return known;
    const [, bound, section] = /^__(start|stop)_(\w+)$/.exec(name) ?? [];
    const range = this.sectionRanges.get(section);
    if (range) return bound === 'start' ? range.start : range.end;
    if (!this.isImportable(name, binding === 'weak')) {
      return binding === 'weak' ? 0 : reject(`undefined reference to '${name}'`);
    }
    const address = importArea.start + this.imports.size * importArea.cellSize;
    if (address >= importArea.end) reject('too many undefined references');
    this.imports.set(name, address);
    return address;
  }
}
