import type { IrFunction } from '../../ir/function.js';
import type { Target } from '../../targets/target.js';
import { writeData } from './data.js';
import { type AssemblyWriter, quote } from './writer.js';

const DEFAULT_PRIORITY = 65535;

export function writeHeader(writer: AssemblyWriter, target: Target): void {
  const { sourceFile, topLevelAsm } = writer.module;
  writer.line(`.file\t${quote(Buffer.from(sourceFile.replace(/.*\//, '')))}`);
  for (const directive of target.syntax.preamble) writer.line(directive);
  if (topLevelAsm.length === 0) return;
  // Not through `section`: the text may leave any section current.
  writer.line('.text');
  writer.verbatim(['#APP', ...topLevelAsm.map((text) => `\t${text}`), '#NO_APP'].join('\n'));
}

function writeInitializers(writer: AssemblyWriter, target: Target, owner: IrFunction): void {
  const { size, alignment } = target.layout.pointer;
  const { constructorPriority, destructorPriority } = owner.attributes;
  const arrays = { '.init_array': constructorPriority, '.fini_array': destructorPriority };
  for (const [array, priority] of Object.entries(arrays)) {
    if (priority === undefined) continue;
    const suffix = priority === DEFAULT_PRIORITY ? '' : `.${String(priority).padStart(5, '0')}`;
    writer.section(`.section\t${array}${suffix},"aw"`);
    writer.align(alignment);
    writer.line(`${target.syntax.dataDirectives[size]}\t${owner.name}`);
  }
}

/** All that follows the code. `referenced` holds the symbols that the output mentions. */
export function writeTrailer(
  writer: AssemblyWriter,
  target: Target,
  referenced: ReadonlySet<string>,
): void {
  const { module } = writer;
  for (const owner of module.functions.values()) writeInitializers(writer, target, owner);
  for (const object of module.data.values()) writeData(writer, target, object);
  for (const { name, target: original, isWeakReference } of module.aliases) {
    if (!isWeakReference) writer.binding(name);
    writer.line(`${isWeakReference ? '.weakref' : '.set'}\t${name},${original}`);
  }
  const aliases = new Set(module.aliases.map(({ name }) => name));
  for (const [name, { linkage, visibility }] of module.symbols) {
    if (!referenced.has(name) || module.defines(name) || aliases.has(name)) continue;
    if (linkage === 'weak') writer.line(`.weak\t${name}`);
    if (visibility) writer.line(`.${visibility}\t${name}`);
  }
  writer.section('.section\t.note.GNU-stack,"",@progbits');
}
