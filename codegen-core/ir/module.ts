import { createHash } from 'node:crypto';
import type { IrFunction } from './function.js';
import type { SourceLocation } from './types.js';

/** A symbol that the module does not describe is external, with default visibility. */
export interface SymbolAttributes {
  readonly linkage: 'internal' | 'external' | 'weak' | 'common';
  readonly visibility?: 'hidden' | 'protected' | 'internal';
  readonly threadLocal?: boolean;
  /** Keep it though nothing refers to it. */
  readonly used?: boolean;
}

/** `symbol + addend - minus`, stored at `offset`. */
export interface Relocation {
  readonly offset: number;
  readonly size: number;
  readonly symbol: string;
  readonly addend: bigint;
  /** For the difference of two labels. */
  readonly minus?: string;
}

export interface DataObject {
  readonly name: string;
  readonly size: number;
  readonly alignment: number;
  /** Nothing writes it, so a load from it may be folded: never set for a volatile object. */
  readonly readOnly: boolean;
  /** Zeros follow, up to `size`. */
  readonly bytes: Uint8Array;
  /** By rising offset. */
  readonly relocations: readonly Relocation[];
  readonly section?: string;
  /** The variable as the source names it. */
  readonly declaration?: { readonly name: string; readonly location?: SourceLocation };
  readonly redZones?: RedZones;
}

/** The bytes that a sanitizer keeps free around an object, and the alignment that it needs. */
export interface RedZones {
  readonly before: number;
  readonly after: number;
  readonly alignment: number;
}

export interface Alias {
  readonly name: string;
  readonly target: string;
  /** The `weakref` attribute. */
  readonly isWeakReference?: boolean;
}

const CONSTANT_PREFIX = '.LC.';

/** Whether `IrModule.constantData` made this name. */
export function isAnonymousConstant(name: string): boolean {
  return name.startsWith(CONSTANT_PREFIX);
}

/** One translation unit. Everything refers to symbols by their assembler names. */
export class IrModule {
  readonly sourceFile: string;
  readonly symbols = new Map<string, SymbolAttributes>();
  readonly functions = new Map<string, IrFunction>();
  readonly data = new Map<string, DataObject>();
  readonly aliases: Alias[] = [];
  readonly topLevelAsm: string[] = [];

  constructor(sourceFile: string) {
    this.sourceFile = sourceFile;
  }

  /** Describes a symbol, defined here or not. The last description counts. */
  declare(name: string, attributes: SymbolAttributes): void {
    this.symbols.set(name, attributes);
  }

  defineData(object: DataObject): void {
    this.data.set(object.name, object);
  }

  /** A string literal or other nameless constant. Its content names it, so edits move no name. */
  constantData(bytes: Uint8Array, alignment: number): string {
    const digest = createHash('sha1').update(`${alignment}:`).update(bytes).digest('hex');
    const name = CONSTANT_PREFIX + digest.slice(0, 12);
    if (this.data.has(name)) return name;
    this.declare(name, { linkage: 'internal' });
    const size = bytes.length;
    this.defineData({ name, size, alignment, readOnly: true, bytes, relocations: [] });
    return name;
  }

  /** A symbol for a place in a function. The output defines it even if no block bears it. */
  newLabel(owner: IrFunction): string {
    const label = `.L${owner.name}.label${owner.labels.length}`;
    owner.labels.push(label);
    this.declare(label, { linkage: 'internal' });
    return label;
  }

  defines(name: string): boolean {
    const body = this.functions.get(name);
    if (body) return !body.attributes.inlineOnly;
    return this.data.has(name) || this.aliases.some((a) => a.name === name && !a.isWeakReference);
  }

  /** Whether the definition here is the one that the program uses. */
  isFinal(name: string, isLibrary: boolean): boolean {
    const { linkage = 'external', visibility } = this.symbols.get(name) ?? {};
    if (linkage !== 'external') return linkage === 'internal';
    return !isLibrary || visibility !== undefined;
  }

  /** Whether the symbol is sure to be in the executable or library that this module goes into. */
  isLocal(name: string, isLibrary: boolean): boolean {
    if (this.aliases.some((alias) => alias.name === name && alias.isWeakReference)) return false;
    const { linkage = 'external', visibility } = this.symbols.get(name) ?? {};
    if (linkage === 'internal') return true;
    if (!this.defines(name)) return visibility !== undefined && linkage !== 'weak';
    return visibility !== undefined || (!isLibrary && linkage !== 'common');
  }

  linkageOf(name: string): SymbolAttributes['linkage'] {
    return this.symbols.get(name)?.linkage ?? 'external';
  }
}
