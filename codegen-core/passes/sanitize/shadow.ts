/**
 * AddressSanitizer's shadow memory has a byte for each granule: 0 if all of it may be accessed, 1
 * to 7 if only so many bytes at its start may, and else a code for why none may.
 */
import type { Emitter } from '../../ir/emitter.js';
import type { Value } from '../../ir/instruction.js';
import { constantIn } from '../simplify/rule.js';
import type { Sanitizer } from './sanitizer.js';

const GRANULE_BITS = 3n;
export const GRANULE = 8;

/** Objects start at multiples of this and red zones end at them, so shadow is written in words. */
export const RED_ZONE = 32;

export const POISON = {
  stackLeft: 0xf1,
  stackMiddle: 0xf2,
  stackRight: 0xf3,
  afterScope: 0xf8,
  global: 0xf9,
} as const;

/** Whole granules of offset are added after the shift, which neighboring accesses then share. */
export function shadowOf(emitter: Emitter, sanitizer: Sanitizer, address: Value, at = 0): Value {
  const added = constantIn(address, 'add');
  const base = added === undefined ? address : address.operands[0];
  const offset = (added ?? 0n) + BigInt(at);
  const granule = emitter.offset(base, offset & BigInt(GRANULE - 1));
  // The base alone may be negative: an index beside a constant address.
  const scaled = emitter.immediate('sar', granule, GRANULE_BITS);
  return emitter.offset(scaled, sanitizer.shadowOffset + (offset >> GRANULE_BITS));
}

/** The shadow of `RED_ZONE` bytes, of which the first `usable` may be accessed. */
export function shadowWord(usable: number, poison: number): number {
  let word = 0;
  for (let start = RED_ZONE - GRANULE; start >= 0; start -= GRANULE) {
    const left = usable - start;
    word = (word << 8) | (left >= GRANULE ? 0 : left > 0 ? left : poison);
  }
  return word;
}
