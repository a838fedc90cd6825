import type { PatchRule } from '../../rule.js';
import { docsScope, type Feature, mentions, undescribed } from './entries.js';

/** A procedure with parameters, or one that ends in `_nocache`, only helps another. */
const procedure = /^proc\s+check_effective_target_([\w+]+)(?<!_nocache)\s+\{\s*\}/;

const keywords: Feature = {
  definedIn: /^gcc\/testsuite\/lib\/target-supports\.exp$/,
  nameAt: (lines, index) => procedure.exec(lines[index].text)?.[1],
  manuals: () => ['gcc/doc/sourcebuild.texi'],
  isDescribed: (name, manual) => mentions(manual, name),
  title: (name) => `the effective-target keyword '${name}'`,
};

const library = {
  'gcc/testsuite/lib/target-supports.exp':
    'proc check_effective_target_memory_tags { } {\n    return 1\n}\n',
};

export const effectiveTarget: PatchRule = {
  ...docsScope,
  id: 'docs/effective-target',
  summary: 'Document each new effective-target keyword in `sourcebuild.texi`.',
  why: 'Authors of tests look there before they write another check for the same thing.',
  examples: [
    {
      wrong: { after: library },
      right: {
        after: {
          ...library,
          'gcc/doc/sourcebuild.texi': '@item memory_tags\nTarget can tag memory.\n',
        },
      },
    },
  ],
  checkPatch: (context) => undescribed(keywords, context),
};
