import type { DataObject, IrModule, SymbolAttributes } from '../../ir/module.js';
import { isInlineOnly } from '../semantics/declarations.js';
import type { Session } from '../session.js';
import { fromByteText } from '../source/encoding.js';
import { findAttribute, hasAttribute } from '../tree/attribute.js';
import type { Entity } from '../tree/entity.js';
import type { StringLiteral } from '../tree/expression.js';
import { alignmentOf } from '../types/properties.js';

export function symbolName({ symbol, name }: Entity): string {
  return fromByteText(symbol ?? name);
}

export function isDefined(entity: Entity): boolean {
  if (hasAttribute(entity.attributes, 'alias') || hasAttribute(entity.attributes, 'weakref'))
    return false;
  return entity.kind === 'function' ? !!entity.definition : entity.isTentative || !!entity.image;
}

/** Describes entities to the module as they are first used, and lists those that need defining. */
export class Symbols {
  /** It grows while it is read. */
  readonly needed = new Set<Entity>();

  constructor(
    private readonly session: Session,
    readonly module: IrModule,
  ) {}

  use(entity: Entity): string {
    const name = symbolName(entity);
    if (this.needed.has(entity)) return name;
    this.needed.add(entity);
    // A built-in shares its symbol with the library function, and must not describe it anew.
    const isPlain =
      entity.linkage === 'external' && entity.attributes.length === 0 && !isDefined(entity);
    if (!isPlain || !this.module.symbols.has(name))
      this.module.declare(name, this.describe(entity));
    return name;
  }

  string({ bytes, type }: StringLiteral): string {
    return this.module.constantData(bytes, alignmentOf(type));
  }

  /** Only a sanitizer's reports need it. */
  declarationOf({ name, at }: Entity): DataObject['declaration'] {
    const { language, sources } = this.session;
    if (!language.sanitizer || name === '') return undefined;
    return { name: fromByteText(name), location: sources.locate(at) };
  }

  private describe(entity: Entity): SymbolAttributes {
    const { attributes } = entity;
    const isHere =
      isDefined(entity) && !(entity.kind === 'function' && isInlineOnly(this.session, entity));
    const chosen =
      findAttribute(attributes, 'visibility')?.text ?? (isHere && this.session.language.visibility);
    const isRestricted = chosen === 'hidden' || chosen === 'protected' || chosen === 'internal';
    return {
      linkage: this.linkageOf(entity),
      visibility: isRestricted && entity.linkage === 'external' ? chosen : undefined,
      threadLocal: entity.kind === 'variable' && entity.storage === 'thread',
      used: hasAttribute(attributes, 'used'),
    };
  }

  private linkageOf(entity: Entity): SymbolAttributes['linkage'] {
    const has = (name: string): boolean => hasAttribute(entity.attributes, name);
    if (has('weak') || has('weakref')) return 'weak';
    if (entity.linkage !== 'external')
      return isDefined(entity) || has('alias') || entity.linkage === 'none'
        ? 'internal'
        : 'external';
    if (entity.kind === 'function' || entity.image || entity.storage === 'thread')
      return 'external';
    const isCommon = has('common') || (this.session.language.common && !has('nocommon'));
    return isCommon && isDefined(entity) && !has('section') ? 'common' : 'external';
  }
}
