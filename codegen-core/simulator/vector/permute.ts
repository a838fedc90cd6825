/** The instructions that move elements without looking at them. */
import { Cost } from '../machine/budget.js';
import type { Binding, Semantics } from './binding.js';

/** An offset or an index in `rs1` or an immediate. Unlike an element, it keeps all its bits. */
function distanceOf(binding: Binding): () => number {
  const number = binding.operand('rs1');
  return binding.has('rs1') ? () => binding.hart.registers.address(number) : () => number;
}

const move: Semantics = (binding) => {
  const source = binding.lastSource(binding.width);
  const target = binding.destination(binding.width);
  return binding.each([target], (index) => target.copy(index, source, index));
};

const merge: Semantics = (binding) => {
  const { width } = binding;
  const [choice, clear] = [binding.source('v0', 1), binding.source('vs2', width)];
  const set = binding.lastSource(width);
  const target = binding.destination(width);
  return binding.each([target], (at) => target.copy(at, choice.get(at) ? set : clear, at));
};

const insertFirst: Semantics = (binding) => {
  const { state, width } = binding;
  const scalar = binding.lastSource(width);
  const target = binding.group('vd', width, { registers: 1 });
  return () => {
    if (state.start >= state.length) return;
    binding.fetchScalar?.();
    if (state.start === 0) target.copy(0, scalar, 0);
    binding.finishTail(target, 1);
  };
};

const extractFirst: Semantics = (binding) => {
  const { registers } = binding.hart;
  const [{ width }, number] = [binding, binding.operand('rd')];
  const source = binding.group('vs2', width, { registers: 1, isSigned: binding.has('rd') });
  if (binding.has('rd')) {
    return () => registers.setInteger(number, width < 64 ? source.get(0) : source.getBig(0));
  }
  const format = binding.formatOf(width);
  return () => registers.setFloatBits(number, format, source.getBig(0));
};

const slideUp: Semantics = (binding) => {
  const [source, offset] = [binding.source('vs2', binding.width), distanceOf(binding)];
  const target = binding.destination(binding.width, { isApart: true });
  return binding.each([target], (index) => target.copy(index, source, index - offset()), offset);
};

/** Takes each element from the place that `locate` gives. Past the group's end there are zeros. */
function select(
  locate: (binding: Binding) => (index: number) => number,
  isApart: boolean,
): Semantics {
  return (binding) => {
    const { width, capacity } = binding.type;
    const [source, placeOf] = [binding.source('vs2', width), locate(binding)];
    const target = binding.destination(width, { isApart });
    return binding.each([target], (index) => {
      const place = placeOf(index);
      if (place < capacity) target.copy(index, source, place);
      else target.set(index, 0);
    });
  };
}

function slidDown(binding: Binding): (index: number) => number {
  const offset = distanceOf(binding);
  return (index) => index + offset();
}

function gathered(binding: Binding): (index: number) => number {
  if (!binding.has('vs1')) return distanceOf(binding);
  const places = binding.source('vs1', binding.name.includes('ei16') ? 16 : binding.width);
  return (index) => (places.high(index) === 0 ? places.get(index) : Infinity);
}

/** The scalar fills the place that the slide leaves open. */
function slideByOne(direction: 1 | -1): Semantics {
  return (binding) => {
    const { state, width } = binding;
    const [source, scalar] = [binding.source('vs2', width), binding.lastSource(width)];
    const target = binding.destination(width, { isApart: direction === 1 });
    return binding.each([target], (index) => {
      const from = index - direction;
      target.copy(index, from >= 0 && from < state.length ? source : scalar, from);
    });
  };
}

const compress: Semantics = (binding) => {
  const { state, width } = binding;
  const [source, choice] = [binding.source('vs2', width), binding.source('vs1', 1)];
  const target = binding.destination(width, { isApart: true });
  return binding.fromFirstElement(() => {
    let count = 0;
    for (let index = 0; index < state.length; index++) {
      if (choice.get(index)) target.copy(count++, source, index);
    }
    if (state.length > 0) binding.finishTail(target, count);
  });
};

const moveRegisters: Semantics = (binding) => {
  const { state, width } = binding;
  const registers = Number(binding.name[3]);
  const { start, end } = binding.group('vs2', width, { registers });
  const target = binding.group('vd', width, { registers });
  return () => {
    const skipped = state.start * target.stride;
    binding.hart.budget.spend((end - start) * Cost.bulkByte);
    state.bytes.copyWithin(target.start + skipped, start + skipped, end);
  };
};

export const permuteSemantics: Readonly<Record<string, Semantics>> = {
  'vmv.v.v vmv.v.x vmv.v.i vfmv.v.f': move,
  'vmerge vfmerge': merge,
  'vmv.s.x vfmv.s.f': insertFirst,
  'vmv.x.s vfmv.f.s': extractFirst,
  vslideup: slideUp,
  vslidedown: select(slidDown, false),
  'vslide1up vfslide1up': slideByOne(1),
  'vslide1down vfslide1down': slideByOne(-1),
  'vrgather vrgatherei16': select(gathered, true),
  vcompress: compress,
  'vmv1r vmv2r vmv4r vmv8r': moveRegisters,
};
