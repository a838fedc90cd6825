import type { PatchRule } from '../../rule.js';
import { docsScope, type Feature, mentions, undescribed } from './entries.js';

/** A row of an `attribute_spec` table. A name with a space in it is internal, and does not match. */
const row = /^\s*\{\s*"(\w+)",\s*\d+,\s*-?\d+,\s*(?:true|false),\s*(?:true|false),/;

const attributes: Feature = {
  definedIn: /^gcc\/(?:c-family|c|cp|config)\/.*\.(?:cc?|h)$/,
  nameAt: (lines, index) => row.exec(lines[index].text)?.[1],
  manuals: () => ['gcc/doc/extend.texi'],
  isDescribed: (name, manual) => mentions(manual, name),
  title: (name) => `the attribute '${name}'`,
};

const table = {
  'gcc/c-family/c-attribs.cc': '  { "untagged", 0, 0, true, false, false, false, NULL, NULL },\n',
};

export const attribute: PatchRule = {
  ...docsScope,
  id: 'docs/attribute',
  summary: 'Document each new attribute in `extend.texi`.',
  why: "Every extension of the language needs an entry, a target's attributes too.",
  examples: [
    {
      wrong: { after: table },
      right: {
        after: { ...table, 'gcc/doc/extend.texi': '@item untagged\nDo not tag this variable.\n' },
      },
    },
  ],
  checkPatch: (context) => undescribed(attributes, context),
};
