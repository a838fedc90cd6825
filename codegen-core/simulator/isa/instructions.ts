/** Every instruction's encoding. The assembler and the decoder both read this one table. */
import type { Extension } from './extensions.js';
import { type Operand, place } from './operands.js';
import { type Encoding, vectorEncodings } from './vector-instructions.js';

export interface InstructionType extends Encoding {
  /** The bits that belong to no operand. */
  readonly mask: number;
}

function maskOf(operands: readonly Operand[]): number {
  return ~operands.reduce((bits, operand) => bits | place(operand, -1), 0);
}

/** `members` lists names, each followed by its pattern in hexadecimal. */
function group(extension: Extension, operands: Operand[], members: string): InstructionType[] {
  const mask = maskOf(operands);
  return Array.from(members.matchAll(/(\S+) (\S+)/g), ([, name, digits]) => {
    return { name, extension, operands, pattern: parseInt(digits, 16) | 0, mask };
  });
}

/** A group of F, and its twin in D, which sets the lowest bit of the format field. */
function floatGroup(operands: Operand[], members: string): InstructionType[] {
  return group('f', operands, members).flatMap((type) => [
    type,
    {
      ...type,
      extension: 'd',
      name: type.name.replace(/\.s\b/, '.d'),
      pattern: type.pattern | (1 << 25),
    },
  ]);
}

/** A group of A on words, and its twin on double words. */
function atomicGroup(operands: Operand[], members: string): InstructionType[] {
  return group('a', [...operands, 'base', 'ordering'], members).flatMap((type) => [
    { ...type, name: `${type.name}.w` },
    { ...type, name: `${type.name}.d`, pattern: type.pattern | (1 << 12) },
  ]);
}

const unary: Operand[] = ['rd', 'rs1'];
const binary: Operand[] = ['rd', 'rs1', 'rs2'];

