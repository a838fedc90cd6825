import { gccConventions } from '../../../rule.js';
import { roleOf } from '../../../source/expressions.js';
import { isName, typeKeywords } from '../../../source/keywords.js';
import { codeBefore, isOneOf } from '../../../source/navigate.js';
import type { Structure } from '../../../source/structure.js';
import type { Token } from '../../../source/token.js';
import { addedTokens, structureOf } from '../../code.js';
import { wasThereBefore } from '../../deletions.js';
import type { FileRule } from '../../rule.js';
import { gnuCode } from '../scopes.js';

/** Not a name with a mode or an acronym in it, such as `gen_addSI` or `isUTF8`. */
const camelCase = /\b[a-z]{2,}(?:[A-Z][a-z]{2,}\d*){1,20}\b/g;

function isDeclared(name: Token, structure: Structure): boolean {
  const type = codeBefore(name);
  if (!type || !isOneOf(name.next, '=', ';', ',', ')', '(', '[', ':')) return false;
  if (isOneOf(type, '*', '&')) return roleOf(type, structure) === 'declarator';
  return (
    isName(type) || typeKeywords.has(type.text) || (type.text === '>' && structure.angles.has(type))
  );
}

export const names: FileRule = {
  id: 'style/names',
  severity: 'warning',
  summary: 'Write names in lowercase, with underscores between words.',
  why:
    'Capitals are for macros, enumerators and template parameters. The rule reports `camelCase` ' +
    'where a patch declares it, not where it uses a name from elsewhere.',
  source: gccConventions('Names'),
  ...gnuCode,
  places: ['source'],
  examples: [{ wrong: 'int loopCount;\n', right: 'int loop_count;\n' }],
  *check(file) {
    // Modula-2's front end shares its names with the part that is written in that language.
    if (file.path.startsWith('gcc/m2/')) return;
    const candidates = new Set(file.text.match(camelCase));
    for (const token of [...candidates].flatMap((name) => addedTokens(file, name))) {
      const { text } = token;
      if (wasThereBefore(file, text)) continue;
      if (!isDeclared(token, file.view(structureOf))) continue;
      const better = text.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
      yield { at: token.start, message: `write '${text}' as '${better}'` };
    }
  },
};
