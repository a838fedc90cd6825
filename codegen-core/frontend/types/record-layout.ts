/** Where members lie: the System V rules, which every target here follows. */
import { alignUp } from '../../ir/types.js';
import type { TypeLayout } from '../../targets/layout.js';
import type { Name } from '../preprocessor/token.js';
import { alignmentOf, qualifiersWithin, sizeOf } from './properties.js';
import type { Member, RecordDefinition, Type } from './type.js';

export interface DeclaredMember {
  readonly name: Name | undefined;
  readonly type: Type;
  /** Of a bit-field. */
  readonly width: number | undefined;
  readonly isPacked: boolean;
  /** What its own attributes ask for, or 0. */
  readonly alignment: number;
}

export interface RecordOptions {
  readonly isPacked: boolean;
  /** What the record's attributes ask for, or 0. */
  readonly alignment: number;
  /** From `#pragma pack`, or infinite. */
  readonly maximumAlignment: number;
}

interface Placed {
  readonly member: DeclaredMember;
  /** In bits. A bigint, since a large structure has more bits than a number can count. */
  readonly start: bigint;
  readonly alignment: number;
}

function roundUp(bits: bigint, alignment: number): bigint {
  const unit = BigInt(alignment * 8);
  return ((bits + unit - 1n) / unit) * unit;
}

function place(member: DeclaredMember, free: bigint, options: RecordOptions): Placed {
  const { type, width } = member;
  const isPacked = member.isPacked || options.isPacked;
  const natural = alignmentOf(type);
  if (width === 0) return { member, start: roundUp(free, natural), alignment: natural };
  const wanted = Math.max(isPacked ? 1 : natural, member.alignment);
  const alignment = Math.min(wanted, options.maximumAlignment);
  if (width === undefined) return { member, start: roundUp(free, alignment), alignment };
  const start = member.alignment ? roundUp(free, Math.min(member.alignment, alignment)) : free;
  // A bit-field may not straddle more units of its type's alignment than the type itself does.
  const straddles = Number(start % BigInt(natural * 8)) + width > sizeOf(type) * 8;
  if (options.maximumAlignment !== Infinity) {
    // Under `#pragma pack`, gcc lets even a packed bit-field align its record.
    return {
      member,
      start,
      alignment: Math.max(alignment, Math.min(natural, options.maximumAlignment)),
    };
  }
  return { member, start: straddles && !isPacked ? roundUp(start, natural) : start, alignment };
}

/**
 * Chooses the accesses for a bit-field: as few as possible, aligned, and within `[low, high)`, the
 * bytes that no other memory location shares (C17 3.14).
 */
function bitFieldMember(placed: Placed, low: number, high: number, largest: number): Member {
  const { name, type, width = 0 } = placed.member;
  const first = Number(placed.start / 8n);
  const end = Number(roundUp(placed.start + BigInt(width), 1) / 8n);
  let best = { unitSize: 1, offset: first, count: end - first };
  for (let unitSize = 2; unitSize <= largest; unitSize *= 2) {
    const offset = first - (first % unitSize);
    const count = (alignUp(end, unitSize) - offset) / unitSize;
    const fits = offset >= low && offset + count * unitSize <= high;
    if (fits && count < best.count) best = { unitSize, offset, count };
  }
  const { unitSize, offset } = best;
  const shift = Number(placed.start - BigInt(offset) * 8n);
  return { name, type, offset, alignment: unitSize, bitField: { shift, width, unitSize } };
}

function membersOf(record: RecordDefinition, all: readonly Placed[], wordSize: number): Member[] {
  const isUnion = record.keyword === 'union';
  const largest = Math.min(record.alignment, wordSize);
  const members: Member[] = [];
  let low = 0;
  let run: Placed[] = [];
  const endRun = (high: number): void => {
    for (const placed of run) members.push(bitFieldMember(placed, low, high, largest));
    run = [];
  };
  for (const placed of all) {
    const { name, type, width } = placed.member;
    if (width) {
      run.push(placed);
      continue;
    }
    const offset = Number(placed.start / 8n);
    endRun(isUnion ? record.size : offset);
    if (!isUnion) low = offset + (width === 0 ? 0 : sizeOf(type));
    if (width === 0) continue;
    members.push({ name, type, offset, alignment: placed.alignment, bitField: undefined });
  }
  endRun(record.size);
  return members;
}

/** Gives the record its members, size and alignment. Bit-fields of width zero leave no member. */
export function layOutRecord(
  record: RecordDefinition,
  declared: readonly DeclaredMember[],
  options: RecordOptions,
  layout: TypeLayout,
): void {
  let end = 0n;
  record.alignment = Math.max(options.alignment, 1);
  const all = declared.map((member) => {
    const placed = place(member, record.keyword === 'union' ? 0n : end, options);
    const { name, width, type } = member;
    const after = placed.start + (width === undefined ? BigInt(sizeOf(type)) * 8n : BigInt(width));
    if (after > end) end = after;
    record.memberQualifiers |= qualifiersWithin(type);
    if (name || width === undefined || layout.unnamedBitFieldsAlign) {
      record.alignment = Math.max(record.alignment, placed.alignment);
    }
    return placed;
  });
  record.size = Number(roundUp(end, record.alignment) / 8n);
  record.members = membersOf(record, all, layout.pointer.size);
  record.state = 'complete';
}