const all: readonly InstructionType[] = [
  group('i', ['rd', 'upper'], 'lui 37  auipc 17'),
  group('i', ['rd', 'jump'], 'jal 6f'),
  group(
    'i',
    ['rs1', 'rs2', 'branch'],
    'beq 0063  bne 1063  blt 4063  bge 5063  bltu 6063  bgeu 7063',
  ),
  group(
    'i',
    ['rd', 'immediate', 'base'],
    'jalr 0067  lb 0003  lh 1003  lw 2003  ld 3003  lbu 4003  lhu 5003  lwu 6003',
  ),
  group('i', ['rs2', 'storeOffset', 'base'], 'sb 0023  sh 1023  sw 2023  sd 3023'),
  group(
    'i',
    [...unary, 'immediate'],
    'addi 0013  slti 2013  sltiu 3013  xori 4013  ori 6013  andi 7013  addiw 001b',
  ),
  group('i', [...unary, 'shift'], 'slli 1013  srli 5013  srai 40005013'),
  group('i', [...unary, 'wordShift'], 'slliw 101b  srliw 501b  sraiw 4000501b'),
  group('i', binary, 'add 0033  sll 1033  slt 2033  sltu 3033  xor 4033  srl 5033  or 6033'),
  group('i', binary, 'and 7033  sub 40000033  sra 40005033'),
  group('i', binary, 'addw 003b  sllw 103b  srlw 503b  subw 4000003b  sraw 4000503b'),
  group('i', ['predecessors', 'successors'], 'fence 0f'),
  group('i', [], 'fence.tso 8330000f  ecall 73  ebreak 100073'),
  group('zifencei', [], 'fence.i 100f'),
  group('zicsr', ['rd', 'csr', 'rs1'], 'csrrw 1073  csrrs 2073  csrrc 3073'),
  group('zicsr', ['rd', 'csr', 'csrImmediate'], 'csrrwi 5073  csrrsi 6073  csrrci 7073'),

  group('zmmul', binary, 'mul 2000033  mulh 2001033  mulhsu 2002033  mulhu 2003033  mulw 200003b'),
  group('m', binary, 'div 2004033  divu 2005033  rem 2006033  remu 2007033'),
  group('m', binary, 'divw 200403b  divuw 200503b  remw 200603b  remuw 200703b'),

  atomicGroup(['rd'], 'lr 1000202f'),
  atomicGroup(['rd', 'rs2'], 'sc 1800202f  amoswap 0800202f  amoadd 0000202f'),
  atomicGroup(['rd', 'rs2'], 'amoxor 2000202f  amoor 4000202f  amoand 6000202f'),
  atomicGroup(
    ['rd', 'rs2'],
    'amomin 8000202f  amomax a000202f  amominu c000202f  amomaxu e000202f',
  ),

  group('f', ['fd', 'immediate', 'base'], 'flw 2007'),
  group('d', ['fd', 'immediate', 'base'], 'fld 3007'),
  group('f', ['fs2', 'storeOffset', 'base'], 'fsw 2027'),
  group('d', ['fs2', 'storeOffset', 'base'], 'fsd 3027'),
  group('f', ['rd', 'fs1'], 'fmv.x.w e0000053'),
  group('d', ['rd', 'fs1'], 'fmv.x.d e2000053'),
  group('f', ['fd', 'rs1'], 'fmv.w.x f0000053'),
  group('d', ['fd', 'rs1'], 'fmv.d.x f2000053'),
  group('d', ['fd', 'fs1', 'rounding'], 'fcvt.s.d 40100053  fcvt.d.s 42000053'),
  floatGroup(
    ['fd', 'fs1', 'fs2', 'fs3', 'rounding'],
    'fmadd.s 43  fmsub.s 47  fnmsub.s 4b  fnmadd.s 4f',
  ),
  floatGroup(
    ['fd', 'fs1', 'fs2', 'rounding'],
    'fadd.s 00000053  fsub.s 08000053  fmul.s 10000053  fdiv.s 18000053',
  ),
  floatGroup(['fd', 'fs1', 'rounding'], 'fsqrt.s 58000053'),
  floatGroup(['fd', 'fs1', 'fs2'], 'fsgnj.s 20000053  fsgnjn.s 20001053  fsgnjx.s 20002053'),
  floatGroup(['fd', 'fs1', 'fs2'], 'fmin.s 28000053  fmax.s 28001053'),
  floatGroup(['rd', 'fs1', 'fs2'], 'fle.s a0000053  flt.s a0001053  feq.s a0002053'),
  floatGroup(['rd', 'fs1'], 'fclass.s e0001053'),
  floatGroup(
    ['rd', 'fs1', 'rounding'],
    'fcvt.w.s c0000053  fcvt.wu.s c0100053  fcvt.l.s c0200053  fcvt.lu.s c0300053',
  ),
  floatGroup(
    ['fd', 'rs1', 'rounding'],
    'fcvt.s.w d0000053  fcvt.s.wu d0100053  fcvt.s.l d0200053  fcvt.s.lu d0300053',
  ),

  group('zba', binary, 'sh1add 20002033  sh2add 20004033  sh3add 20006033  add.uw 0800003b'),
  group('zba', binary, 'sh1add.uw 2000203b  sh2add.uw 2000403b  sh3add.uw 2000603b'),
  group('zba', [...unary, 'shift'], 'slli.uw 0800101b'),
  group('zbb', binary, 'xnor 40004033  orn 40006033  andn 40007033'),
  group('zbb', binary, 'min 0a004033  minu 0a005033  max 0a006033  maxu 0a007033'),
  group('zbb', binary, 'rol 60001033  ror 60005033  rolw 6000103b  rorw 6000503b'),
  group('zbb', [...unary, 'shift'], 'rori 60005013'),
  group('zbb', [...unary, 'wordShift'], 'roriw 6000501b'),
  group('zbb', unary, 'clz 60001013  ctz 60101013  cpop 60201013  orc.b 28705013  rev8 6b805013'),
  group('zbb', unary, 'clzw 6000101b  ctzw 6010101b  cpopw 6020101b'),
  group('zbb', unary, 'sext.b 60401013  sext.h 60501013  zext.h 0800403b'),
  group('zbs', binary, 'bset 28001033  bclr 48001033  binv 68001033  bext 48005033'),
  group(
    'zbs',
    [...unary, 'shift'],
    'bseti 28001013  bclri 48001013  binvi 68001013  bexti 48005013',
  ),
  group('xtheadba', [...binary, 'scale'], 'th.addsl 0000100b'),
  group('xtheadcondmov', binary, 'th.mveqz 4000100b  th.mvnez 4200100b'),

  vectorEncodings.map(({ name, extension, operands, pattern }) => {
    return { name, extension, operands, pattern, mask: maskOf(operands) };
  }),
].flat();

export function isVector({ extension }: InstructionType): boolean {
  return extension.startsWith('zve');
}

export const instructionTypes: ReadonlyMap<string, InstructionType> = new Map(
  all.map((type) => [type.name, type]),
);

const byOpcode: readonly (readonly InstructionType[])[] = Array.from({ length: 32 }, (_, opcode) =>
  all.filter(({ pattern }) => ((pattern >> 2) & 31) === opcode),
);

export function decode(word: number): InstructionType | undefined {
  return byOpcode[(word >> 2) & 31].find(({ pattern, mask }) => (word & mask) === pattern);
}
