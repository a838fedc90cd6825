/** Pseudo-instructions, and the other spellings that GNU as accepts for real ones. */
import { instructionTypes } from '../isa/instructions.js';
import { integerRegisters } from '../isa/registers.js';
import type { Assembly } from './assembly.js';
import { loadConstant, type Words } from './constants.js';
import { parseConstant } from './expression.js';
import { expandComparison, vectorRules } from './vector.js';

/**
 * `pattern = expansion`. A capital letter stands for an operand. An expansion may use another
 * pseudo-instruction. A compressed instruction becomes the full one that it abbreviates.
 */
const rules = `
  nop = addi zero zero 0              | mv D S = addi D S 0               | move D S = mv D S
  not D S = xori D S -1               | neg D S = sub D zero S            | negw D S = subw D zero S
  sext.w D S = addiw D S 0            | zext.b D S = andi D S 255         | unimp = csrrw zero cycle zero
  seqz D S = sltiu D S 1              | snez D S = sltu D zero S          | sgt D S T = slt D T S
  sltz D S = slt D S zero             | sgtz D S = slt D zero S           | sgtu D S T = sltu D T S
  beqz S L = beq S zero L             | bnez S L = bne S zero L           | blez S L = bge zero S L
  bgez S L = bge S zero L             | bltz S L = blt S zero L           | bgtz S L = blt zero S L
  bgt S T L = blt T S L               | ble S T L = bge T S L
  bgtu S T L = bltu T S L             | bleu S T L = bgeu T S L
  j L = jal zero L                    | jal L = jal ra L                  | ret = jalr zero 0(ra)
  jr S = jalr zero S                  | jr S O = jalr zero S O            | jalr S = jalr ra S
  jalr D S O = jalr D O(S)            | fence = fence iorw iorw           | pause = fence w 0
  scall = ecall                       | sbreak = ebreak                   | add D S T R = add D S T

  call L = auipc ra %pcrel_hi(L) ; jalr ra %pcrel_lo(.-4)(ra)
  call D L = auipc t1 %pcrel_hi(L) ; jalr D %pcrel_lo(.-4)(t1)
  jump L T = auipc T %pcrel_hi(L) ; jalr zero %pcrel_lo(.-4)(T)           | tail L = jump L t1
  lla D L = auipc D %pcrel_hi(L) ; addi D D %pcrel_lo(.-4)
  lga D L = auipc D %got_pcrel_hi(L) ; ld D %pcrel_lo(.-4)(D)
  la.tls.ie D L = auipc D %tls_ie_pcrel_hi(L) ; ld D %pcrel_lo(.-4)(D)
  la.tls.gd D L = auipc D %tls_gd_pcrel_hi(L) ; addi D D %pcrel_lo(.-4)

  fmv.s D S = fsgnj.s D S S           | fneg.s D S = fsgnjn.s D S S       | fabs.s D S = fsgnjx.s D S S
  fmv.d D S = fsgnj.d D S S           | fneg.d D S = fsgnjn.d D S S       | fabs.d D S = fsgnjx.d D S S
  fgt.s D S T = flt.s D T S           | fge.s D S T = fle.s D T S         | fmv.x.s D S = fmv.x.w D S
  fgt.d D S T = flt.d D T S           | fge.d D S T = fle.d D T S         | fmv.s.x D S = fmv.w.x D S

  csrr D C = csrrs D C zero           | csrw C S = csrrw zero C S         | csrwi C S = csrrwi zero C S
  csrs C S = csrrs zero C S           | csrsi C S = csrrsi zero C S       | csrc C S = csrrc zero C S
  csrci C S = csrrci zero C S         | rdcycle D = csrr D cycle          | rdtime D = csrr D time
  rdinstret D = csrr D instret        | frsr D = frcsr D                  | fssr S = fscsr S
  frcsr D = csrr D fcsr               | fscsr S = csrw fcsr S             | fscsr D S = csrrw D fcsr S
  frrm D = csrr D frm                 | fsrm S = csrw frm S               | fsrm D S = csrrw D frm S
  frflags D = csrr D fflags           | fsflags S = csrw fflags S         | fsflags D S = csrrw D fflags S
  fsrmi S = csrwi frm S               | fsrmi D S = csrrwi D frm S
  fsflagsi S = csrwi fflags S         | fsflagsi D S = csrrwi D fflags S

  c.nop = nop                         | c.ebreak = ebreak                 | c.unimp = unimp
  c.li D I = addi D zero I            | c.lui D I = lui D I               | c.mv D S = add D zero S
  c.addi D I = addi D D I             | c.addiw D I = addiw D D I         | c.andi D I = andi D D I
  c.addi16sp D I = addi D D I         | c.addi4spn D S I = addi D S I     | c.slli D I = slli D D I
  c.srli D I = srli D D I             | c.srai D I = srai D D I           | c.add D S = add D D S
  c.addw D S = addw D D S             | c.sub D S = sub D D S             | c.subw D S = subw D D S
  c.and D S = and D D S               | c.or D S = or D D S               | c.xor D S = xor D D S
  c.j L = j L                         | c.jr S = jr S                     | c.jalr S = jalr S
  c.beqz S L = beqz S L               | c.bnez S L = bnez S L
  c.lw D A = lw D A                   | c.ld D A = ld D A                 | c.fld D A = fld D A
  c.lwsp D A = lw D A                 | c.ldsp D A = ld D A               | c.fldsp D A = fld D A
  c.sw S A = sw S A                   | c.sd S A = sd S A                 | c.fsd S A = fsd S A
  c.swsp S A = sw S A                 | c.sdsp S A = sd S A               | c.fsdsp S A = fsd S A`;

