import { type Example, gccConventions, type PatchSample, type RuleInfo } from '../rule.js';
import { adviceRules } from './advice/rules.js';

type Details = Pick<RuleInfo, 'summary' | 'why' | 'examples'> & Partial<RuleInfo>;

function rule(details: Details): Omit<RuleInfo, 'id'> {
  return { severity: 'error', source: gccConventions('ChangeLogs'), profiles: ['gcc'], ...details };
}

const everywhere = ['gcc', 'gnu'] as const;
const subject = 'expr: Accept empty blocks';
const heading = 'gcc/ChangeLog:\n';
const entry = '\t* expr.cc (clear_storage): Accept a size of zero.';

/** A patch with these lines below its subject, which edits `gcc/expr.cc` or the given files. */
function patch(lines: readonly string[], edited: readonly string[] = ['gcc/expr.cc']): PatchSample {
  return {
    message: [subject, '', ...lines, ''].join('\n'),
    before: Object.fromEntries(edited.map((path) => [path, '/* Old.  */\n'])),
    after: Object.fromEntries(edited.map((path) => [path, '/* New.  */\n'])),
  };
}

function example(wrong: readonly string[], right = [heading, entry], edited?: string[]): Example[] {
  return [{ wrong: patch(wrong, edited), right: patch(right, edited) }];
}

const good = patch([heading, entry]);

function titled(title: string, sample: PatchSample): PatchSample {
  return { ...sample, message: sample.message?.replace(subject, title) };
}

function adding(path: string, sample: PatchSample): PatchSample {
  return { ...sample, after: { ...sample.after, [path]: 'New.\n' } };
}

const layoutRules = {
  missing: rule({
    summary: 'A commit message has ChangeLog entries.',
    why: 'The ChangeLog files are made from them. A commit that changes only imported code needs none. Under `gnu` this is a warning.',
    profiles: everywhere,
    examples: example(['A size of zero is valid here.']),
  }),
  'second-line': rule({
    summary: 'The line after the subject is empty.',
    why: 'Git takes the whole first paragraph for the subject. Under `gnu` this is a warning.',
    profiles: everywhere,
    fixes: true,
    examples: [{ wrong: { ...good, message: good.message?.replace('\n\n', '\n') }, right: good }],
  }),
  indentation: rule({
    summary:
      'Each line of an entry starts with one tab; headings and trailers start at the margin.',
    why:
      'The lines go into the ChangeLog file as they are. Editors and terminals often turn the ' +
      'tab into spaces. Under `gnu` this applies to a ChangeLog file, and not to the message.',
    profiles: everywhere,
    fixes: true,
    examples: example([heading, entry.replace('\t', '        ')]),
  }),
  'trailing-whitespace': rule({
    summary: 'No line of the ChangeLog ends in white space.',
    why: 'It would be copied into the ChangeLog file. The description above is not checked.',
    fixes: true,
    examples: example([heading, `${entry} `]),
  }),
  'line-ends': rule({
    summary: 'The lines of a message end in LF.',
    why: 'Git stores a lone CR as text, and keeps CRLF unless it cleans the message up. Either is reported only where it spoils the entries.',
    profiles: everywhere,
    fixes: true,
    examples: [
      { wrong: { ...good, message: good.message?.replace(/\n(?!$)/g, '\r') }, right: good },
    ],
  }),
  'line-length': rule({
    summary: 'A line of the ChangeLog has at most 100 columns, with eight for a tab.',
    why: 'The convention is 80, and the server allows some more. A line that holds only `* file:` may be longer.',
    fixes: true,
    examples: example(
      [heading, `${entry} Return early in that case, before any address is computed.`],
      [heading, `${entry} Return early in that`, '\tcase, before any address is computed.'],
    ),
  }),
  asterisk: rule({
    summary: 'An asterisk starts a line only as `* file`, with one space.',
    why: 'That is how the server finds the files. Inside parentheses, a pattern such as `*movsi` may start a line.',
    profiles: everywhere,
    fixes: true,
    examples: example([heading, entry.replace('* ', '*')]),
  }),
  'entry-start': rule({
    summary: 'A block starts with `* file`, or with PR lines.',
    why: 'Text before the first file describes nothing. After a block without a heading, a blank line ends a block.',
    examples: example([heading, '\tAccept a size of zero.', entry]),
  }),
  'file-list': rule({
    summary: 'Commas separate the files of an entry, and a colon or a bracket ends the list.',
    why: 'Without them the server takes the following words for part of a file name.',
    fixes: true,
    examples: example(
      [heading, '\t* expr.cc Fix a comment.'],
      [heading, '\t* expr.cc: Fix a comment.'],
    ),
  }),
  parentheses: rule({
    summary: 'Parentheses are balanced.',
    why: "An open one hides where a list of names ends. GCC's server counts those in descriptions too, so write `1.` for `1)`.",
    profiles: everywhere,
    examples: example([heading, entry.replace(')', '')]),
  }),
  'empty-group': rule({
    summary: 'No `()`, `[]` or `<>` stands empty before the colon.',
    why: 'It is what remains of a template. The server also takes `operator ()` for one: write `operator()`.',
    fixes: true,
    examples: example(
      [heading, '\t* expr.cc (): Fix a comment.'],
      [heading, '\t* expr.cc: Fix a comment.'],
    ),
  }),
  'missing-description': rule({
    summary: 'A name in parentheses is followed by what changed in it.',
    why:
      'A line that ends at its colon is a template that nobody filled in. Under `gnu`, several ' +
      'files or names in a row may share the description of the last.',
    profiles: everywhere,
    examples: example([heading, '\t* expr.cc (clear_storage):']),
  }),
  'stray-text': rule({
    summary: 'The description stands above the ChangeLog, never among or below the entries.',
    why: 'The ChangeLog starts at the first heading, author line, PR line, entry or `Co-authored-by`, and runs to the end of the message.',
    fixes: true,
    examples: example(
      [heading, entry, '', 'Tested on riscv64.'],
      ['Tested on riscv64.', '', heading, entry],
    ),
  }),
  trailer: rule({
    summary: 'Only the trailers that the server knows follow the entries.',
    why:
      'Those are `Co-authored-by`, `Signed-off-by`, `Reviewed-by`, `Reviewed-on`, `Acked-by`, ' +
      '`Tested-by`, `Reported-by` and `Suggested-by`. Any other is fine above the entries.',
    fixes: true,
    examples: example(
      [heading, entry, '', 'Change-Id: I0123'],
      ['Change-Id: I0123', '', heading, entry],
    ),
  }),
};

