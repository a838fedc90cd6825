import { IrModule } from '../../ir/module.js';
import { isInlineOnly } from '../semantics/declarations.js';
import type { Session } from '../session.js';
import { fromByteText } from '../source/encoding.js';
import { findAttribute, hasAttribute } from '../tree/attribute.js';
import type { Entity, TranslationUnit } from '../tree/entity.js';
import { defineData } from './data.js';
import { lowerFunction } from './function.js';
import { isDefined, symbolName, Symbols } from './symbols.js';

/** An inline function that nothing uses leaves no trace, and headers have hundreds of them. */
function isWanted(session: Session, entity: Entity): boolean {
  const has = (name: string): boolean => hasAttribute(entity.attributes, name);
  if (!isDefined(entity)) return has('alias') && !has('weakref');
  if (entity.kind === 'variable' || has('used') || has('constructor') || has('destructor'))
    return true;
  if (entity.linkage === 'external') return !isInlineOnly(session, entity);
  return !entity.inlineForms.has('inline') && !entity.inlineForms.has('extern inline');
}

function defineAlias(
  { reporter }: Session,
  symbols: Symbols,
  unit: TranslationUnit,
  entity: Entity,
): void {
  const { attributes, at } = entity;
  const weakReference = findAttribute(attributes, 'weakref');
  const target = findAttribute(attributes, 'alias')?.text ?? weakReference?.text;
  if (target === undefined) return;
  const aliased = unit.entities.find((each) => symbolName(each) === target);
  if (aliased && (isDefined(aliased) || hasAttribute(aliased.attributes, 'alias')))
    symbols.use(aliased);
  else if (!weakReference)
    reporter.error(at, `'${entity.name}' aliased to undefined symbol '${target}'`);
  symbols.module.aliases.push({
    name: symbolName(entity),
    target,
    isWeakReference: !!weakReference,
  });
}

/** The IR of a unit without errors. Its functions are in the order of the source. */
export function lowerUnit(session: Session, unit: TranslationUnit, file: string): IrModule {
  const module = new IrModule(file);
  const symbols = new Symbols(session, module);
  module.topLevelAsm.push(...unit.topLevelAsm.map(fromByteText));
  const ordered = unit.entities.toSorted((left, right) => left.at - right.at);
  for (const entity of ordered) if (isWanted(session, entity)) symbols.use(entity);
  for (const entity of symbols.needed) {
    if (!isDefined(entity)) defineAlias(session, symbols, unit, entity);
    else if (entity.kind === 'function') lowerFunction(session, symbols, entity);
    else if (entity.linkage !== 'none' || entity.isLiteral) defineData(symbols, entity);
  }
  for (const name of ordered.map(symbolName)) {
    const lowered = module.functions.get(name);
    if (lowered && module.functions.delete(name)) module.functions.set(name, lowered);
  }
  return module;
}