type Expansion = (operands: Words) => Words[];

function parseRule(rule: string): [string, Expansion] {
  const [pattern, body] = rule.trim().split(' = ');
  const [name, ...parameters] = pattern.split(' ');
  const templates = body.split(' ; ').map((instruction) => instruction.split(' '));
  const substitute = (word: string, operands: Words): string =>
    word.length === 1
      ? (operands[parameters.indexOf(word)] ?? word)
      : word.replace(/[A-Z]/g, (letter) => operands[parameters.indexOf(letter)]);
  const expand: Expansion = (operands) =>
    templates.map((words) => words.map((word) => substitute(word, operands)));
  return [`${name}/${parameters.length}`, expand];
}

/** By `name/number of operands`. */
const expansions: ReadonlyMap<string, Expansion> = new Map(
  (rules + vectorRules)
    .trim()
    .split(/\s*[|\n]\s*/)
    .map(parseRule),
);

/** `add a0, a0, 1` means `addi`. */
const immediateForms: ReadonlyMap<string, string> = new Map([
  ...'add and or xor sll srl sra slt ror bset bclr binv bext csrrw csrrs csrrc'
    .split(' ')
    .map((name) => [name, `${name}i`] as const),
  ...['add', 'sll', 'srl', 'sra', 'ror'].map((name) => [`${name}w`, `${name}iw`] as const),
  ['sltu', 'sltiu'],
]);

/** Without Zbb or Zba, an extension takes two shifts. */
const widenings: ReadonlyMap<string, { shift: string; back: string }> = new Map([
  ['sext.b', { shift: '56', back: 'srai' }],
  ['sext.h', { shift: '48', back: 'srai' }],
  ['zext.h', { shift: '48', back: 'srli' }],
  ['zext.w', { shift: '32', back: 'srli' }],
]);

/** Splits `offset(register)`. */
export function splitAddress(operand: string): { offset: string; base: string } | undefined {
  const open = operand.lastIndexOf('(');
  const base = operand.slice(open + 1, -1).trim();
  if (open < 0 || !operand.endsWith(')') || !integerRegisters.has(base)) return undefined;
  return { offset: operand.slice(0, open).trim() || '0', base };
}

/** A load or a store that names a symbol, such as `lw a0, count` or `sw a0, count, t0`. */
function accessSymbol(name: string, [register, symbol, scratch = register]: Words): Words[] {
  return [
    ['auipc', scratch, `%pcrel_hi(${symbol})`],
    [name, register, `%pcrel_lo(.-4)(${scratch})`],
  ];
}

function expandPair(name: string, [first, second]: Words, assembly: Assembly): Words[] | undefined {
  const { architecture, isPositionIndependent } = assembly.options;
  if (name === 'li') return loadConstant(first, parseConstant(second, assembly));
  if (name === 'la') {
    if (/^-?(?:\d+|0x[\da-f]+)$/i.test(second)) return [['li', first, second]];
    return [[isPositionIndependent ? 'lga' : 'lla', first, second]];
  }
  if (name === 'jalr' && !splitAddress(second)) {
    const isRegister = integerRegisters.has(second);
    return [isRegister ? [name, first, `0(${second})`] : [name, 'ra', `${second}(${first})`]];
  }
  const widening = widenings.get(name);
  if (!widening || (name !== 'zext.w' && architecture.has('zbb'))) return undefined;
  if (name === 'zext.w' && architecture.has('zba')) return [['add.uw', first, second, 'zero']];
  return [
    ['slli', first, second, widening.shift],
    [widening.back, first, first, widening.shift],
  ];
}

/** What the instruction stands for, or nothing if it can only be a real one. */
export function expandPseudo(
  name: string,
  operands: Words,
  assembly: Assembly,
): Words[] | undefined {
  const expansion = expansions.get(`${name}/${operands.length}`);
  if (expansion) return expansion(operands);
  if (name.startsWith('v')) return expandComparison(name, operands, assembly);
  const immediateForm = immediateForms.get(name);
  if (immediateForm && operands.length === 3 && !integerRegisters.has(operands[2])) {
    return [[immediateForm, ...operands]];
  }
  const shape = instructionTypes.get(name)?.operands;
  if (shape?.length === 3 && shape[2] === 'base' && name !== 'jalr') {
    const count = shape[0] === 'rd' ? 2 : 3;
    if (operands.length === count && !splitAddress(operands[1]))
      return accessSymbol(name, operands);
  }
  return operands.length === 2 ? expandPair(name, operands, assembly) : undefined;
}
