import { Builder } from '../../ir/builder.js';
import type { FunctionAttributes } from '../../ir/function.js';
import { isInlineOnly } from '../semantics/declarations.js';
import type { Session } from '../session.js';
import { findAttribute, hasAttribute, requestedAlignment } from '../tree/attribute.js';
import type { FunctionEntity } from '../tree/entity.js';
import { isNumberLike } from '../types/properties.js';
import { Qualifier } from '../types/type.js';
import { convertNumber } from './arithmetic.js';
import { type Assumptions, Lowering } from './context.js';
import { defineData } from './data.js';
import { store } from './memory.js';
import { placeOfVariable } from './places.js';
import { isSanitized } from './sanitizers.js';
import { lowerStatement } from './statements.js';
import { symbolName, type Symbols } from './symbols.js';
import { signatureOf, valueTypeOf } from './types.js';
import { heldTypeOf } from './vector-unit.js';

function inlining({ attributes, inlineForms }: FunctionEntity): FunctionAttributes['inline'] {
  if (hasAttribute(attributes, 'noinline') || hasAttribute(attributes, 'noipa')) return 'never';
  if (hasAttribute(attributes, 'always_inline')) return 'always';
  return inlineForms.has('inline') || inlineForms.has('extern inline') ? 'hint' : undefined;
}

function optimizeOptions({ attributes }: FunctionEntity): string {
  return attributes.flatMap(({ name, text }) => (name === 'optimize' ? [text] : [])).join();
}

function restrictedParameters({ captures, definition }: FunctionEntity): number[] {
  return definition!.parameters.flatMap(({ type }, index) =>
    type.qualifiers & Qualifier.restrict ? [captures.length + index] : [],
  );
}

function attributesOf(session: Session, entity: FunctionEntity): FunctionAttributes {
  const { attributes } = entity;
  return {
    inline: inlining(entity),
    inlineOnly: isInlineOnly(session, entity),
    section: findAttribute(attributes, 'section')?.text,
    alignment: requestedAlignment(attributes) || undefined,
    constructorPriority: findAttribute(attributes, 'constructor')?.number,
    destructorPriority: findAttribute(attributes, 'destructor')?.number,
    location: session.sources.locate(entity.at),
    isSanitized: isSanitized(session, entity),
    staysScalar: /no-tree-(?:loop-)?vectorize/.test(optimizeOptions(entity)),
    restricted: restrictedParameters(entity),
  };
}

function assumptionsOf({ language }: Session, entity: FunctionEntity): Assumptions {
  const options = optimizeOptions(entity);
  return {
    wrapping: language.wrapping || /(?<!no-)wrapv|no-strict-overflow/.test(options),
    strictAliasing: language.strictAliasing && !options.includes('no-strict-aliasing'),
  };
}

function receiveParameters(lowering: Lowering, { captures, definition }: FunctionEntity): void {
  const { parameters, passedTypes } = definition!;
  captures.forEach((variable, index) =>
    lowering.settle(variable, lowering.builder.parameters[index]),
  );
  parameters.forEach((variable, index) => {
    const value = lowering.builder.parameters[captures.length + index];
    if (!isNumberLike(variable.type)) {
      // The copy that a call makes has no red zones, and cannot become a vector register.
      if (!lowering.builder.function.attributes.isSanitized && !heldTypeOf(lowering, variable.type))
        return lowering.settle(variable, value);
      return store(lowering, placeOfVariable(lowering, variable), value);
    }
    const converted = convertNumber(lowering.builder, value, passedTypes[index], variable.type);
    store(lowering, placeOfVariable(lowering, variable), converted);
  });
}

export function lowerFunction(session: Session, symbols: Symbols, entity: FunctionEntity): void {
  const definition = entity.definition!;
  const { passedTypes, body, statics } = definition;
  const { result, isVariadic } = entity.type;
  const types = [...entity.captures.map(() => session.types.voidPointer), ...passedTypes];
  const signature = signatureOf(result, types, isVariadic ? types.length : undefined);
  const { addressType } = session.target.layout;
  const builder = new Builder(
    symbols.module,
    symbols.use(entity),
    signature,
    addressType,
    attributesOf(session, entity),
  );
  const lowering = new Lowering(session, symbols, entity, builder, assumptionsOf(session, entity));
  lowering.moveTo(entity.at);
  receiveParameters(lowering, entity);
  lowerStatement(lowering, body);
  lowering.moveTo(definition.endsAt);
  // C17 5.1.2.2.3.
  if (builder.fallsThrough && symbolName(entity) === 'main' && result.kind === 'integer') {
    builder.return(builder.constant(valueTypeOf(result), 0));
  }
  for (const variable of statics)
    defineData(symbols, variable, (label) => lowering.labelSymbol(label));
  lowering.finish();
}
