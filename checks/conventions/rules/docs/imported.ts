import type { PatchRule } from '../../rule.js';
import { problemIn } from '../../changes.js';
import { docsScope } from './entries.js';

const fromUpstream =
  /\b(?:upstream|import(?:s|ed)?|merged? (?:from|with|up)|(?:re)?sync\w* (?:from|with)|cherry-pick(?:ed)? (?:from )?(?:llvm|glibc)|update\w* from)\b/i;
/** Even in an imported library, these tie it into GCC's build and belong to GCC. */
const buildGlue =
  /(?:^|\/)(?:Makefile\.(?:am|in)|configure(?:\.\w+)?|(?:aclocal|acinclude)\.m4|config\.h\.in|ChangeLog[^/]*|LOCAL_PATCHES|MERGE|merge\.sh|README\.gcc|libtool-version|[^/]*\.spec\.in)$/;

const change = {
  before: { 'libsanitizer/hwasan/hwasan.h': 'const int kTagBits = 8;\n' },
  after: { 'libsanitizer/hwasan/hwasan.h': 'const int kTagBits = 4;\n' },
};

export const imported: PatchRule = {
  ...docsScope,
  id: 'docs/imported',
  source: { ...docsScope.source, section: 'Upstream packages' },
  summary: 'Send a change to imported code to its own project first.',
  why: `The next import overwrites what only GCC's copy has. A patch whose message says that it comes
    from upstream is left alone, and so are the files that tie a library into GCC's build.`,
  examples: [
    {
      wrong: { ...change, message: 'libsanitizer: Use four tag bits\n' },
      right: { ...change, message: 'libsanitizer: Use four tag bits\n\nMerged from upstream.\n' },
    },
  ],
  *checkPatch({ patch, kindOf }) {
    if (fromUpstream.test(patch.message ?? '')) return;
    const reported = new Set<string>();
    for (const file of patch.files) {
      const isEdit = file.status === 'modified' && !buildGlue.test(file.path);
      if (!isEdit || kindOf(file.path).place !== 'imported') continue;
      // One finding for a library is enough.
      const [library] = file.path.split('/');
      if (reported.has(library)) continue;
      reported.add(library);
      yield problemIn(
        file,
        'this file is imported; change it upstream first, and say so in the message',
      );
    }
  },
};
