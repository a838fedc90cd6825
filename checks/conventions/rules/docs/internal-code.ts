import type { PatchRule } from '../../rule.js';
import { docsScope, type Feature, mentions, undescribed } from './entries.js';

const treeCodes: Feature = {
  definedIn: /^gcc\/tree\.def$/,
  nameAt: (lines, index) => /^DEFTREECODE ?\((\w+),/.exec(lines[index].text)?.[1],
  manuals: () => ['gcc/doc/generic.texi'],
  isDescribed: (name, manual) => mentions(manual, name),
  title: (name) => `the tree code ${name}`,
};

/** `md.texi` has the codes that only a machine description uses, such as `define_insn`. */
const rtlCodes: Feature = {
  definedIn: /^gcc\/rtl\.def$/,
  nameAt: (lines, index) => /^DEF_RTL_EXPR ?\(\w+, "(\w+)"/.exec(lines[index].text)?.[1],
  manuals: () => ['gcc/doc/rtl.texi', 'gcc/doc/md.texi'],
  isDescribed: (name, manual) => mentions(manual, name),
  title: (name) => `the RTL code '${name}'`,
};

const table = { 'gcc/tree.def': 'DEFTREECODE (TAG_EXPR, "tag_expr", tcc_unary, 1)\n' };

export const internalCode: PatchRule = {
  ...docsScope,
  id: 'docs/internal-code',
  summary: 'Document each new tree code in `generic.texi`, and each RTL code in `rtl.texi`.',
  why: 'Every pass must know what a code means, and the internals manual is where its author looks.',
  examples: [
    {
      wrong: { after: table },
      right: {
        after: { ...table, 'gcc/doc/generic.texi': '@item TAG_EXPR\nThe tag of a pointer.\n' },
      },
    },
  ],
  checkPatch: async (context) => [
    ...(await undescribed(treeCodes, context)),
    ...(await undescribed(rtlCodes, context)),
  ],
};
