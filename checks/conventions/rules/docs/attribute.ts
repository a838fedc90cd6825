import type { Hunk, HunkLine } from '../../../patch/patch.js';
import type { PatchRule } from '../../rule.js';
import { docsScope, type Feature, mentions, undescribed } from './entries.js';

/** A row of an `attribute_spec` table. A name with a space in it is internal, and does not match. */
const row = /^\s*\{\s*"(\w+)",\s*\d+,\s*-?\d+,\s*(?:true|false),\s*(?:true|false),/;

/** Tables of attributes that a language standard or Arm's ACLE specifies, and documents. */
const specifiedElsewhere = /\b(?:std|\w+_arm)_attribute/;
/** The longest table has some 400 lines. */
const tableLimit = 1000;

function nameAt(lines: readonly HunkLine[], index: number, { heading }: Hunk): string | undefined {
  const name = row.exec(lines[index].text)?.[1];
  if (name === undefined) return undefined;
  const above = lines.slice(Math.max(0, index - tableLimit), index);
  const table = above.findLast(({ text }) => /^\w/.test(text))?.text ?? heading;
  return specifiedElsewhere.test(table) ? undefined : name;
}

const attributes: Feature = {
  definedIn: /^gcc\/(?:c-family|c|cp|config)\/.*\.(?:cc?|h)$/,
  nameAt,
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
  why: `Every extension of the language needs an entry, a target's attributes too. Those that a
    standard defines are left alone.`,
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
