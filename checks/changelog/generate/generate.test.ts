import test from 'ava';
import fc from 'fast-check';
import { makePatch } from '../../../fixtures/support/patches.js';
import { checkChangeLog } from '../check.js';
import { bugNotices } from './bugs.js';
import { completeMessage } from './complete.js';
import { formatTemplate } from './layout.js';
import { makeTemplate } from './template.js';

const gcc = { profile: 'gcc', settings: {} };
const gnu = { profile: 'gnu', settings: {} };

const fn = (name, value = 0) => `int\n${name} ()\n{\n  return ${value};\n}\n\n`;
const lines = (...texts) => `${texts.join('\n')}\n`;

async function templateOf(description, options, project = gcc) {
  return formatTemplate(await makeTemplate(makePatch(description), project, options));
}

/** The lines of the one entry for a file's two versions. */
async function entryOf(before, after, path = 'gcc/a.cc') {
  const text = await templateOf({ before: { [path]: before }, after: { [path]: after } });
  return text
    .trim()
    .split('\n\t')
    .slice(1)
    .join(' ')
    .replace(/^\* [\w.]+ ?/, '');
}

test('the layout is that of mklog.py: tests last, and new files last in their folder', async (t) => {
  const before = {
    'gcc/z.cc': fn('f') + fn('g'),
    'gcc/old.cc': 'x\n',
    'libcpp/configure': '1\n',
    'gcc/from.h': 'y\n',
  };
  const after = {
    'gcc/a.h': 'z\n',
    'gcc/testsuite/gcc.dg/t.c': '/* PR c/12345 */\n',
    'gcc/to.h': 'y\n',
    'gcc/z.cc': fn('f', 1) + fn('g', 1),
    'libcpp/configure': '2\n',
  };
  t.is(
    await templateOf({ before, after, renames: { 'gcc/to.h': 'gcc/from.h' } }),
    lines(
      ...['', '\tPR c/12345', '', 'gcc/ChangeLog:', ''],
      ...['\t* from.h: Move to...', '\t* to.h: ...here.', '\t* z.cc (f):', '\t(g):'],
      ...['\t* old.cc: Remove.', '\t* a.h: New file.', ''],
      ...['libcpp/ChangeLog:', '', '\t* configure: Regenerate.', ''],
      ...['gcc/testsuite/ChangeLog:', '', '\t* gcc.dg/t.c: New test.', ''],
    ),
  );
});

const proven = {
  'a new function, though the diff pairs its brace with another': [
    fn('a'),
    fn('a') + fn('b'),
    '(b): New function.',
  ],
  'a new overload': [
    'void\na (int)\n{\n}\n',
    'void\na (int)\n{\n}\nvoid\na (long)\n{\n}\n',
    '(a): New function.',
  ],
  'a removed function': [fn('a') + fn('b', 1), fn('a'), '(b): Remove.'],
  'a declaration': ['', 'extern int f (void);\nextern int n;\n', '(f): Declare. (n): Declare.'],
  'a declaration that goes while its function stays': [
    `int a ();\n${fn('a')}`,
    fn('a'),
    '(a): Remove declaration.',
  ],
  'a rename': [fn('a'), fn('b'), '(a): Rename to... (b): ...this.'],
  'no rename where the body differs': [fn('a'), fn('b', 1), '(a): Remove. (b): New function.'],
  'a comment': [`/* One.  */\n${fn('a')}`, `/* Two.  */\n${fn('a')}`, '(a): Update comment.'],
  'a new class, without its members': [
    '',
    'class c\n{\n  void f ();\n  int m;\n};\n',
    '(class c): New class.',
  ],
  'a field': [
    'struct s\n{\n  int a;\n};\n',
    'struct s\n{\n  int a;\n  /* B.  */\n  char *b;\n};\n',
    '(struct s): Add b.',
  ],
  'nothing of a field that changes': [
    'struct s\n{\n  int a;\n};\n',
    'struct s\n{\n  long a;\n};\n',
    '(struct s):',
  ],
  'an enumerator': ['enum e\n{\n  A\n};\n', 'enum e\n{\n  A,\n  B\n};\n', '(enum e): Add B.'],
  'no new macro where another branch has it': [
    `#define M 1\n${fn('a').repeat(3)}`,
    `#define M 1\n${fn('a').repeat(3)}#define M 2\n`,
    '(M):',
  ],
  'an #undef': ['int a;\n', 'int a;\n#undef M\n', '(M): Undefine.'],
  includes: [
    `#include <a.h>\n${fn('a')}`,
    `#include "b.h"\n${fn('a', 1)}`,
    ': Include "b.h".  Do not include <a.h>. (a):',
  ],
  'a generated file': [
    `/* Do not edit.  */\n${fn('a')}`,
    `/* Do not edit.  */\n${fn('a', 1)}`,
    ': Regenerate.',
  ],
};

