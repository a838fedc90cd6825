/** A conversion at most doubles or halves the width, unless it extends an integer. */
import type { VectorConversion, VectorOperation } from '../../../ir/vector-operations.js';
import { type DataElement, integerElement } from '../../../ir/vector-types.js';
import type { Kind } from './emitter.js';

export interface ConversionStep {
  readonly kind: Kind;
  readonly mnemonic: string;
  /** SEW. */
  readonly width: number;
  readonly result: DataElement;
  readonly roundsToZero?: boolean;
}

export function isConversion(operation: VectorOperation): operation is VectorConversion {
  return /^(?:[sz]ext|trunc|[su]itof|fto[su]i|fconvert|bitcast)$/.test(operation);
}

function extend(name: string, from: number, to: number): ConversionStep {
  return {
    kind: 'widening',
    mnemonic: `v${name}.vf${to / from}`,
    width: to,
    result: integerElement(to),
  };
}

function truncate(from: number, to: number): ConversionStep[] {
  if (from === to) return [];
  const width = from / 2;
  const mnemonic = 'vncvt.x.x.w';
  return [
    { kind: 'narrowing', mnemonic, width, result: integerElement(width) },
    ...truncate(width, to),
  ];
}

/** SEW is the narrower of the two widths. */
function floating(formats: string, from: number, to: number, letter: 'i' | 'f'): ConversionStep {
  const result = `${letter}${to}` as DataElement;
  if (to > from) return { kind: 'widening', mnemonic: `vfwcvt.${formats}.v`, width: from, result };
  if (to < from) return { kind: 'narrowing', mnemonic: `vfncvt.${formats}.w`, width: to, result };
  return { kind: 'lanewise', mnemonic: `vfcvt.${formats}.v`, width: to, result };
}

/** At most one of the steps rounds. */
export function conversionSteps(
  operation: VectorConversion,
  from: number,
  to: number,
): ConversionStep[] {
  const whole = operation.includes('ui') ? 'xu' : 'x';
  switch (operation) {
    case 'bitcast':
      return [];
    case 'sext':
    case 'zext':
      return [extend(operation, from, to)];
    case 'trunc':
      return truncate(from, to);
    case 'fconvert':
      return [floating('f.f', from, to, 'f')];
    case 'sitof':
    case 'uitof':
      if (to <= 2 * from) return [floating(`f.${whole}`, from, to, 'f')];
      return [
        extend(operation === 'sitof' ? 'sext' : 'zext', from, to),
        floating(`f.${whole}`, to, to, 'f'),
      ];
    case 'ftosi':
    case 'ftoui': {
      const first = Math.max(to, from / 2);
      const step = { ...floating(`${whole}.f`, from, first, 'i'), roundsToZero: true };
      return [step, ...truncate(first, to)];
    }
  }
}
