import { gccConventions } from '../../../rule.js';
import { looksLikeMacro } from '../../../source/keywords.js';
import { type Member, classesOf, hasWord, isAddedMember } from '../../classes.js';
import { wasThereBefore } from '../../deletions.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

function prefixOf(member: Member): string {
  return hasWord(member, 'static') ? 's_' : 'm_';
}

function lacksPrefix(member: Member): boolean {
  const { name } = member.declarator;
  const isConstant = hasWord(member, 'static') && hasWord(member, 'const', 'constexpr');
  return !isConstant && !looksLikeMacro(name) && !name.startsWith(prefixOf(member));
}

export const memberName: FileRule = {
  id: 'c++/member-name',
  severity: 'warning',
  summary:
    'In a class with member functions, begin data members with `m_`, and static ones with `s_`.',
  why: 'Inside those functions, the prefix tells a member from a local variable. For a public member, and in the Rust front end, which does without, this is a note. Static constants are left alone, as is a class whose old members have no prefix.',
  source: gccConventions('Names'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'class pool\n{\n  void clear ();\n  int size;\n  static int count;\n};\n',
      right: 'class pool\n{\n  void clear ();\n  int m_size;\n  static int s_count;\n};\n',
    },
  ],
  *check(file) {
    for (const { functions, data } of file.view(classesOf)) {
      const unprefixed = functions.length > 0 ? data.filter(lacksPrefix) : [];
      const isOld = (member: Member): boolean =>
        !isAddedMember(file, member) || wasThereBefore(file, member.declarator.name);
      if (unprefixed.some(isOld)) continue;
      for (const member of unprefixed) {
        const { name, token } = member.declarator;
        yield {
          at: token.start,
          message: `name the member '${prefixOf(member)}${name.replace(/^(?:[ms]?_)|_$/g, '')}'`,
          severity: member.isPublic || file.path.startsWith('gcc/rust/') ? 'note' : undefined,
        };
      }
    }
  },
};
