/** Floating-point instructions. Most are a scalar instruction, applied to each element. */
import { FloatStatus, Rounding } from '../float/format.js';
import { Cost } from '../machine/budget.js';
import type { Binding, Kernel, Semantics } from './binding.js';
import type { Elements } from './elements.js';
import { type Estimate, estimateReciprocal, estimateReciprocalRoot } from './estimates.js';
import { Lane, laneInstruction } from './lane.js';
import { reduce } from './reduction.js';

/** `vs2`, what stands for `vs1`, and the old destination. */
type Role = 'left' | 'right' | 'old';

const givesInteger = /^f(?:eq|lt|le|class)$/;

function kernelOf(
  binding: Binding,
  operation: string,
  target: Elements,
  sources: readonly Elements[],
): Kernel {
  const formats = sources.map(({ width }) => binding.formatOf(width));
  const format = target.width === 1 ? formats[0] : binding.formatOf(target.width);
  const [lane, instruction] = [new Lane(binding.hart), laneInstruction(operation, format)];
  const isFloat = !givesInteger.test(operation);
  return (index) => {
    for (let at = 0; at < sources.length; at++) lane.putFloat(at + 1, sources[at], index, format);
    lane.execute(instruction);
    lane.take(target, index, isFloat);
  };
}

/** The mnemonic gives the widths: `vfw` a wide result, `.w` a wide `vs2`, and `vmf` a mask. */
function elementwise(operation: string, roles: readonly Role[] = ['left', 'right']): Semantics {
  return (binding) => {
    const { name, width } = binding;
    const resultWidth = name.startsWith('vmf') ? 1 : name.startsWith('vfw') ? 2 * width : width;
    const sources = roles.map((role) => {
      if (role === 'right') return binding.lastSource(width);
      if (role === 'old') return binding.source('vd', resultWidth);
      return binding.source('vs2', name.includes('.w') ? 2 * width : width);
    });
    const target = binding.destination(resultWidth);
    const kernel = kernelOf(binding, operation, target, sources);
    if (!name.startsWith('vmfne')) return binding.each([target], kernel);
    return binding.each([target], (index) => {
      kernel(index);
      target.set(index, ~target.get(index));
    });
  };
}

function reduction(operation: string): Semantics {
  return (binding) =>
    reduce(binding, false, (total, source) => kernelOf(binding, operation, total, [total, source]));
}

/** `signOf` takes the words that hold the two signs. */
function signInjection(signOf: (left: number, right: number) => number): Semantics {
  const inject = (left: number, right: number): number =>
    (left & 0x7fff_ffff) | (signOf(left, right) & 0x8000_0000);
  return (binding) => {
    const { width } = binding.formatOf(binding.width);
    const [left, right] = [binding.source('vs2', width), binding.lastSource(width)];
    const target = binding.destination(width);
    return binding.each([target], (index) => {
      if (width === 32) target.set(index, inject(left.get(index), right.get(index)));
      else target.set(index, left.get(index), inject(left.high(index), right.high(index)));
    });
  };
}

/** The mnemonic reads `vf[wn]cvt[.rounding].result.source.form`. */
const conversion: Semantics = (binding) => {
  const { name, width } = binding;
  const [to, from] = name.split('.').slice(-3);
  const source = binding.source('vs2', name[2] === 'n' ? 2 * width : width, {
    isSigned: from === 'x',
  });
  const target = binding.destination(name[2] === 'w' ? 2 * width : width);
  const instruction = laneInstruction(
    from !== 'f' ? 'fromInteger' : to !== 'f' ? 'toInteger' : 'convert',
    binding.formatOf(to === 'f' ? target.width : source.width),
    binding.formatOf(from === 'f' ? source.width : target.width),
    { width: to === 'f' ? Math.max(source.width, 32) : target.width, isSigned: !/xu/.test(name) },
  );
  const rounding = /rtz|rod/.test(name) ? Rounding.towardZero : undefined;
  const [lane, roundsToOdd] = [new Lane(binding.hart), name.includes('rod')];
  const [isFromFloat, isToFloat] = [from === 'f', to === 'f'];
  return binding.each([target], (index) => {
    if (isFromFloat) lane.putFloat(1, source, index, instruction.sourceFormat);
    else lane.putInteger(source, index);
    const isInexact = lane.execute(instruction, rounding);
    lane.take(target, index, isToFloat);
    if (isInexact && roundsToOdd) target.set(index, target.get(index) | 1);
  });
};

function estimation(estimate: Estimate): Semantics {
  return (binding) => {
    const { registers, budget } = binding.hart;
    const format = binding.formatOf(binding.width);
    const source = binding.source('vs2', format.width);
    const target = binding.destination(format.width);
    return binding.each([target], (index) => {
      const status = new FloatStatus(registers.rounding);
      budget.spend(Cost.softFloat);
      target.setBig(index, estimate(format, source.getBig(index), status));
      registers.flags |= status.flags;
    });
  };
}

const reversed: readonly Role[] = ['right', 'left'];
const addingToOld: readonly Role[] = ['right', 'left', 'old'];
const scalingOld: readonly Role[] = ['right', 'old', 'left'];

export const floatSemantics: Readonly<Record<string, Semantics>> = {
  'vfadd vfwadd': elementwise('fadd'),
  'vfsub vfwsub': elementwise('fsub'),
  vfrsub: elementwise('fsub', reversed),
  'vfmul vfwmul': elementwise('fmul'),
  vfdiv: elementwise('fdiv'),
  vfrdiv: elementwise('fdiv', reversed),
  vfmin: elementwise('fmin'),
  vfmax: elementwise('fmax'),
  vfsqrt: elementwise('fsqrt', ['left']),
  vfclass: elementwise('fclass', ['left']),
  'vfmacc vfwmacc': elementwise('fmadd', addingToOld),
  'vfnmacc vfwnmacc': elementwise('fnmadd', addingToOld),
  'vfmsac vfwmsac': elementwise('fmsub', addingToOld),
  'vfnmsac vfwnmsac': elementwise('fnmsub', addingToOld),
  vfmadd: elementwise('fmadd', scalingOld),
  vfnmadd: elementwise('fnmadd', scalingOld),
  vfmsub: elementwise('fmsub', scalingOld),
  vfnmsub: elementwise('fnmsub', scalingOld),
  'vmfeq vmfne': elementwise('feq'),
  vmflt: elementwise('flt'),
  vmfle: elementwise('fle'),
  vmfgt: elementwise('flt', reversed),
  vmfge: elementwise('fle', reversed),
  vfsgnj: signInjection((_, right) => right),
  vfsgnjn: signInjection((_, right) => ~right),
  vfsgnjx: signInjection((left, right) => left ^ right),
  'vfcvt vfwcvt vfncvt': conversion,
  vfrec7: estimation(estimateReciprocal),
  vfrsqrt7: estimation(estimateReciprocalRoot),
  'vfredosum vfredusum vfwredosum vfwredusum': reduction('fadd'),
  vfredmin: reduction('fmin'),
  vfredmax: reduction('fmax'),
};
