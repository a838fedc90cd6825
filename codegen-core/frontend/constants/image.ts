import { limits } from '../limits.js';
import type { Reporter } from '../source/reporter.js';
import type { Image, LinkConstant } from '../tree/entity.js';
import type { Expression, Initializer, InitializerElement } from '../tree/expression.js';
import { isNumberLike, sizeOf } from '../types/properties.js';
import type { BitField } from '../types/type.js';
import { constantStorage, evaluate } from './evaluate.js';

/** The offset just past an element. */
export function endOf({ offset, type, bitField }: InitializerElement): number {
  return offset + (bitField ? Math.ceil((bitField.shift + bitField.width) / 8) : sizeOf(type));
}

/** Lays constants out in memory. Each method returns whether its value was one. */
class ImageWriter {
  readonly addresses = new Map<number, LinkConstant & { size: number }>();
  readonly bytes: Uint8Array;

  constructor(length: number) {
    this.bytes = new Uint8Array(length);
  }

  element({ offset, type, bitField, value }: InitializerElement, base = 0): boolean {
    if (bitField && value) return this.bitField(base + offset, bitField, value);
    this.clear(base + offset, sizeOf(type));
    return !value || this.value(base + offset, sizeOf(type), value);
  }

  private clear(offset: number, size: number): void {
    const end = Math.min(offset + size, this.bytes.length);
    this.bytes.fill(0, offset, end);
    if (this.addresses.size === 0) return;
    for (let start = offset; start < end; start++) this.addresses.delete(start);
  }

  private value(offset: number, size: number, value: Expression): boolean {
    if (value.kind === 'literal') return value.initializer.every((e) => this.element(e, offset));
    if (isNumberLike(value.type)) return this.scalar(offset, size, evaluate(value));
    if (value.kind === 'convert') return this.value(offset, size, value.operand);
    if (value.kind === 'compose') {
      const step = size / value.parts.length;
      return value.parts.every((part, index) => this.value(offset + index * step, step, part));
    }
    const storage = constantStorage(value);
    if (storage) this.copy(offset, Math.min(size, sizeOf(value.type)), storage);
    return storage !== undefined;
  }

  private scalar(offset: number, size: number, constant: LinkConstant | undefined): boolean {
    if (!constant) return false;
    if (constant.anchor) this.addresses.set(offset, { ...constant, size });
    let rest = constant.anchor ? 0n : BigInt.asUintN(size * 8, constant.value);
    for (let index = offset; rest !== 0n; rest >>= 8n) this.bytes[index++] = Number(rest & 0xffn);
    return true;
  }

  private bitField(offset: number, { shift, width }: BitField, value: Expression): boolean {
    const constant = evaluate(value);
    if (!constant || constant.anchor) return false;
    let mask = BigInt.asUintN(width, -1n) << BigInt(shift);
    let bits = (constant.value << BigInt(shift)) & mask;
    for (let index = offset; mask !== 0n; index++, mask >>= 8n, bits >>= 8n) {
      this.bytes[index] = (this.bytes[index] & ~Number(mask & 0xffn)) | Number(bits & 0xffn);
    }
    return true;
  }

  private copy(
    to: number,
    size: number,
    { image, offset }: { image: Image; offset: number },
  ): void {
    this.bytes.set(image.bytes.subarray(offset, offset + size), to);
    for (const [start, address] of image.addresses) {
      if (start >= offset && start < offset + size)
        this.addresses.set(to + start - offset, address);
    }
  }
}

function extentOf(initializer: Initializer): number {
  return initializer.reduce((most, each) => (each.value ? Math.max(most, endOf(each)) : most), 0);
}

/** The elements that are plain numbers as bytes, and the others, which must be stored after. */
export function splitConstants(initializer: Initializer): { bytes: Uint8Array; rest: Initializer } {
  const writer = new ImageWriter(extentOf(initializer));
  const firstOther = initializer.findIndex(
    (element) =>
      !/^(?:constant|string)$/.test(element.value?.kind ?? '') || !writer.element(element),
  );
  return { bytes: writer.bytes, rest: firstOther < 0 ? [] : initializer.slice(firstOther) };
}

/** The value of a static object. An initialized flexible array member makes it exceed `size`. */
export function imageOf(reporter: Reporter, size: number, initializer: Initializer): Image {
  const extent = extentOf(initializer);
  if (extent > limits.initializedBytes) {
    reporter.sorry(initializer[0].at, `an initializer of over ${limits.initializedBytes} bytes`);
  }
  const writer = new ImageWriter(extent);
  let refused: Expression | undefined;
  for (const element of initializer) {
    if (writer.element(element) || element.value === refused) continue;
    refused = element.value;
    reporter.error(element.at, 'initializer element is not constant');
  }
  return { size: Math.max(size, extent), bytes: writer.bytes, addresses: writer.addresses };
}
