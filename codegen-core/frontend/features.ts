import { genericBuiltin } from './builtins/generic.js';
import { knownFunction } from './builtins/library.js';
import { specialForms } from './parser/special-forms.js';
import type { Features } from './preprocessor/dynamic-macros.js';
import { attributeKind, standardAttributeDate } from './semantics/attributes.js';
import type { Session } from './session.js';

/** What `__has_attribute` and `__has_builtin` answer: yes only for what gives no "sorry". */
export function featuresOf(session: Session): Features {
  return {
    hasAttribute: (name) => (attributeKind(name) ?? 'missing') !== 'missing',
    standardAttribute: standardAttributeDate,
    hasBuiltin: (name) =>
      specialForms.has(name) || !!(genericBuiltin(name) ?? knownFunction(session, name)),
  };
}
