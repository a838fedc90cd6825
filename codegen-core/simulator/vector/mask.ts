/** The instructions that compute with masks, or count along them. */
import type { Binding, Semantics } from './binding.js';
import type { Step } from '../machine/host-instructions.js';

function logical(combine: (left: number, right: number) => number): Semantics {
  return (binding) => {
    const [left, right] = [binding.source('vs2', 1), binding.source('vs1', 1)];
    const target = binding.destination(1);
    return binding.each([target], (at) => target.set(at, combine(left.get(at), right.get(at))));
  };
}

/** Folds the indices of the active elements that are set into `rd`. */
function summary(initial: number, fold: (result: number, index: number) => number): Semantics {
  return (binding) => {
    const [source, destination] = [binding.source('vs2', 1), binding.operand('rd')];
    return binding.fromFirstElement(() => {
      let result = initial;
      for (let index = 0; index < binding.state.length; index++) {
        if (binding.isActive(index) && source.get(index)) result = fold(result, index);
      }
      binding.hart.registers.setInteger(destination, result);
    });
  };
}

/** Each element follows from its own bit, and from how many active ones are set before it. */
function scan(
  binding: Binding,
  width: number,
  element: (before: number, bit: number) => number | boolean,
): Step {
  const source = binding.source('vs2', 1);
  const target = binding.destination(width, { isApart: true });
  let before = 0;
  const step = binding.each([target], (index) => {
    const bit = source.get(index);
    target.set(index, Number(element(before, bit)));
    before += bit;
  });
  return binding.fromFirstElement(() => {
    before = 0;
    step();
  });
}

export const maskSemantics: Readonly<Record<string, Semantics>> = {
  vmand: logical((left, right) => left & right),
  vmnand: logical((left, right) => ~(left & right)),
  vmandn: logical((left, right) => left & ~right),
  vmor: logical((left, right) => left | right),
  vmnor: logical((left, right) => ~(left | right)),
  vmorn: logical((left, right) => left | ~right),
  vmxor: logical((left, right) => left ^ right),
  vmxnor: logical((left, right) => ~(left ^ right)),
  vcpop: summary(0, (count) => count + 1),
  vfirst: summary(-1, (first, index) => (first < 0 ? index : first)),
  vmsbf: (binding) => scan(binding, 1, (before, bit) => before + bit === 0),
  vmsif: (binding) => scan(binding, 1, (before) => before === 0),
  vmsof: (binding) => scan(binding, 1, (before, bit) => before === 0 && bit === 1),
  viota: (binding) => scan(binding, binding.width, (before) => before),
  vid: (binding) => {
    const target = binding.destination(binding.width);
    return binding.each([target], (index) => target.set(index, index));
  },
};
