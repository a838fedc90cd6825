import type { PatchRule } from '../../rule.js';
import { commitScope, inMessage } from './scope.js';

const unreachable = /\bno-?reply\b/i;
const credit = /^(?:Signed-off-by|Co-authored-by):[^<]*<([^>]*)>/i;

export const noReply: PatchRule = {
  ...commitScope,
  id: 'commit/no-reply',
  summary: 'Use an address that takes mail, as author, co-author and in the sign-off.',
  why: "The address goes into the ChangeLog, where people look for a change's author years later.",
  examples: [
    {
      wrong: 'asan: Tag the stack\n\nSigned-off-by: Ada Example <ada@noreply.example.com>\n',
      right: 'asan: Tag the stack\n\nSigned-off-by: Ada Example <ada@example.com>\n',
    },
  ],
  *checkPatch({ patch: { author, message = '' } }) {
    if (author && unreachable.test(author.email)) {
      yield inMessage(`the author's address ${author.email} takes no mail; set git's user.email`);
    }
    for (const [index, line] of message.split('\n').entries()) {
      const address = credit.exec(line)?.[1];
      if (address === undefined || !unreachable.test(address)) continue;
      yield inMessage(`the address ${address} takes no mail`, index + 1, line.indexOf('<') + 2);
    }
  },
};
