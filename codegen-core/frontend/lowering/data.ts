import type { Relocation } from '../../ir/module.js';
import { findAttribute } from '../tree/attribute.js';
import type { Anchor, Variable } from '../tree/entity.js';
import type { Label } from '../tree/statement.js';
import { containsQualifier, sizeOf } from '../types/properties.js';
import { hasQualifier } from '../types/type.js';
import { alignmentOfVariable } from './context.js';
import type { Symbols } from './symbols.js';

/** Only a function's own statics can hold the addresses of its labels. */
export function defineData(
  symbols: Symbols,
  variable: Variable,
  labelSymbol?: (label: Label) => string,
): void {
  const { type, image, attributes } = variable;
  const nameOf = (anchor: Anchor): string => {
    if (anchor.kind === 'label') return labelSymbol!(anchor);
    return anchor.kind === 'string' ? symbols.string(anchor) : symbols.use(anchor);
  };
  const relocations = [...(image?.addresses ?? [])].map(
    ([offset, { size, anchor, value, minus }]): Relocation => {
      const addend = BigInt.asIntN(size * 8, value);
      return { offset, size, symbol: nameOf(anchor!), addend, minus: minus && nameOf(minus) };
    },
  );
  symbols.module.defineData({
    name: symbols.use(variable),
    size: image?.size ?? sizeOf(type),
    alignment: alignmentOfVariable(variable),
    readOnly: hasQualifier(type, 'const') && !containsQualifier(type, 'volatile'),
    bytes: image?.bytes ?? new Uint8Array(),
    relocations: relocations.sort((left, right) => left.offset - right.offset),
    section: findAttribute(attributes, 'section')?.text,
    declaration: symbols.declarationOf(variable),
  });
}