for (const [title, [before, after, expected]] of Object.entries(proven)) {
  test(`describes ${title}`, async (t) => t.is(await entryOf(before, after), expected));
}

test('follows functions and files into other files and ChangeLogs', async (t) => {
  const before = {
    'gcc/a.cc': `${fn('a')}static ${fn('moved', 7)}`,
    'gcc/b.cc': fn('b'),
    'gcc/x.h': 'x\n',
  };
  const after = { 'gcc/a.cc': fn('a'), 'gcc/b.cc': fn('b') + fn('moved', 7), 'gcc/cp/x.h': 'x\n' };
  t.is(
    await templateOf({ before, after, renames: { 'gcc/cp/x.h': 'gcc/x.h' } }),
    lines(
      ...[
        'gcc/ChangeLog:',
        '',
        '\t* a.cc (moved): Move to b.cc.',
        '\t* b.cc (moved): Move from a.cc.',
      ],
      ...[
        '\t* x.h: Move to gcc/cp/x.h.',
        '',
        'gcc/cp/ChangeLog:',
        '',
        '\t* x.h: Move from gcc/x.h.',
        '',
      ],
    ),
  );
});

test('every PR has a component: stated, guessed with a notice, or else it is left out', async (t) => {
  const bugsOf = async (subject, after, options) => {
    const template = await makeTemplate(makePatch({ message: subject, after }), gcc, options);
    return [formatTemplate(template).match(/[PD]R .*/g), bugNotices(template).length];
  };
  const named = { 'gcc/testsuite/pr12345.c': 'int a;\n' };
  t.deepEqual(await bugsOf('Fix', named), [null, 1]);
  t.deepEqual(await bugsOf('Fix', { ...named, 'gcc/cp/a.cc': 'a\n' }), [['PR c++/12345'], 1]);
  t.deepEqual(await bugsOf('Fix', named, { bugs: ['lto/12345', 'PR c/7'] }), [
    ['PR lto/12345', 'PR c/7'],
    0,
  ]);
  t.deepEqual(await bugsOf('Fortran: Fix [PR12345]', named), [['PR fortran/12345'], 1]);
  t.deepEqual(await bugsOf('ipa/12345 - fix', named), [['PR ipa/12345'], 0]);
  const text = '// DR 2237\n// PR c++/22222\nint a; // { dg-error "" }\n// PR c++/33333\n';
  t.deepEqual(await bugsOf('Fix', { 'gcc/testsuite/a.C': text }), [['DR 2237', 'PR c++/22222'], 0]);
});

const change = {
  before: { 'gcc/a.cc': fn('f') + fn('g') + fn('h') },
  after: { 'gcc/a.cc': fn('f', 1) + fn('g', 1) + fn('h') },
};

function complete(message, description = change, project = gcc) {
  return completeMessage(makePatch({ ...description, message }), project);
}

