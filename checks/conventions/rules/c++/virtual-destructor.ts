import { gccConventions } from '../../../rule.js';
import { type Class, classesOf, hasWord, isAddedMember, isVirtual } from '../../classes.js';
import { isDeletedBetween, wasThereBefore } from '../../deletions.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

/** A base, which is out of sight, may have the virtual destructor. */
function lacksVirtualDestructor({ hasBases, body, functions, declaration }: Class): boolean {
  if (hasBases || !body.partner || hasWord(declaration, 'final')) return false;
  const destructor = functions.find(({ declarator }) => declarator.name.startsWith('~'));
  return !destructor || (destructor.isPublic && !isVirtual(destructor));
}

export const virtualDestructor: FileRule = {
  id: 'c++/virtual-destructor',
  severity: 'warning',
  summary: 'Give a class with virtual functions a virtual destructor.',
  why: 'Without one, deleting through a pointer to the base is undefined. A derived or `final` class is left alone, as is one whose destructor is not public.',
  source: gccConventions('Constructors and Destructors'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'class node\n{\npublic:\n  virtual void dump ();\n};\n',
      right: 'class node\n{\npublic:\n  virtual ~node ();\n  virtual void dump ();\n};\n',
    },
  ],
  judgesDeletions: true,
  *check(file) {
    for (const { name, body, functions } of file.view(classesOf).filter(lacksVirtualDestructor)) {
      const virtuals = functions.filter(isVirtual);
      const isLost = isDeletedBetween(file, body.line, body.partner?.line ?? 0, /\bvirtual ~/);
      const areNew = virtuals.every(
        (member) => isAddedMember(file, member) && !wasThereBefore(file, member.declarator.name),
      );
      if (virtuals.length === 0 || (!areNew && !isLost)) continue;
      yield {
        at: virtuals[0].head[0].start,
        message: `'${name}' has virtual functions but no virtual destructor`,
        blame: isLost ? 'deletion' : undefined,
      };
    }
  },
};
