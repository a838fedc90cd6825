import type { AssemblySyntax, InlineAsmRules } from '../target.js';
import type { MachineSettings } from './flags.js';
import { isArithmetic, isBitmask, isOffset, movesFor } from './immediates.js';
import {
  FLOAT_CLASS,
  floating,
  general,
  INTEGER_CLASS,
  operandCodes,
  SCRATCH,
} from './registers.js';

const scratch = `x${SCRATCH}`;

export function memory(base: string, offset: number): string {
  return offset === 0 ? `[${base}]` : `[${base},${offset}]`;
}

function addOffset(to: string, from: string, amount: number): string[] {
  if (amount === 0) return to === from ? [] : [`mov\t${to},${from}`];
  const [mnemonic, distance] = [amount < 0 ? 'sub' : 'add', BigInt(Math.abs(amount))];
  if (isArithmetic(distance)) return [`${mnemonic}\t${to},${from},${distance}`];
  return [
    ...movesFor(distance, 64).map(
      (part, index) => `${index === 0 ? 'mov' : 'movk'}\t${scratch},${part}`,
    ),
    `${mnemonic}\t${to},${from},${scratch}`,
  ];
}

/** On the Cortex-A53, a 64-bit multiply-accumulate right after a memory access can go wrong. */
function separateAccumulation(line: string, previous: string): string[] {
  return /^m(?:add|sub)\tx/.test(line) && /^(?:ld|st)/.test(previous) ? ['nop'] : [];
}

/** Keeps the processor from running on past a return or an indirect jump. */
function stopSpeculation(line: string): string[] {
  return /^(?:ret|br)\b/.test(line) ? ['dsb\tsy', 'isb'] : [];
}

export function describeSyntax(settings: MachineSettings): AssemblySyntax {
  return {
    preamble: [`.arch ${settings.architecture}`],
    prefixes: { register: '', immediate: '', localLabel: '.L' },
    operandCodes,
    preScan: settings.fixesErratum835769 ? separateAccumulation : undefined,
    postScan: settings.hardensReturns ? stopSpeculation : undefined,
    functionAlignment: 4,
    dataDirectives: { 1: '.byte', 2: '.hword', 4: '.word', 8: '.xword' },
    // A conditional branch reaches 1 MiB, and a rule's lines average well under 16 bytes.
    nearJumpReach: 2 ** 20 / 16,
    jump: (label) => `b\t${label}`,
    return: 'ret',
    call: (symbol, _isLocal, isTail) => `${isTail ? 'b' : 'bl'}\t${symbol}`,
    indirectCall: (isTail) => (isTail ? 'br\t%0' : 'blr\t%0'),
    tailCallRegister: 17,
    addOffset,
    memoryOperand: (base, offset, size) =>
      isOffset(offset, size)
        ? { setup: [], operand: memory(base, offset) }
        : { setup: addOffset(scratch, base, offset), operand: memory(scratch, 0) },
  };
}

function aliases(letters: string, registers: readonly number[]): [string, number][] {
  return [...letters].flatMap((letter) =>
    registers.map((register): [string, number] => [operandCodes.print(letter, register), register]),
  );
}

export const inlineAsm: InlineAsmRules = {
  registerConstraints: { r: INTEGER_CLASS, w: FLOAT_CLASS },
  constantConstraints: {
    I: isArithmetic,
    J: (value) => isArithmetic(-value),
    K: (value) => isBitmask(value, 32),
    L: (value) => isBitmask(value, 64),
    M: (value) => movesFor(value, 32).length === 1,
    N: (value) => movesFor(value, 64).length === 1,
    Z: (value) => value === 0n,
  },
  registerAliases: new Map([
    ['fp', 29],
    ['lr', 30],
    ...aliases('wr', general(0, 30)),
    ...aliases('bhsdq', floating(0, 31)),
  ]),
  memoryAt: (base) => memory(base, 0),
  modify(letter, operand, isConstant) {
    if (!isConstant)
      return /[wxbhsdq]/.test(letter) ? operand.replace(/^%/, `%${letter}`) : undefined;
    if (!/[wx]/.test(letter)) return undefined;
    return operand === '0' ? `${letter}zr` : operand;
  },
};
