import { type DataObject, isAnonymousConstant, type Relocation } from '../../ir/module.js';
import type { Target } from '../../targets/target.js';
import { type AssemblyWriter, quote } from './writer.js';

/** The most bytes of text on a line, so that a changed line of a long string is easy to read. */
const TEXT_LINE = 64;
/** Zeros for this many bytes or more become one `.zero`. */
const ZERO_RUN = 16;

export function sectionOf(object: DataObject, isThreadLocal: boolean, target: Target): string {
  const { section, readOnly, relocations, bytes } = object;
  const isZero = relocations.length === 0 && bytes.every((byte) => byte === 0);
  const isRelocated =
    target.positionIndependence !== 'none' && relocations.some(({ minus }) => !minus);
  if (section) return `.section\t${section},"a${readOnly && !isRelocated ? '' : 'w'}"`;
  if (isThreadLocal)
    return `.section\t${isZero ? '.tbss,"awT",@nobits' : '.tdata,"awT",@progbits'}`;
  if (readOnly) return `.section\t${isRelocated ? '.data.rel.ro,"aw"' : '.rodata'}`;
  return isZero ? '.bss' : '.data';
}

/** Whether the bytes are text and then only zeros. Gives the length of the text. */
function textLength(bytes: Uint8Array): number | undefined {
  const length = bytes.findLastIndex((byte) => byte !== 0) + 1;
  const isText = (byte: number): boolean => byte >= 32 || (byte >= 7 && byte <= 13) || byte === 27;
  return length > 0 && bytes.subarray(0, length).every(isText) ? length : undefined;
}

class DataWriter {
  private readonly writer: AssemblyWriter;
  private readonly directives: Readonly<Record<number, string>>;
  private readonly object: DataObject;

  constructor(writer: AssemblyWriter, target: Target, object: DataObject) {
    this.writer = writer;
    this.directives = target.syntax.dataDirectives;
    this.object = object;
  }

  write(): void {
    const { bytes, size, relocations, alignment } = this.object;
    const length = alignment === 1 && relocations.length === 0 ? textLength(bytes) : undefined;
    if (length !== undefined) return this.text(length);
    let offset = 0;
    for (const relocation of relocations) {
      this.numbers(offset, relocation.offset);
      this.relocation(relocation);
      offset = relocation.offset + relocation.size;
    }
    this.numbers(offset, size);
  }

  private text(length: number): void {
    const { bytes, size } = this.object;
    for (let start = 0; start < length; start += TEXT_LINE) {
      const end = Math.min(start + TEXT_LINE, length);
      const directive = end === length && size > length ? '.string' : '.ascii';
      this.writer.line(`${directive}\t${quote(bytes.subarray(start, end))}`);
    }
    if (size > length + 1) this.writer.line(`.zero\t${size - length - 1}`);
  }

  /** The alignment is the best guess at the size of the elements. */
  private numbers(start: number, end: number): void {
    const { bytes, alignment } = this.object;
    for (let offset = start; offset < end;) {
      let unit = Math.min(alignment, 8);
      while (offset % unit !== 0 || offset + unit > end) unit /= 2;
      let zeroEnd = offset;
      while (zeroEnd < end && bytes[zeroEnd] === 0) zeroEnd++;
      zeroEnd = zeroEnd >= Math.min(end, bytes.length) ? end : zeroEnd - (zeroEnd % unit);
      if (zeroEnd === end || zeroEnd - offset >= ZERO_RUN) {
        this.writer.line(`.zero\t${zeroEnd - offset}`);
        offset = zeroEnd;
        continue;
      }
      let value = 0n;
      for (let index = unit - 1; index >= 0; index--) {
        value = (value << 8n) | BigInt(bytes[offset + index] ?? 0);
      }
      this.writer.line(`${this.directives[unit]}\t${BigInt.asIntN(unit * 8, value)}`);
      offset += unit;
    }
  }

  private relocation({ size, symbol, addend, minus }: Relocation): void {
    const offset = addend === 0n ? '' : `${addend > 0n ? '+' : ''}${addend}`;
    this.writer.line(`${this.directives[size]}\t${symbol}${minus ? `-${minus}` : ''}${offset}`);
  }
}

export function writeData(writer: AssemblyWriter, target: Target, object: DataObject): void {
  const { name, size, alignment, redZones } = object;
  const { linkage, threadLocal = false } = writer.module.symbols.get(name) ?? {};
  if (linkage === 'common') {
    writer.binding(name);
    writer.line(`.comm\t${name},${size},${alignment}`);
    return;
  }
  writer.section(sectionOf(object, threadLocal, target));
  writer.binding(name);
  writer.align(redZones?.alignment ?? alignment);
  if (redZones?.before) writer.line(`.zero\t${redZones.before}`);
  if (!isAnonymousConstant(name)) {
    writer.line(`.type\t${name}, @object`);
    writer.line(`.size\t${name}, ${size}`);
  }
  writer.label(name);
  new DataWriter(writer, target, object).write();
  if (redZones) writer.line(`.zero\t${redZones.after}`);
}
