/**
 * GNU's nested functions. Each gets the addresses of all outer variables as hidden parameters, so a
 * call needs no static chain, and a pointer to one that has any would need a trampoline.
 */
import type { Variable } from '../tree/entity.js';
import { variablesOf } from '../types/properties.js';
import type { Meaning, Scopes } from './scopes.js';

function variablesBehind(meaning: Meaning): Variable[] {
  if (meaning.kind === 'enumerator') return [];
  const isAutomatic = meaning.kind === 'variable' && !meaning.isStatic;
  return [...(isAutomatic ? [meaning.memory ?? meaning] : []), ...variablesOf(meaning.type)];
}

/** Whatever a function defined here could name, and so whatever one that it calls could. */
export function visibleVariables({ ordinary }: Scopes): Variable[] {
  return [...new Set(ordinary.local().flatMap(variablesBehind))];
}
