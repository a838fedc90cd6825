/** `.insn`, which gives an instruction by its format and the values of its fields. */
import type { Operand } from '../isa/operands.js';
import { floatRegisters } from '../isa/registers.js';
import { lack, reject } from '../stops.js';
import type { Assembly } from './assembly.js';
import type { Words } from './constants.js';
import { emitInstruction } from './instruction.js';
import { splitAddress } from './pseudo.js';

interface Format {
  /** The lowest bit of each number that is written between the opcode and the operands. */
  readonly functions: readonly number[];
  readonly fields: readonly Operand[];
}

const formats: ReadonlyMap<string, Format> = new Map([
  ['r', { functions: [12, 25], fields: ['rd', 'rs1', 'rs2'] }],
  ['r4', { functions: [12, 25], fields: ['rd', 'rs1', 'rs2', 'fs3'] }],
  ['i', { functions: [12], fields: ['rd', 'rs1', 'immediate'] }],
  ['s', { functions: [12], fields: ['rs2', 'rs1', 'storeOffset'] }],
  ['b', { functions: [12], fields: ['rs1', 'rs2', 'branch'] }],
  ['u', { functions: [], fields: ['rd', 'upper'] }],
  ['j', { functions: [], fields: ['rd', 'jump'] }],
]);

/** The major opcodes' names, in the order of bits 2 to 6. */
const opcodeNames = (
  'LOAD LOAD_FP CUSTOM_0 MISC_MEM OP_IMM AUIPC OP_IMM_32 - STORE STORE_FP CUSTOM_1 AMO OP LUI ' +
  'OP_32 - MADD MSUB NMSUB NMADD OP_FP OP_V CUSTOM_2 - BRANCH JALR - JAL SYSTEM - CUSTOM_3'
).split(' ');

function appendWhole(operands: Words, assembly: Assembly): void {
  const word = assembly.count(operands.at(-1));
  if (word % 4 !== 3 || word >= 2 ** 32) lack('instructions that are not 32 bits long');
  assembly.section.appendWord(word);
}

export function assembleRawInstruction(operands: Words, assembly: Assembly): void {
  const head = /^([a-z]\w*)\s+(\w.*)/.exec(operands[0] ?? '');
  if (!head) return appendWhole(operands, assembly);
  const [, name, opcode] = head;
  const { functions, fields } = formats.get(name) ?? lack(`the format '${name}' of .insn`);
  const named = opcodeNames.indexOf(opcode);
  const pattern = functions.reduce(
    (word, lowest, index) => word | (assembly.count(operands[index + 1]) << lowest),
    named < 0 ? assembly.count(opcode) : 4 * named + 3,
  );
  const texts = operands.slice(functions.length + 1).flatMap((text, index) => {
    const address = splitAddress(text);
    if (address) return [address.base, address.offset];
    const number = floatRegisters.get(text);
    return number === undefined || fields[index] === 'fs3' ? text : `x${number}`;
  });
  if (texts.length !== fields.length) reject(`wrong operands for '.insn ${name}'`);
  emitInstruction(pattern, fields, texts, assembly);
}
