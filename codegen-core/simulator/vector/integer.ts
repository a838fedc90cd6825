/** Integer and fixed-point instructions. */
import type { Binding, Kernel, Semantics } from './binding.js';
import type { Elements } from './elements.js';
import {
  type Context,
  type IntegerOperation,
  integerOperations as operations,
} from './integer-operations.js';
import { reduce } from './reduction.js';

function kernelOf(
  { width, state }: Binding,
  [narrow, wide]: IntegerOperation,
  [target, left, right]: readonly Elements[],
  third?: Elements,
): Kernel {
  const lowest = left.isSigned ? -(1n << BigInt(width - 1)) : 0n;
  const highest = lowest + (1n << BigInt(width)) - 1n;
  const contextIn = <Value>(convert: (value: number | bigint) => Value): Context<Value> => ({
    width: convert(width),
    countMask: convert(left.width - 1),
    lowest: convert(lowest),
    highest: convert(highest),
    state,
  });
  if (narrow && target.width < 64 && left.width < 64) {
    const context = contextIn(Number);
    return (at) =>
      target.set(at, narrow(left.get(at), right.get(at), third?.get(at) ?? 0, context));
  }
  const context = contextIn(BigInt);
  return (at) =>
    target.setBig(at, wide(left.getBig(at), right.getBig(at), third?.getBig(at) ?? 0n, context));
}

/** Whether `vs2` is signed, and whether the other source is. */
type Signs = 'ss' | 'su' | 'us' | 'uu';

/** The mnemonic gives the widths: `vw` a wide result, `.w` a wide `vs2`, and `vms` a mask. */
function elementwise(operation: IntegerOperation, signs: Signs = 'ss'): Semantics {
  return (binding) => {
    const { name, width } = binding;
    const resultWidth = /^vm(?:s|adc)/.test(name) ? 1 : name.startsWith('vw') ? 2 * width : width;
    const leftWidth = name.includes('.w') ? 2 * width : width;
    const left = binding.source('vs2', leftWidth, { isSigned: signs[0] === 's' });
    const right = binding.lastSource(width, { isSigned: signs[1] === 's' });
    const carry = binding.has('v0') ? binding.source('v0', 1) : undefined;
    const old = /macc|msac|madd|msub/.test(name) ? binding.source('vd', resultWidth) : undefined;
    const target = binding.destination(resultWidth);
    const kernel = kernelOf(binding, operation, [target, left, right], carry ?? old);
    return binding.each([target], kernel);
  };
}

function reduction(operation: IntegerOperation, isSigned = true): Semantics {
  return (binding) =>
    reduce(binding, isSigned, (total, source) =>
      kernelOf(binding, operation, [total, source, total]),
    );
}

function extension(isSigned: boolean): Semantics {
  return (binding) => {
    const sourceWidth = binding.width / Number(binding.name.at(-1));
    if (sourceWidth < 8) binding.refuse('its source would have elements of less than 8 bits');
    const source = binding.source('vs2', sourceWidth, { isSigned });
    const target = binding.destination(binding.width);
    return binding.each([target], (index) => target.copy(index, source, index));
  };
}

export const integerSemantics: Readonly<Record<string, Semantics>> = {
  'vadd vadc vwadd': elementwise(operations.add),
  vwaddu: elementwise(operations.add, 'uu'),
  'vsub vsbc vwsub': elementwise(operations.subtract),
  vwsubu: elementwise(operations.subtract, 'uu'),
  vrsub: elementwise(operations.reverseSubtract),
  vmadc: elementwise(operations.carry, 'uu'),
  vmsbc: elementwise(operations.borrow, 'uu'),
  vand: elementwise(operations.and),
  vor: elementwise(operations.or),
  vxor: elementwise(operations.xor),
  vsll: elementwise(operations.shiftLeft),
  'vsra vnsra': elementwise(operations.shiftRight),
  'vsrl vnsrl': elementwise(operations.shiftRight, 'uu'),
  vmin: elementwise(operations.minimum),
  vminu: elementwise(operations.minimum, 'uu'),
  vmax: elementwise(operations.maximum),
  vmaxu: elementwise(operations.maximum, 'uu'),
  vsext: extension(true),
  vzext: extension(false),

  vmseq: elementwise(operations.equal),
  vmsne: elementwise(operations.unequal),
  vmslt: elementwise(operations.less),
  vmsltu: elementwise(operations.less, 'uu'),
  vmsle: elementwise(operations.atMost),
  vmsleu: elementwise(operations.atMost, 'uu'),
  vmsgt: elementwise(operations.greater),
  vmsgtu: elementwise(operations.greater, 'uu'),

  'vmul vwmul': elementwise(operations.multiply),
  vwmulu: elementwise(operations.multiply, 'uu'),
  vwmulsu: elementwise(operations.multiply, 'su'),
  vmulh: elementwise(operations.multiplyHigh),
  vmulhu: elementwise(operations.multiplyHigh, 'uu'),
  vmulhsu: elementwise(operations.multiplyHigh, 'su'),
  vdiv: elementwise(operations.divide),
  vdivu: elementwise(operations.divide, 'uu'),
  vrem: elementwise(operations.remainder),
  vremu: elementwise(operations.remainder, 'uu'),
  'vmacc vwmacc': elementwise(operations.addProduct),
  vwmaccu: elementwise(operations.addProduct, 'uu'),
  vwmaccsu: elementwise(operations.addProduct, 'us'),
  vwmaccus: elementwise(operations.addProduct, 'su'),
  vnmsac: elementwise(operations.subtractProduct),
  vmadd: elementwise(operations.scaleAndAdd),
  vnmsub: elementwise(operations.scaleAndSubtract),

  vsadd: elementwise(operations.saturatingAdd),
  vsaddu: elementwise(operations.saturatingAdd, 'uu'),
  vssub: elementwise(operations.saturatingSubtract),
  vssubu: elementwise(operations.saturatingSubtract, 'uu'),
  vaadd: elementwise(operations.averagingAdd),
  vaaddu: elementwise(operations.averagingAdd, 'uu'),
  vasub: elementwise(operations.averagingSubtract),
  vasubu: elementwise(operations.averagingSubtract, 'uu'),
  vsmul: elementwise(operations.fractionalMultiply),
  'vssra vnclip': elementwise(operations.scalingShift),
  'vssrl vnclipu': elementwise(operations.scalingShift, 'uu'),

  'vredsum vwredsum': reduction(operations.add),
  vwredsumu: reduction(operations.add, false),
  vredand: reduction(operations.and),
  vredor: reduction(operations.or),
  vredxor: reduction(operations.xor),
  vredmin: reduction(operations.minimum),
  vredminu: reduction(operations.minimum, false),
  vredmax: reduction(operations.maximum),
  vredmaxu: reduction(operations.maximum, false),
};
