import type { Step } from '../machine/host-instructions.js';
import type { Binding, Kernel } from './binding.js';
import type { Elements } from './elements.js';

/**
 * Folds `vs2` into the first element of `vs1`, in order. `fold` makes the kernel that combines an
 * element with the total.
 */
export function reduce(
  binding: Binding,
  isSigned: boolean,
  fold: (total: Elements, source: Elements) => Kernel,
): Step {
  const { state, name } = binding;
  const width = /^vf?w/.test(name) ? 2 * binding.width : binding.width;
  const source = binding.source('vs2', binding.width, { isSigned });
  const initial = binding.source('vs1', width, { registers: 1 });
  const target = binding.group('vd', width, { registers: 1 });
  const total = binding.scalar(width, isSigned);
  const kernel = fold(total, source);
  return binding.fromFirstElement(() => {
    if (state.length === 0) return;
    total.copy(0, initial, 0);
    for (let index = 0; index < state.length; index++) if (binding.isActive(index)) kernel(index);
    target.copy(0, total, 0);
    binding.finishTail(target, 1);
  });
}
