import { reject } from '../stops.js';
import type { AssemblySymbol, Expression, Location } from './object.js';

/** One unit's symbols. */
export class SymbolTable {
  private readonly byName = new Map<string, AssemblySymbol>();
  /** How often each numeric label, such as `1:`, has been defined. */
  private readonly definitionCounts = new Map<string, number>();

  all(): AssemblySymbol[] {
    return [...this.byName.values()];
  }

  find(name: string): AssemblySymbol | undefined {
    return this.byName.get(name);
  }

  get(written: string): AssemblySymbol {
    const name = written.startsWith('"') ? written.slice(1, -1) : written;
    let symbol = this.byName.get(name);
    if (!symbol) this.byName.set(name, (symbol = { name, binding: 'local' }));
    return symbol;
  }

  /** What `1b` or `1f` means at this point. */
  numeric(digits: string, isForward: boolean): AssemblySymbol {
    const instance = (this.definitionCounts.get(digits) ?? 0) + Number(isForward);
    if (instance === 0) reject(`no label '${digits}:' comes before '${digits}b'`);
    return this.get(`.L${digits}^${instance}`);
  }

  defineLabel(name: string, location: Location): void {
    const isNumeric = /^\d+$/.test(name);
    const symbol = isNumeric ? this.numeric(name, true) : this.get(name);
    if (symbol.value !== undefined) reject(`symbol '${name}' is already defined`);
    if (isNumeric) this.definitionCounts.set(name, (this.definitionCounts.get(name) ?? 0) + 1);
    symbol.value = location;
  }

  /** A symbol may be assigned again. Earlier uses keep the earlier value. */
  assign(name: string, value: Expression): void {
    const symbol = this.get(name);
    if (symbol.value === undefined) symbol.value = value;
    else this.byName.set(symbol.name, { ...symbol, value });
  }
}
