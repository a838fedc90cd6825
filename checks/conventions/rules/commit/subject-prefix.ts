import type { PatchRule } from '../../rule.js';
import { commitScope, inMessage } from './scope.js';

const component = /^[\w+./-]+(?:, ?[\w+./-]+)*: \S/;
const writtenByGit = /^(?:Revert "|Reapply "|Merge |(?:fixup|squash|amend)! )/;
/** The Rust front end is merged into GCC commit by commit, under this one prefix. */
const rustFrontEnd = /^(?:gcc\/rust|gcc\/testsuite\/rust|libgrust)\//;

export const subjectPrefix: PatchRule = {
  ...commitScope,
  id: 'commit/subject-prefix',
  summary: 'Start the subject with the component and a colon.',
  why: `Maintainers pick their patches by it. A change to the Rust front end takes \`gccrs:\`. Subjects
    that git writes, for a revert or a merge, are left alone.`,
  examples: [{ wrong: 'Tag the stack\n', right: 'asan: Tag the stack\n' }],
  *checkPatch({ patch: { message, subject, files } }) {
    if (message === undefined || writtenByGit.test(subject)) return;
    if (files.some(({ path }) => rustFrontEnd.test(path))) {
      if (!subject.startsWith('gccrs: ')) yield inMessage("start the subject with 'gccrs: '");
    } else if (!component.test(subject)) {
      yield inMessage("start the subject with its component, as in 'c++: '");
    }
  },
};
