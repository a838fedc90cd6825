import { Qualifier, type Type } from './type.js';

export function qualifierWords(qualifiers: number): string[] {
  return Object.entries(Qualifier).flatMap(([word, bit]) => (qualifiers & bit ? [word] : []));
}

function baseName(type: Type): string {
  switch (type.kind) {
    case 'integer':
      if (type.enumeration) return `enum ${type.enumeration.tag ?? '<anonymous>'}`;
      return type.name.replace(/^(unsigned )?(short|long long|long)$/, '$2 $1int');
    case 'floating':
      return type.name;
    case 'complex':
      return `complex ${baseName(type.part)}`;
    case 'vector':
      return `__vector(${type.length}) ${baseName(type.element)}`;
    case 'record':
      return `${type.record.keyword} ${type.record.tag ?? '<anonymous>'}`;
    default:
      return 'void';
  }
}

/** Declarators read from the inside out, so `inner` grows as the type is peeled. */
function spell(type: Type, inner: string): string {
  const words = qualifierWords(type.qualifiers);
  switch (type.kind) {
    case 'pointer': {
      const pointer = ['*', ...words].join(' ') + (words.length > 0 && inner ? ' ' : '') + inner;
      const binds = type.target.kind === 'array' || type.target.kind === 'function';
      return spell(type.target, binds ? `(${pointer})` : pointer);
    }
    case 'array':
      return spell(
        type.element,
        `${inner}[${typeof type.length === 'object' ? '*' : (type.length ?? '')}]`,
      );
    case 'function': {
      const parameters = type.parameters?.map((parameter) => spell(parameter, ''));
      if (type.isVariadic) parameters?.push('...');
      return spell(type.result, `${inner}(${parameters ? parameters.join(', ') || 'void' : ''})`);
    }
    default:
      return [...words, baseName(type)].join(' ') + (/^(?:\*|\(\*)/.test(inner) ? ' ' : '') + inner;
  }
}

/** The type as gcc's messages write it, in quotes. */
export function quoted(type: Type): string {
  return `'${spell(type, '')}'`;
}
