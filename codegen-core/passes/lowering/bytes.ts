/** Moves runs of bytes between memory and integers. */
import type { AccessOptions, Emitter } from '../../ir/emitter.js';
import type { Value } from '../../ir/instruction.js';
import {
  alignmentAt,
  integerOfSize,
  isFloat,
  type MemoryType,
  sizeOf,
  type ValueType,
  valueTypeOf,
} from '../../ir/types.js';

export interface Chunk {
  readonly offset: number;
  readonly type: MemoryType;
}

/** Covers `size` bytes with integers of at most `widest`, each aligned within the run. */
export function chunksOf(size: number, widest: number): Chunk[] {
  const chunks: Chunk[] = [];
  for (let offset = 0, unit = widest; offset < size; offset += unit) {
    while (offset + unit > size) unit /= 2;
    chunks.push({ offset, type: integerOfSize(unit) });
  }
  return chunks;
}

function asInteger(emitter: Emitter, value: Value): Value {
  if (!isFloat(value.type)) return value;
  return emitter.convert('bitcast', integerOfSize(sizeOf(value.type)) as ValueType, value);
}

/** The value of `type` whose bits are the low ones of `value`. */
export function reinterpret(emitter: Emitter, value: Value, type: ValueType): Value {
  if (value.type === type) return value;
  const integer = integerOfSize(sizeOf(type)) as ValueType;
  const bits = emitter.resize(asInteger(emitter, value), integer, true);
  return isFloat(type) ? emitter.convert('bitcast', type, bits) : bits;
}

/** What a load of `type` would give, from an `i32` whose other bits are anything. */
export function extendNarrow(
  emitter: Emitter,
  value: Value,
  type: MemoryType,
  signed: boolean,
): Value {
  if (type === 'i8') return emitter.unary(signed ? 'sext8' : 'zext8', value);
  return type === 'i16' ? emitter.unary(signed ? 'sext16' : 'zext16', value) : value;
}

/** Joins parts, each zero-extended if it is narrow, into the value that their bytes make. */
export function joinBytes(
  emitter: Emitter,
  type: MemoryType,
  parts: readonly { readonly offset: number; readonly value: Value }[],
): Value {
  const integer = valueTypeOf(integerOfSize(sizeOf(type)));
  const joined = parts
    .map(({ offset, value }) => {
      const bits = emitter.resize(asInteger(emitter, value), integer, false);
      return offset === 0 ? bits : emitter.immediate('shl', bits, offset * 8);
    })
    .reduce((left, right) => emitter.binary('or', left, right));
  return reinterpret(emitter, joined, valueTypeOf(type));
}

/** The part of a value at a byte offset. A narrow part has further bits above it. */
export function extractBytes(emitter: Emitter, value: Value, { offset, type }: Chunk): Value {
  const low =
    offset === 0 ? value : emitter.immediate('shr', asInteger(emitter, value), offset * 8);
  return reinterpret(emitter, low, valueTypeOf(type));
}

function optionsAt(options: AccessOptions, { offset, type }: Chunk): AccessOptions {
  const alignment = Math.min(alignmentAt(options.alignment ?? 1, offset), sizeOf(type));
  return { ...options, signed: false, alignment };
}

export function loadChunks(
  emitter: Emitter,
  type: MemoryType,
  address: Value,
  chunks: readonly Chunk[],
  options: AccessOptions,
): Value {
  const parts = chunks.map((chunk) => {
    const place = emitter.offset(address, chunk.offset);
    return { ...chunk, value: emitter.load(chunk.type, place, optionsAt(options, chunk)) };
  });
  return joinBytes(emitter, type, parts);
}

export function storeChunks(
  emitter: Emitter,
  address: Value,
  value: Value,
  chunks: readonly Chunk[],
  options: AccessOptions,
): void {
  for (const chunk of chunks) {
    const part = extractBytes(emitter, value, chunk);
    emitter.store(
      chunk.type,
      emitter.offset(address, chunk.offset),
      part,
      optionsAt(options, chunk),
    );
  }
}
