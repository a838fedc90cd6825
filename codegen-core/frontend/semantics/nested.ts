/**
 * GNU's nested functions. Each gets the addresses of all outer variables as hidden parameters, so a
 * call needs no static chain, and a pointer to one that has any would need a trampoline.
 */
import type { Variable } from '../tree/entity.js';
import type { Type } from '../types/type.js';
import type { Meaning, Scopes } from './scopes.js';

function lengthsIn(type: Type): Variable[] {
  if (type.kind === 'pointer') return lengthsIn(type.target);
  if (type.kind === 'function') return lengthsIn(type.result);
  if (type.kind !== 'array') return [];
  return [...(typeof type.length === 'object' ? [type.length] : []), ...lengthsIn(type.element)];
}

function variablesBehind(meaning: Meaning): Variable[] {
  if (meaning.kind === 'enumerator') return [];
  const isAutomatic = meaning.kind === 'variable' && !meaning.isStatic;
  return [...(isAutomatic ? [meaning.memory ?? meaning] : []), ...lengthsIn(meaning.type)];
}

/** Whatever a function defined here could name, and so whatever one that it calls could. */
export function visibleVariables({ ordinary }: Scopes): Variable[] {
  return [...new Set(ordinary.local().flatMap(variablesBehind))];
}
