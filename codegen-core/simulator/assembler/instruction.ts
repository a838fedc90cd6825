import { provides, unknownExtensions } from '../isa/extensions.js';
import { type InstructionType, instructionTypes, isVector } from '../isa/instructions.js';
import { fits, type Operand, place } from '../isa/operands.js';
import {
  ControlRegister,
  dynamicRounding,
  floatRegisters,
  integerRegisters,
  vectorRegisters,
} from '../isa/registers.js';
import { lack, reject } from '../stops.js';
import type { Assembly } from './assembly.js';
import type { Words } from './constants.js';
import { parseConstant, parseExpression } from './expression.js';
import { type Fixup, relocationNames } from './object.js';
import { expandPseudo, splitAddress } from './pseudo.js';
import { spellOutVector } from './vector.js';

const roundingNames = ['rne', 'rtz', 'rdn', 'rup', 'rmm', undefined, undefined, 'dyn'];
const orderings = ['', '.rl', '.aq', '.aqrl'];
/** These conversions are exact, and GNU as gives them a rounding field of zero. */
const exactConversion = /^fcvt\.d\.(?:s|wu?)$/;
const privileged = /^(?:[msud]ret|wfi|[sh]fence\..*)$/;

export function assembleInstruction(name: string, operands: Words, assembly: Assembly): void {
  const expansion = expandPseudo(name, operands, assembly);
  if (expansion) {
    for (const [inner, ...rest] of expansion) assembleInstruction(inner, rest, assembly);
    return;
  }
  const ordering = instructionTypes.has(name) ? '' : (/\.(?:aq|rl|aqrl)$/.exec(name)?.[0] ?? '');
  const type = instructionTypes.get(name.slice(0, name.length - ordering.length));
  if (!type || (ordering && !type.operands.includes('ordering'))) {
    return refuseUnknown(name, operands, assembly);
  }
  if (!provides(assembly.options.architecture, type.extension)) {
    reject(`'${name}' needs the extension '${type.extension}'`);
  }
  const texts = isVector(type) ? spellOutVector(type, operands) : spellOut(type, operands);
  if (type.operands.at(-1) === 'ordering') texts.push(`${orderings.indexOf(ordering)}`);
  if (texts.length !== type.operands.length)
    reject(`wrong operands: ${name} ${operands.join(',')}`);
  emitInstruction(type.pattern, type.operands, texts, assembly);
}

function refuseUnknown(name: string, operands: Words, { options }: Assembly): never {
  const unknown = unknownExtensions(options.architecture);
  if (unknown.length > 0) lack(`the instruction '${name}', perhaps of ${unknown.join(' or ')}`);
  if (privileged.test(name)) lack(`the instruction '${name}'`);
  reject(`unknown instruction: ${name} ${operands.join(',')}`.trim());
}

/** One text for each field: an address is taken apart, and the default rounding is added. */
function spellOut({ name, operands: fields }: InstructionType, operands: Words): string[] {
  if (fields.at(-1) === 'rounding' && operands.length === fields.length - 1) {
    return [...operands, exactConversion.test(name) ? 'rne' : roundingNames[dynamicRounding]!];
  }
  if (!fields.includes('base')) return [...operands];
  const last = operands.at(-1) ?? '';
  const { offset, base } = splitAddress(last) ?? reject(`'${last}' is not an address`);
  const omitsOffset = fields.includes('ordering') && offset === '0';
  return [...operands.slice(0, -1), ...(omitsOffset ? [] : [offset]), base];
}

export function emitInstruction(
  pattern: number,
  fields: readonly Operand[],
  texts: Words,
  assembly: Assembly,
): void {
  let word = pattern;
  let branch: Fixup | undefined;
  for (let index = 0; index < fields.length; index++) {
    const [destination, text] = [fields[index], texts[index]];
    if (destination === 'branch' || destination === 'jump') {
      const fixup = assembly.defer({ destination, value: parseExpression(text, assembly) });
      if (destination === 'branch') branch = fixup;
    } else if (text.startsWith('%')) {
      deferRelocation(destination, text, assembly);
    } else {
      const value = readOperand(destination, text, assembly);
      if (value === undefined || !fits(destination, value)) reject(`invalid operand '${text}'`);
      word |= place(destination, value);
    }
  }
  assembly.section.appendWord(word);
  if (branch) assembly.section.pad({ kind: 'branch', fixup: branch, isLong: false });
}

function deferRelocation(destination: Operand, text: string, assembly: Assembly): void {
  const operator = /^%(\w*)/.exec(text)![1];
  const relocation = relocationNames.find((name) => name === operator);
  const allowed = operator.endsWith('hi') ? ['upper'] : ['immediate', 'storeOffset'];
  if (!relocation || !allowed.includes(destination)) reject(`invalid operand '${text}'`);
  const value = parseExpression(text.slice(operator.length + 1), assembly);
  assembly.defer({ destination, relocation, value });
}

function readOperand(operand: Operand, text: string, assembly: Assembly): number | undefined {
  switch (operand) {
    case 'rd':
    case 'rs1':
    case 'rs2':
    case 'base':
      return integerRegisters.get(text);
    case 'fd':
    case 'fs1':
    case 'fs2':
    case 'fs3':
      return floatRegisters.get(text);
    case 'vd':
    case 'vs1':
    case 'vs2':
    case 'v0':
      return vectorRegisters.get(text);
    case 'rounding':
      return roundingNames.indexOf(text);
    case 'predecessors':
    case 'successors':
      if (!/^(?:0|(?=.)i?o?r?w?)$/.test(text)) return undefined;
      return [...'iorw'].reduce((set, letter) => 2 * set + Number(text.includes(letter)), 0);
    case 'csr':
      if (Object.hasOwn(ControlRegister, text)) {
        return ControlRegister[text as keyof typeof ControlRegister];
      }
      if (/^[a-z]\w*$/.test(text) && !assembly.symbols.find(text)) lack(`the register '${text}'`);
      return Number(parseConstant(text, assembly));
    default:
      return Number(parseConstant(text, assembly));
  }
}
