import type { PatchRule } from '../../rule.js';
import { commitScope, inMessage } from './scope.js';

/** Not an immediate operand of an instruction (`x0, #16`), nor a frame of a backtrace. */
const bareNumber = /(?<![^\s([]|, )#\d+\b(?! +0x)/g;

export const issueReference: PatchRule = {
  ...commitScope,
  id: 'commit/issue-reference',
  summary: 'Name the repository in a reference to an issue: `owner/name#123`.',
  why: `Once the commit is merged elsewhere, a bare \`#123\` points at another tracker's issue. Indented
    lines, which quote code, are left alone.`,
  examples: [
    {
      wrong: 'asan: Tag the stack\n\nFixes #123.\n',
      right: 'asan: Tag the stack\n\nFixes example/compiler#123.\n',
    },
  ],
  *checkPatch({ patch: { message = '' } }) {
    for (const [index, line] of message.split('\n').entries()) {
      if (line.startsWith('  ')) continue;
      for (const { 0: reference, index: column } of line.matchAll(bareNumber)) {
        yield inMessage(`name the repository: 'owner/name${reference}'`, index + 1, column + 1);
      }
    }
  },
};
