import type { RuleInfo } from '../rule.js';

const head = '--- a/tags.c\n+++ b/tags.c\n@@ -1 +1,2 @@\n-int tag_size = 8;\n';

export const damagedPatch: RuleInfo = {
  id: 'commit/damaged-patch',
  severity: 'error',
  summary: 'Send a patch exactly as git wrote it.',
  why: `Mail programs and list archives wrap long lines and change white space, and then the patch does
    not apply. \`git send-email\` or an attachment keeps it whole. The intact parts are still checked.`,
  source: { document: 'Contributing to GCC', section: 'Submitting Patches' },
  profiles: ['gcc', 'gnu', 'plain'],
  examples: [
    {
      path: 'tags.patch',
      wrong: `${head}+int tag_size =\n16;\n+int tag_count;\n`,
      right: `${head}+int tag_size = 16;\n+int tag_count;\n`,
    },
  ],
};
