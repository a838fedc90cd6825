import type { PatchRule } from '../../rule.js';
import { commitScope, inMessage } from './scope.js';

export const signOff: PatchRule = {
  ...commitScope,
  id: 'commit/sign-off',
  summary: 'Sign the commit off with a `Signed-off-by:` line.',
  why: `A contributor without a copyright assignment certifies the Developer Certificate of Origin this
    way. \`git commit -s\` adds the line.`,
  examples: [
    {
      wrong: 'asan: Tag the stack\n',
      right: 'asan: Tag the stack\n\nSigned-off-by: Ada Example <ada@example.com>\n',
    },
  ],
  *checkPatch({ patch: { message } }) {
    if (message === undefined || /^Signed-off-by: +[^\s<][^<\n]*<[^\s@]+@[^\s>]+>/im.test(message))
      return;
    yield inMessage(
      "no 'Signed-off-by: Name <address>' line; add one with 'git commit --amend -s'",
    );
  },
};
