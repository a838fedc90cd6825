import type { FileRule } from '../../rule.js';
import { commandsInText, manual, rewrite, texinfoScope } from './scope.js';

const name = String.raw`@(?:code|samp)\{[A-Z][A-Z\d_]+\}`;
const phrase = String.raw`environment\s{1,8}variable`;
const variable = new RegExp(
  String.raw`(?<=${phrase}\s{1,8})${name}|${name}(?=\s{1,8}${phrase})`,
  'g',
);

export const environment: FileRule = {
  ...texinfoScope,
  id: 'texinfo/environment',
  summary: 'Mark up an environment variable with `@env`.',
  why: 'Markup says what a thing is. The rule speaks where the text calls it an environment variable.',
  fixes: true,
  examples: [
    {
      path: manual,
      wrong: 'Set the environment variable @code{TAG_SEED} first.\n',
      right: 'Set the environment variable @env{TAG_SEED} first.\n',
    },
  ],
  check: (file) =>
    commandsInText(file, variable).map((match) =>
      rewrite(match, match.source.replace(/\w+/, 'env')),
    ),
};
