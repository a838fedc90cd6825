import { gccConventions } from '../../../rule.js';
import type { Declaration } from '../../../source/declarations.js';
import { looksLikeMacro } from '../../../source/keywords.js';
import { isOneOf } from '../../../source/navigate.js';
import { declarationsOf, isHeader } from '../../code.js';
import { wasThereBefore } from '../../deletions.js';
import type { FileRule } from '../../rule.js';
import { compilerCode } from '../scopes.js';

function isExternal({ head, parent, declarator }: Declaration): boolean {
  if (parent && parent.kind !== 'linkage' && !(parent.kind === 'namespace' && parent.declarator))
    return false;
  if (head.some((token) => isOneOf(token, 'static', 'inline', 'template', '::'))) return false;
  if (head[0].text === 'extern') return true;
  // `type name (value);` defines a variable, but a value is never two words or ends in a star.
  const [first, last] = [declarator?.parameters?.next, declarator?.parameters?.partner?.previous];
  const hasTypes =
    isOneOf(last, '(', 'void', '*', '&') || (first?.kind === 'word' && first.next?.kind === 'word');
  return hasTypes && declarator?.first !== head[0];
}

export const externPrototype: FileRule = {
  id: 'style/extern-prototype',
  severity: 'warning',
  summary: 'Declare an external function in a header, not in a source file.',
  why: 'A second prototype is not checked against the definition, and goes stale unseen.',
  source: gccConventions('Portability'),
  ...compilerCode,
  examples: [{ wrong: 'extern int count_uses (tree);\n', right: '#include "uses.h"\n' }],
  *check(file) {
    if (isHeader(file)) return;
    for (const prototype of declarationsOf(file, 'prototype')) {
      const name = prototype.declarator?.token;
      if (
        !name ||
        looksLikeMacro(name.text) ||
        !isExternal(prototype) ||
        wasThereBefore(file, name.text)
      )
        continue;
      yield { at: name.start, message: `the prototype of '${name.text}' belongs in a header` };
    }
  },
};
