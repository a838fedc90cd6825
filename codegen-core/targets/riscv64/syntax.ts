import type { AssemblySyntax, InlineAsmRules } from '../target.js';
import { CLASS_SIZE } from '../target.js';
import { type Architecture, hasExtension, spellArchitecture } from './architecture.js';
import { fitsImmediate } from './operands.js';
import { FLOAT_CLASS, INTEGER_CLASS, register, SCRATCH } from './registers.js';

export function memory(base: string, offset: number): string {
  return `${offset}(${base})`;
}

function addOffset(to: string, from: string, amount: number): string[] {
  if (amount === 0) return to === from ? [] : [`mv\t${to},${from}`];
  if (fitsImmediate(BigInt(amount))) return [`addi\t${to},${from},${amount}`];
  return [`li\t${SCRATCH},${amount}`, `add\t${to},${from},${SCRATCH}`];
}

export function describeSyntax(
  architecture: Architecture,
  isPositionIndependent: boolean,
): AssemblySyntax {
  return {
    preamble: [
      `.option ${isPositionIndependent ? 'pic' : 'nopic'}`,
      `.attribute arch, "${spellArchitecture(architecture)}"`,
      '.attribute stack_align, 16',
    ],
    prefixes: { register: '', immediate: '', localLabel: '.L' },
    functionAlignment: hasExtension(architecture, 'c') ? 2 : 4,
    dataDirectives: { 1: '.byte', 2: '.half', 4: '.word', 8: '.dword' },
    // `j` reaches 1 MiB, and the assembler turns a far branch into one. A line averages well
    // under 16 bytes, even with pseudo-instructions.
    nearJumpReach: 2 ** 20 / 16,
    jump: (label, isFar) => (isFar ? `jump\t${label},${SCRATCH}` : `j\t${label}`),
    return: 'ret',
    call: (symbol, isLocal, isTail) =>
      `${isTail ? 'tail' : 'call'}\t${symbol}${isLocal || !isPositionIndependent ? '' : '@plt'}`,
    indirectCall: (isTail) => (isTail ? 'jr\t%0' : 'jalr\t%0'),
    tailCallRegister: register('t1'),
    addOffset,
    memoryOperand: (base, offset) =>
      fitsImmediate(BigInt(offset))
        ? { setup: [], operand: memory(base, offset) }
        : { setup: addOffset(SCRATCH, base, offset), operand: memory(SCRATCH, 0) },
  };
}

export const inlineAsm: InlineAsmRules = {
  registerConstraints: { r: INTEGER_CLASS, f: FLOAT_CLASS },
  constantConstraints: {
    I: fitsImmediate,
    J: (value) => value === 0n,
    K: (value) => value >= 0n && value < 32n,
  },
  registerAliases: new Map([
    ['fp', register('s0')],
    ...Array.from({ length: CLASS_SIZE }, (_, index): [string, number][] => [
      [`x${index}`, index],
      [`f${index}`, CLASS_SIZE + index],
    ]).flat(),
  ]),
  memoryAt: (base) => memory(base, 0),
  modify(letter, operand, isConstant) {
    if (letter === 'z') return operand === '0' ? 'zero' : operand;
    if (letter === 'i') return isConstant ? 'i' : '';
    return undefined;
  },
};
