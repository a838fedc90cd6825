import type { PatchRule } from '../../rule.js';
import { docsScope, type Feature, mentions, undescribed } from './entries.js';

const definition = /^DEF_(?:GCC|LIB|EXT_LIB|C\d\w|C99_\w+)_BUILTIN\s*\(\w+,\s*"([a-z]\w*)"/;
const keyword = /^\s*\{\s*"__builtin_(\w+)",\s*RID_/;

const general: Feature = {
  definedIn: /^gcc\/(?:builtins\.def|c-family\/c-common\.cc?)$/,
  nameAt: (lines, index) =>
    (definition.exec(lines[index].text) ?? keyword.exec(lines[index].text))?.[1],
  manuals: () => ['gcc/doc/extend.texi'],
  // The manual describes the variants for wider types with the plain function.
  isDescribed: (name, manual) =>
    [name, name.replace(/(?:[fl]|ll|imax|[fd]\d+[xb]?)$/, '')].some(
      (form) => mentions(manual, `__builtin_${form}`) || manual.includes(`@code{${form}}`),
    ),
  title: (name) => `'__builtin_${name}'`,
};

/** x86 and Arm have thousands that only serve to implement their intrinsics. */
const ofTargets: Feature = {
  ...general,
  definedIn: /^gcc\/config\/(?!i386\/|aarch64\/|arm\/).*\.(?:cc?|def)$/,
  nameAt: (lines, index) => /"__builtin_(\w*[^\W_])"(?=\s*,)/.exec(lines[index].text)?.[1],
};

const table = {
  'gcc/builtins.def': 'DEF_GCC_BUILTIN (BUILT_IN_TAG_OF, "tag_of", BT_FN_INT_PTR, ATTR_NULL)\n',
};

export const builtIn: PatchRule = {
  ...docsScope,
  id: 'docs/built-in',
  summary: 'Document each new built-in function in `extend.texi`.',
  why: `It is an extension of the language. For a target's built-in function this is a note, since many
    only serve to implement an intrinsic.`,
  examples: [
    {
      wrong: { after: table },
      right: {
        after: {
          ...table,
          'gcc/doc/extend.texi': '@defbuiltin{int __builtin_tag_of (void *@var{p})}\n',
        },
      },
    },
  ],
  checkPatch: async (context) => [
    ...(await undescribed(general, context)),
    ...(await undescribed(ofTargets, context)).map((problem) => ({
      ...problem,
      severity: 'note' as const,
    })),
  ],
};
