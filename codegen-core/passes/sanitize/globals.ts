/** Red zones around static objects, and the table in which the runtime reads of them. */
import { sectionOf } from '../../backend/output/data.js';
import { type DataObject, type IrModule, isAnonymousConstant } from '../../ir/module.js';
import { alignUp } from '../../ir/types.js';
import type { PassContext } from '../pass.js';
import { RED_ZONE } from './shadow.js';

const TABLE = '.LASAN.globals';

/** A number, or the address of a symbol. */
type Field = number | string;

export interface ProtectedGlobals {
  readonly table: string;
  readonly count: number;
  /** The symbols that follow a red zone of no other object, which the runtime does not poison. */
  readonly firsts: readonly string[];
}

/** The linker merges common symbols, and a program may walk a section of its own as an array. */
function canProtect({ name, section }: DataObject, module: IrModule): boolean {
  const { linkage, threadLocal } = module.symbols.get(name) ?? {};
  return !section && !threadLocal && linkage !== 'common';
}

function text(module: IrModule, content: string): string {
  return module.constantData(Buffer.from(`${content}\0`), 1);
}

/** Defines an object of words. */
function defineRecord({ module, target }: PassContext, name: string, fields: Field[]): string {
  const { size: word, alignment } = target.layout.pointer;
  const bytes = Buffer.alloc(fields.length * word);
  const relocations = fields.flatMap((field, index) => {
    const offset = index * word;
    if (typeof field === 'string') return { offset, size: word, symbol: field, addend: 0n };
    bytes.writeBigUInt64LE(BigInt(field), offset);
    return [];
  });
  module.declare(name, { linkage: 'internal' });
  module.defineData({ name, size: bytes.length, alignment, readOnly: false, bytes, relocations });
  return name;
}

/** A name for this very definition, though another module's may win the symbol. */
function ownName({ name }: DataObject, context: PassContext): string {
  const { module } = context;
  if (context.isFinal(name)) return name;
  const alias = `.LASAN.own.${name}`;
  module.declare(alias, { linkage: 'internal' });
  module.aliases.push({ name: alias, target: name });
  return alias;
}

/** A byte that all definitions of a symbol share, by which the runtime finds a second one. */
function defineIndicator({ name: symbol }: DataObject, module: IrModule): Field {
  const { linkage = 'external', visibility } = module.symbols.get(symbol) ?? {};
  if (linkage !== 'external') return 0;
  const name = `__odr_asan.${symbol}`;
  const bytes = new Uint8Array();
  module.declare(name, { linkage, visibility });
  module.defineData({ name, size: 1, alignment: 1, readOnly: false, bytes, relocations: [] });
  return name;
}

/** The runtime's `__asan_global_source_location`: the file, then two 32-bit numbers. */
function defineLocation({ name, declaration }: DataObject, context: PassContext): Field {
  if (!declaration?.location) return 0;
  const { file, line, column } = declaration.location;
  const fields = [text(context.module, file), line + column * 2 ** 32];
  return defineRecord(context, `.LASAN.location.${name}`, fields);
}

/** The runtime's `__asan_global`. */
function describe(object: DataObject, start: string, context: PassContext): Field[] {
  const { module } = context;
  const { name, size, declaration, redZones } = object;
  const hasDynamicInitializer = 0;
  return [
    start,
    size,
    size + redZones!.after,
    text(module, declaration?.name ?? (isAnonymousConstant(name) ? '<string literal>' : name)),
    text(module, module.sourceFile),
    hasDynamicInitializer,
    defineLocation(object, context),
    defineIndicator(object, module),
  ];
}

/** Gives nothing if there is no object to protect. */
export function protectGlobals(context: PassContext): ProtectedGlobals | undefined {
  const { module, target } = context;
  const sections = new Set<string>();
  const objects = [...module.data.values()]
    .filter((object) => canProtect(object, module))
    .map((object): DataObject => {
      const alignment = Math.max(object.alignment, RED_ZONE);
      const section = sectionOf(object, false, target);
      const before = sections.has(section) && alignment === RED_ZONE ? 0 : alignment;
      const after = alignUp(object.size + RED_ZONE, RED_ZONE) - object.size;
      sections.add(section);
      return { ...object, redZones: { before, after, alignment } };
    });
  if (objects.length === 0) return undefined;
  // They go last and together, so that the red zone after each is the one before the next.
  for (const object of objects) {
    module.data.delete(object.name);
    module.defineData(object);
  }
  const starts = objects.map((object) => ownName(object, context));
  const fields = objects.flatMap((object, index) => describe(object, starts[index], context));
  return {
    table: defineRecord(context, TABLE, fields),
    count: objects.length,
    firsts: starts.filter((_, index) => objects[index].redZones!.before > 0),
  };
}