test('a template goes above the trailers, and below those that the server does not know', async (t) => {
  const signOff = 'Signed-off-by: Ada Example <ada@example.com>';
  const entries = ['gcc/ChangeLog:', '', '\t* a.cc (f):', '\t(g):'];
  t.is((await complete(lines(signOff))).message, lines('', '', ...entries, '', signOff));
  t.is(
    (await complete(lines('tree-ssa: Fix', '', 'Why.', '', signOff, 'Change-Id: I12'))).message,
    lines('tree-ssa: Fix', '', 'Why.', '', 'Change-Id: I12', '', ...entries, '', signOff),
  );
});

test('merging keeps what is written, adds what is new and flags what is stale', async (t) => {
  const written = lines(
    ...[
      'a: Fix',
      '',
      'gcc/ChangeLog:',
      '',
      '\t* a.cc (gone):',
      '\t(f): Return one,',
      '\tat last.',
      '\t(h): Written.',
    ],
    ...[
      '\t* b.cc: Also written.',
      '',
      'libcpp/ChangeLog:',
      '',
      '\t* lex.cc (lex):',
      '',
      'Acked-by: B <b@example.com>',
    ],
  );
  const after = { ...change.after, 'gcc/c.cc': 'c\n', 'gcc/testsuite/t.c': '/* PR c/12345 */\n' };
  const { message, notices } = await complete(written, { ...change, after });
  t.is(
    message,
    lines(
      ...[
        'a: Fix',
        '',
        '\tPR c/12345',
        '',
        'gcc/ChangeLog:',
        '',
        '\t* a.cc (f): Return one,',
        '\tat last.',
      ],
      ...['\t(h): Written.', '\t(g):', '\t* b.cc: Also written.', '\t* c.cc: New file.', ''],
      ...['gcc/testsuite/ChangeLog:', '', '\t* t.c: New test.', '', 'Acked-by: B <b@example.com>'],
    ),
  );
  t.deepEqual(
    notices.map((notice) => /'(.*)'.*; (\w+)/.exec(notice).slice(1).join(' ')),
    ['b.cc check', 'lex.cc its', 'gone its', 'h check'],
  );
});

test('a name is new to an entry even if a description or another class has it', async (t) => {
  const before = { 'gcc/a.cc': fn('a::f') + fn('b::f') + fn('old', 5) };
  const after = { 'gcc/a.cc': fn('a::f', 1) + fn('b::f', 1) + fn('helper') };
  const written = lines('a: Fix', '', '\t* a.cc (a::f): Call helper, and drop old.');
  const { message } = await complete(written, { before, after });
  t.is(message, written + lines('\t(b::f):', '\t(helper): New function.'));
});

test('under gnu, entries stand at the margin, and a staged record is copied', async (t) => {
  const work = { before: { 'lib/a.c': fn('f') }, after: { 'lib/a.c': fn('f', 1) + fn('g', 2) } };
  t.is(
    (await complete('a: Fix.\n', work, gnu)).message,
    lines('a: Fix.', '', '* lib/a.c (f):', '(g): New function.'),
  );
  t.is(
    (await complete(lines('a: Fix.', '', '* lib/a.c (f): Fix.'), work, gnu)).message,
    lines('a: Fix.', '', '* lib/a.c (f): Fix.', '(g): New function.'),
  );
  const record = lines(
    '2024-05-06  Ada Example  <ada@example.com>',
    '',
    '\ta: Fix.',
    '\t* lib/a.c (f, g): Fix.',
  );
  const logged = { ...work, after: { ...work.after, ChangeLog: record } };
  t.is((await complete('', logged, gnu)).message, lines('a: Fix.', '', '* lib/a.c (f, g): Fix.'));
});

