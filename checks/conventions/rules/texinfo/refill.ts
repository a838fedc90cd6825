import type { FileRule } from '../../rule.js';
import { commandsInText, manual, rewrite, texinfoScope } from './scope.js';

export const refill: FileRule = {
  ...texinfoScope,
  id: 'texinfo/refill',
  summary: 'Do not use `@refill`.',
  why: 'It is obsolete: every paragraph is filled anyway.',
  fixes: true,
  examples: [
    { path: manual, wrong: 'This is on by default.@refill\n', right: 'This is on by default.\n' },
  ],
  check: (file) =>
    commandsInText(file, / ?@refill\b/g).map((match) => rewrite(match, '', '@refill is obsolete')),
};
