/** The V extension's syntax: optional masks, element types, and pseudo-instructions. */
import type { InstructionType } from '../isa/instructions.js';
import { reject } from '../stops.js';
import type { Assembly } from './assembly.js';
import type { Words } from './constants.js';
import { parseConstant } from './expression.js';

const maskOperand = 'v0.t';

/** Rules as in `pseudo.ts`. `M` stands for a mask that may be left out. */
const maskableRules = `
  vneg.v D S M = vrsub.vx D S zero M        | vnot.v D S M = vxor.vi D S -1 M
  vwcvt.x.x.v D S M = vwadd.vx D S zero M   | vwcvtu.x.x.v D S M = vwaddu.vx D S zero M
  vncvt.x.x.w D S M = vnsrl.wx D S zero M
  vfneg.v D S M = vfsgnjn.vv D S S M        | vfabs.v D S M = vfsgnjx.vv D S S M
  vmsgt.vv D S T M = vmslt.vv D T S M       | vmsgtu.vv D S T M = vmsltu.vv D T S M
  vmsge.vv D S T M = vmsle.vv D T S M       | vmsgeu.vv D S T M = vmsleu.vv D T S M
  vmfgt.vv D S T M = vmflt.vv D T S M       | vmfge.vv D S T M = vmfle.vv D T S M
  vmslt.vi D S I M = vmsle.vi D S (I)-1 M   | vmsge.vi D S I M = vmsgt.vi D S (I)-1 M
  vfredsum.vs D S T M = vfredusum.vs D S T M
  vfwredsum.vs D S T M = vfwredusum.vs D S T M
  vpopc.m D S M = vcpop.m D S M`;

export const vectorRules = `${maskableRules}${maskableRules.replaceAll(' M', '')}
  vmmv.m D S = vmand.mm D S S               | vmcpy.m D S = vmmv.m D S
  vmclr.m D = vmxor.mm D D D                | vmset.m D = vmxnor.mm D D D
  vmnot.m D S = vmnand.mm D S S
  vmandnot.mm D S T = vmandn.mm D S T       | vmornot.mm D S T = vmorn.mm D S T
  vle1.v D A = vlm.v D A                    | vse1.v S A = vsm.v S A
  vl1r.v D A = vl1re8.v D A                 | vl2r.v D A = vl2re8.v D A
  vl4r.v D A = vl4re8.v D A                 | vl8r.v D A = vl8re8.v D A`;

/** `vmsge.vx`, as the opposite of `less`. */
function notLess(less: string, [target, left, right, mask, scratch]: Words): Words[] {
  if (mask === undefined) {
    return [
      [less, target, left, right],
      ['vmnot.m', target, target],
    ];
  }
  if (mask !== maskOperand) reject(`invalid operand '${mask}'`);
  if (scratch === 'v0' || (scratch === undefined && target === 'v0')) {
    reject('this comparison needs a scratch register other than v0');
  }
  if (scratch === undefined) {
    return [
      [less, target, left, right, mask],
      ['vmxor.mm', target, target, 'v0'],
    ];
  }
  const comparison = [less, scratch, left, right, mask];
  if (target === 'v0') return [comparison, ['vmandn.mm', target, target, scratch]];
  return [
    comparison,
    ['vmandn.mm', scratch, 'v0', scratch],
    ['vmandn.mm', target, target, 'v0'],
    ['vmor.mm', target, scratch, target],
  ];
}

/** The comparisons whose expansion depends on their operands. */
export function expandComparison(
  name: string,
  operands: Words,
  assembly: Assembly,
): Words[] | undefined {
  if (operands.length < 3 || operands.length > 5) return undefined;
  if (name === 'vmsge.vx' || name === 'vmsgeu.vx') {
    return notLess(name.replace('ge', 'lt'), operands);
  }
  if (name !== 'vmsltu.vi' && name !== 'vmsgeu.vi') return undefined;
  const [target, source, bound, ...mask] = operands;
  const isLess = name === 'vmsltu.vi';
  return parseConstant(bound, assembly) === 0n
    ? [[isLess ? 'vmsne.vv' : 'vmseq.vv', target, source, source, ...mask]]
    : [[isLess ? 'vmsleu.vi' : 'vmsgtu.vi', target, source, `(${bound})-1`, ...mask]];
}

const typeSyntax = /^(?:e(8|16|32|64),)?(?:m(f?[248]|1),)?(?:t([au]),)?(?:m([au]),)?$/;
const multipliers = ['1', '2', '4', '8', undefined, 'f8', 'f4', 'f2'];

/** `e32,m2,ta,ma`, of which any part may be left out, as a number. Anything else stays. */
function spellType(words: Words): string {
  const match = typeSyntax.exec(`${words.join(',')},`);
  if (!match) return words.join(',');
  const [, width = '8', multiplier = '1', tail, mask] = match;
  const policies = (Number(mask === 'a') << 7) | (Number(tail === 'a') << 6);
  return `${policies | (Math.log2(Number(width) / 8) << 3) | multipliers.indexOf(multiplier)}`;
}

/** One text for each field of a vector instruction. */
export function spellOutVector({ operands: fields }: InstructionType, operands: Words): string[] {
  const last = fields.at(-1);
  if ((last === 'vectorType' || last === 'shortVectorType') && operands.length > 2) {
    return [operands[0], operands[1], spellType(operands.slice(2))];
  }
  const texts = operands.map((text, index) => {
    if (fields[index] === 'base') {
      return /^0?\s*\(\s*(\w+)\s*\)$/.exec(text)?.[1] ?? reject(`'${text}' is not an address`);
    }
    if (fields[index] !== 'mask') return text;
    return text === maskOperand ? '0' : reject(`invalid operand '${text}'`);
  });
  return last === 'mask' && texts.length === fields.length - 1 ? [...texts, '1'] : texts;
}