const author = '2024-05-06  Ada Example  <ada@example.com>';
const picked = (commit: string): string => `(cherry picked from commit ${commit})`;

const referenceRules = {
  author: rule({
    summary:
      'An author line reads `DATE  Name  <address>`; further authors follow a tab and four spaces.',
    why: 'The two spaces are how tools find the name. A `Co-authored-by` trailer needs an address as well.',
    profiles: everywhere,
    fixes: true,
    examples: example(
      [author, '\tBo Example  <bo@example.com>', '', heading, entry],
      [author, '\t    Bo Example  <bo@example.com>', '', heading, entry],
    ),
  }),
  'author-address': rule({
    summary: "The author's address is ASCII.",
    why: 'The server sends mail from it. The name may have any letters.',
    examples: [
      {
        wrong: { ...good, author: { name: 'Zoë Example', email: 'zoë@example.com' } },
        right: { ...good, author: { name: 'Zoë Example', email: 'zoe@example.com' } },
      },
    ],
  }),
  'bug-component': rule({
    summary: 'A bug is named `PR component/number`, with a component that Bugzilla has.',
    why: 'The commit is filed on the bug by that line. The `changelog.components` setting adds components.',
    examples: example([heading, '\tPR 12345', entry], [heading, '\tPR middle-end/12345', entry]),
  }),
  'subject-bug': rule({
    summary: 'A PR that the subject names has a PR line among the entries.',
    why: 'The subject is not copied into the ChangeLog. `--fix` adds the line if the message gives the component.',
    fixes: true,
    examples: [
      {
        wrong: titled(`${subject}, PR middle-end/12345`, good),
        right: titled(
          `${subject}, PR middle-end/12345`,
          patch([heading, '\tPR middle-end/12345', entry]),
        ),
      },
    ],
  }),
  'dropped-bug': rule({
    severity: 'warning',
    summary: 'A PR line stands above all entries, or directly with those that it is for.',
    why: 'The server accepts one that stands alone further down, and then leaves it out of the ChangeLog.',
    examples: example([entry, '', '\tPR middle-end/12345'], ['\tPR middle-end/12345', entry]),
  }),
  'cherry-pick': rule({
    summary: 'A backport names one picked commit.',
    why: 'The ChangeLog dates the original by it. Picking from another release branch leaves two such lines.',
    examples: example(
      [heading, entry, '', picked('1111111'), picked('2222222')],
      [heading, entry, '', picked('1111111')],
    ),
  }),
  revert: rule({
    summary: '`This reverts commit HASH.` names a commit that exists and has valid entries.',
    why: "The server writes a revert's ChangeLog from that commit. To revert a revert, reword the line and write entries.",
    examples: example([`This reverts commit ${'1'.repeat(40)}.`]),
  }),
};

