import { gccConventions } from '../../../rule.js';
import type { Declaration } from '../../../source/declarations.js';
import type { Token } from '../../../source/token.js';
import { declarationsOf } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

/** `m_name = value;` at the start of a body, where an initializer would do the same. */
function firstAssignment({ body }: Declaration): Token | undefined {
  const name = body?.next;
  return name?.text.startsWith('m_') && name.next?.text === '=' ? name : undefined;
}

function isConstructor({ declarator, parent }: Declaration): boolean {
  const names = [parent?.declarator?.token.text, ...(declarator?.name.split('::') ?? [])];
  return names.at(-1) === names.at(-2);
}

export const memberInitializer: FileRule = {
  id: 'c++/member-initializer',
  severity: 'note',
  summary: "Initialize data members in the constructor's initializer list, not in its body.",
  why: 'A member is then never uninitialized, nor built twice. The rule reports a body that begins by assigning to an `m_` name.',
  source: gccConventions('Constructors and Destructors'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'pool::pool ()\n{\n  m_size = 0;\n}\n',
      right: 'pool::pool () : m_size (0)\n{\n}\n',
    },
  ],
  check: (file) =>
    declarationsOf(file, 'function')
      .filter(isConstructor)
      .flatMap((constructor) => firstAssignment(constructor) ?? [])
      .map(({ start, text }) => ({
        at: start,
        message: `initialize '${text}' in the initializer list`,
      })),
};
