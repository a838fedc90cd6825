import type { Rule } from '../../rule.js';
import { issueReference } from './issue-reference.js';
import { noReply } from './no-reply.js';
import { signOff } from './sign-off.js';
import { subjectPrefix } from './subject-prefix.js';

export const commitRules: readonly Rule[] = [issueReference, noReply, signOff, subjectPrefix];