const parser = 'gcc/cp/parser.cc';
const header = '\t* expr.h: Fix a comment.';

const fileRules = {
  location: rule({
    summary:
      'An entry stands under the ChangeLog that is nearest to its file, and names the file from there.',
    why: 'Without a heading the server deduces the folder, which works only if all files of the block agree.',
    fixes: true,
    examples: example(
      [heading, '\t* cp/parser.cc: Fix a comment.'],
      ['gcc/cp/ChangeLog:\n', '\t* parser.cc: Fix a comment.'],
      [parser],
    ),
  }),
  'empty-block': rule({
    summary: 'Each heading has an entry below it.',
    why: 'It would add an author line and nothing else to that ChangeLog.',
    fixes: true,
    examples: example([heading, entry, '', 'gcc/testsuite/ChangeLog:']),
  }),
  'unchanged-file': rule({
    summary: 'Each file that an entry names is changed by the patch.',
    why: 'Otherwise the name is mistyped, or the file was left out of the commit.',
    profiles: everywhere,
    fixes: true,
    examples: example([heading, entry.replace('expr.cc', 'expr.c')]),
  }),
  'missing-file': rule({
    summary: 'Each changed file has an entry; a renamed one is named under both paths.',
    why:
      'Imported code, such as `libsanitizer/`, is exempt. `--fix` adds the entry, and leaves ' +
      'its description to you. Under `gnu` this is a warning, which spares documentation and ' +
      'files that the text names in passing.',
    profiles: everywhere,
    examples: example([heading, entry], [heading, entry, header], ['gcc/expr.cc', 'gcc/expr.h']),
  }),
  'new-file': rule({
    severity: 'warning',
    summary: 'A new file has an entry.',
    why: 'The server accepts the commit and writes `New file.` by itself, so a file that was added by accident goes unnoticed.',
    fixes: true,
    examples: [
      {
        wrong: adding('gcc/clear.h', good),
        right: adding('gcc/clear.h', patch([heading, entry, '\t* clear.h: New file.'])),
      },
    ],
  }),
  'duplicate-file': rule({
    summary: 'A file has one entry.',
    why: 'Further names in the same file continue the entry, as `(name): ...`.',
    fixes: true,
    examples: example(
      [heading, entry, '\t* expr.cc (store_expr): Likewise.'],
      [heading, entry, '\t(store_expr): Likewise.'],
    ),
  }),
  'idle-wildcard': rule({
    summary: 'A name that ends in `*` covers a modified or deleted file that has no other entry.',
    why: 'The server counts no new file for a wildcard.',
    examples: example([heading, entry, '\t* config/*: Likewise.']),
  }),
  'separate-commit': rule({
    summary:
      'ChangeLog files, `DATESTAMP`, `BASE-VER` and `DEV-PHASE` change only in commits of their own.',
    why: 'A nightly job writes the entries of each commit into the files. Deleting a ChangeLog file is allowed anywhere.',
    examples: [{ wrong: patch([heading, entry], ['gcc/expr.cc', 'gcc/ChangeLog']), right: good }],
  }),
};

export const rulesByName = { ...layoutRules, ...referenceRules, ...fileRules, ...adviceRules };

export type RuleName = keyof typeof rulesByName;

export const changeLogRules: readonly RuleInfo[] = Object.entries(rulesByName).map(
  ([name, details]) => ({ id: `changelog/${name}`, ...details }),
);
