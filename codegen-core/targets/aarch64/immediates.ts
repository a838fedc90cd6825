/** Which constants the instructions can encode. */

/** Twelve bits, which may be shifted left by twelve. */
export function isArithmetic(value: bigint): boolean {
  return (value & 0xfffn) === value || (value & 0xfff000n) === value;
}

/** A rotated run of ones, repeated to fill the register. */
export function isBitmask(value: bigint, bits: number): boolean {
  const digits = BigInt.asUintN(bits, value).toString(2).padStart(bits, '0');
  const period = (digits + digits).indexOf(digits, 1);
  return (digits.slice(0, period) + digits[0]).match(/0+|1+/g)!.length === 3;
}

/** An unscaled offset of nine bits, or one of twelve that counts in the size of the access. */
export function isOffset(offset: number, size: number): boolean {
  return (
    (offset >= -256 && offset < 256) || (offset > 0 && offset % size === 0 && offset / size < 4096)
  );
}

/** The operand of a `mov`, and those of the `movk` instructions that finish a constant. */
export function movesFor(value: bigint, bits: number): string[] {
  if (isBitmask(value, bits)) return [String(value)];
  const halves = [0n, 16n, 32n, 48n]
    .slice(0, bits / 16)
    .map((shift) => ({ shift, half: (value >> shift) & 0xffffn }));
  const [overZeros, overOnes] = [0n, 0xffffn].map((fill) =>
    halves.filter(({ half }) => half !== fill),
  );
  const needed = overOnes.length < overZeros.length ? overOnes : overZeros;
  const later = needed.slice(1);
  const mask = later.reduce((all, { shift }) => all | (0xffffn << shift), 0n);
  const first = BigInt.asIntN(bits, needed === overOnes ? value | mask : value & ~mask);
  return [String(first), ...later.map(({ shift, half }) => `0x${half.toString(16)},lsl ${shift}`)];
}

/** What `fmov` takes: 16 to 31 sixteenths, times a power of two from -3 to 4. */
export function isSmallFloat(value: number): boolean {
  const magnitude = Math.abs(value);
  const sixteenths = (magnitude / 2 ** Math.floor(Math.log2(magnitude))) * 16;
  return magnitude >= 0.125 && magnitude <= 31 && Number.isInteger(sixteenths);
}
