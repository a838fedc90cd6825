import type { FileRule } from '../../rule.js';
import { inText, texinfoScope } from './scope.js';

/** A word with an underscore that is no part of an option, a path or an address. */
const identifier = /(?<![^\s(¦])(?=[A-Za-z\d]{0,80}_)\w{3,200}(?:\(\))?(?=[\s,;:)'¦]|\.(?!\w)|$)/g;
/** Names of architectures and standards. */
const notCode = /^(?:x86_64|X86_64|FEAT_\w+|[\d_]+)$/;

export const codeMarkup: FileRule = {
  ...texinfoScope,
  id: 'texinfo/code',
  summary: 'Mark up the name of a function, variable or macro with `@code`.',
  why: `It sets the name apart from the English around it. The rule knows a name by its underscore, and
    does not repair, since \`@var\`, \`@env\` or \`@file\` may be the right command.`,
  examples: [
    {
      path: 'gcc/target.def',
      wrong:
        'DEFHOOK\n(tag_address,\n "Return an address that force_operand accepts.",\n rtx, (rtx base), NULL)\n',
      right:
        'DEFHOOK\n(tag_address,\n "Return an address that @code{force_operand} accepts.",\n rtx, (rtx base), NULL)\n',
    },
  ],
  check: (file) =>
    inText(file, identifier)
      .filter(({ text }) => !notCode.test(text))
      .map(({ start, text }) => ({
        at: start,
        message: `write @code{${text}}, not ${text}`,
        // The options' chapter names many processor features, which look like macros.
        severity: file.path.endsWith('/invoke.texi') && !/[a-z]/.test(text) ? 'note' : undefined,
      })),
};
