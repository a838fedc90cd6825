import { gccConventions, gnuStandards, type PatchSample, type RuleInfo } from '../../rule.js';

type Details = Pick<RuleInfo, 'summary' | 'why' | 'examples'> & Partial<RuleInfo>;

function advice(details: Details): Omit<RuleInfo, 'id'> {
  const source = gnuStandards('Style of Change Logs');
  return { severity: 'warning', source, profiles: ['gcc', 'gnu'], ...details };
}

function functions(...bodies: readonly string[]): string {
  const names = ['block_size', 'block_align'];
  return bodies
    .map((body, index) => `int\n${names[index]} ()\n{\n  return ${body};\n}\n`)
    .join('\n');
}

/** A patch that changes `block_size`, and with `both` also `block_align`. */
function patch(
  entry: string,
  { subject = 'expr: Use larger blocks', both = false } = {},
): PatchSample {
  return {
    message: `${subject}\n\ngcc/ChangeLog:\n\n\t* expr.cc${entry}\n`,
    before: { 'gcc/expr.cc': functions('8', '4') },
    after: { 'gcc/expr.cc': functions('16', both ? '8' : '4') },
  };
}

const entry = ' (block_size): Double.';
const right = patch(entry);

export const adviceRules = {
  'untouched-name': advice({
    summary: 'Each name in an entry is of something that the patch touches.',
    why: 'People search the ChangeLogs by name. A name that a changed line has, or that is no identifier, is left alone.',
    examples: [{ wrong: patch(' (block_sise): Double.'), right }],
  }),
  'missing-name': advice({
    summary: 'An entry that lists functions lists all that the patch changes.',
    why: 'Otherwise a change goes unrecorded, or is in the patch by accident. This leaves alone tests, generated files, files that are described as a whole, changes of comments or layout, and callers that follow a change which the message names.',
    examples: [
      {
        wrong: patch(entry, { both: true }),
        right: patch(`${entry}\n\t(block_align): Likewise.`, { both: true }),
      },
    ],
  }),
  'wrong-claim': advice({
    summary: '`New.` is said of what the patch adds, and `Remove.` of what it removes.',
    why: 'Such an entry is often left over from an earlier version of the patch.',
    examples: [{ wrong: patch(' (block_size): New function.'), right }],
  }),
  'empty-description': advice({
    summary: 'No line of the template is left without its description.',
    why: 'The server notices this only after a single name.',
    source: gccConventions('ChangeLogs'),
    profiles: ['gcc'],
    examples: [{ wrong: patch(':'), right }],
  }),
  subject: advice({
    summary: 'The subject reads `component: summary [PRnnn]`.',
    why: 'Maintainers pick their patches from the list by the component. Many accepted commits have none, so its lack is a note. Labels in brackets may come first, and reverts and merges keep the subject that git gives them.',
    source: { document: 'Contributing to GCC', section: 'E-mail subject lines' },
    profiles: ['gcc'],
    examples: [{ wrong: patch(entry, { subject: 'Use larger blocks' }), right }],
  }),
};