const long = 'long_'.repeat(9);
const definitions = [
  ...[
    'f',
    'g',
    `${long}name`,
    `${long}${long}name`,
    'c::operator()',
    'c::operator[]',
    'operator<',
  ].map((name) => (value) => fn(name, value)),
  (value) => `#define M ${value}\n`,
  (value) => `#include "h${value}(.h"\n`,
  (value) => `struct s\n{\n  int field${value};\n};\n`,
  (value) =>
    `(define_insn "*a<mode>:b (${long}"\n  ${value})\n(define_insn "*a<m:n>"\n  ${value})\n`,
  (value) =>
    `/* Fold (a, b) -> () * c.  */\n(simplify ${value})\n/* Fold (a + b) * c -> d.  */\n(simplify ${value})\n`,
];
const paths = [
  ...[
    'gcc/a.cc',
    'gcc/cp/b.cc',
    'gcc/a b.h',
    `gcc/${long}/${long}a.cc`,
    `gcc/${long}${long.slice(12)}.cc`,
  ],
  ...[
    'gcc/config/a/a.md',
    'gcc/match.pd',
    'gcc/configure',
    'libgo/a.c',
    'README',
    'libstdc++-v3/include/std/any',
  ],
  ...['gcc/testsuite/gcc.dg/pr12345.c', 'libgomp/testsuite/a.c'],
];
const content = fc
  .uniqueArray(fc.tuple(fc.constantFrom(...definitions), fc.nat(1)), {
    selector: ([make]) => make,
    maxLength: 5,
  })
  .map((parts) => `/* PR opt/54321 */\n${parts.map(([make, value]) => make(value)).join('')}`);
const tree = fc.dictionary(fc.constantFrom(...paths), content, {
  maxKeys: 7,
  noNullPrototype: true,
});
const patches = fc
  .record({ before: tree, after: tree, trees: fc.boolean(), rename: fc.boolean() })
  .map(({ rename, ...description }) => {
    const [from] = Object.keys(description.before).filter((path) => !(path in description.after));
    const [to] = Object.keys(description.after).filter((path) => !(path in description.before));
    return { ...description, renames: rename && from && to ? { [to]: from } : {} };
  });
const starts = fc.constantFrom(
  'a: Fix\n',
  'c++: Fix [PR11111]\n\nWhy.\n\nCo-authored-by: B <b@example.com>\nChange-Id: I1\n',
  'a: Fix [PR22222]\n\n\tPR target/22222\n',
);

/** As an author would: on the same line, or on the next where that is full. */
function filledIn(message) {
  return message.replace(
    /^\t?[*(].*:$(?!\n\t?[A-Z.][a-z.](?!.*(?:ChangeLog:|-by:|-Id:)))/gm,
    (line) =>
      line.length > 80
        ? `${line}\n${line.startsWith('\t') ? '\t' : ''}Written.`
        : `${line} Written.`,
  );
}

async function objections(message, description, project) {
  const { findings } = await checkChangeLog(makePatch({ ...description, message }), project);
  return findings.filter(({ severity }) => severity === 'error').map((finding) => finding.message);
}

test('a template with its descriptions filled in verifies, and merges into itself', async (t) => {
  const property = fc.asyncProperty(
    patches,
    starts,
    fc.constantFrom(gcc, gcc, gnu),
    async (description, start, project) => {
      const { message } = await complete(start, description, project);
      t.deepEqual(await objections(filledIn(message), description, project), [], message);
      t.is((await complete(message, description, project)).message, message);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 250 });
});

test('after the patch has grown, merging keeps each written line and verifies', async (t) => {
  const property = fc.asyncProperty(
    patches,
    starts,
    fc.boolean(),
    async (description, start, headless) => {
      const { before, after, renames } = description;
      const moved = Object.entries(renames).flat();
      const isEarly = ([path]) => path.startsWith('gcc/a') && !moved.includes(path);
      const early = (files) => Object.fromEntries(Object.entries(files).filter(isEarly));
      const first = filledIn(
        (await complete(start, { before: early(before), after: early(after) })).message,
      );
      const written = headless ? first.replace('gcc/ChangeLog:\n\n', '') : first;
      const { message } = await complete(written, description);
      t.deepEqual(
        written.split('\n').filter((line) => !message.includes(line)),
        [],
      );
      t.deepEqual(await objections(filledIn(message), description, gcc), [], message);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 150 });
});
