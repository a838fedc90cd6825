/** An instruction as text: its mnemonic, then its operands. */
export type Words = readonly string[];

/** The instructions that GNU as makes of `li`, so that counts agree with a real machine's. */
export function loadConstant(register: string, value: bigint): Words[] {
  const low = BigInt.asIntN(12, value);
  if (low === value) return [['addi', register, 'zero', `${value}`]];
  return loadWide(register, value);
}

function loadWide(register: string, value: bigint): Words[] {
  const low = BigInt.asIntN(12, value);
  const high = BigInt.asIntN(64, value - low);
  if (BigInt.asIntN(32, value) === value) {
    if (high === 0n) return [['addiw', register, 'zero', `${low}`]];
    const upper = ['lui', register, `${BigInt.asUintN(20, high >> 12n)}`];
    return low === 0n ? [upper] : [upper, ['addiw', register, register, `${low}`]];
  }
  let shift = 12n;
  while (((high >> shift) & 1n) === 0n) shift++;
  const shifted = [...loadWide(register, high >> shift), ['slli', register, register, `${shift}`]];
  return low === 0n ? shifted : [...shifted, ['addi', register, register, `${low}`]];
}
