import test from 'ava';
import fc from 'fast-check';
import { errorsIn, gcc, gnu, text, touching } from '../../fixtures/support/changelog.js';
import { makePatch } from '../../fixtures/support/patches.js';
import { applyFixes } from '../text/fix.js';
import { adviceRules } from './advice/rules.js';
import { checkChangeLog } from './check.js';
import { fixMessage } from './fix/fix.js';
import { rulesByName } from './rules.js';
import { verdictOn } from './verdict.js';

const subject = 'expr: Accept empty blocks';
const expr = '\t* expr.cc: Fix a comment.';
const ada = '2024-05-06  Ada Example  <ada@example.com>';
const message = (...lines) => text(subject, '', ...lines);
const patchOf = (paths, ...lines) => touching(paths, message(...lines));

async function recordsOf(patch, project = gcc) {
  const verdict = await verdictOn(patch, project);
  if (!verdict.accepted) throw new Error(JSON.stringify(verdict.findings));
  return (await verdict.records()).map(({ folder, text }) => [folder, ...text.split('\n')]);
}

// The rules' examples

function examplePatch({ message, author, before, after }) {
  const patch = makePatch({ message, before, after: { ...before, ...after } });
  return { ...patch, author: author ?? patch.author };
}

// A revert is judged by its repository: see cli/changelog.
for (const [name, rule] of Object.entries(rulesByName).filter(([name]) => name !== 'revert')) {
  test(`changelog/${name} behaves as its examples say`, async (t) => {
    const judge = name in adviceRules ? checkChangeLog : verdictOn;
    for (const { wrong, right } of rule.examples) {
      const rulesOf = async (sample) =>
        (await judge(examplePatch(sample), gcc)).findings.map(({ rule }) => rule);
      t.deepEqual([...new Set(await rulesOf(wrong))], [`changelog/${name}`]);
      t.deepEqual(await rulesOf(right), []);
      if (rule.fixes) t.is(await fixMessage(examplePatch(wrong), gcc), right.message);
    }
  });
}

// GCC's verdicts

const accepted = {
  'a folder for a heading': [['gcc/expr.cc'], 'gcc/', expr],
  'a heading behind a tab': [['gcc/expr.cc'], '\tgcc/', expr],
  '"for" before a heading': [['gcc/expr.cc'], 'for gcc/ChangeLog', expr],
  'no heading': [['gcc/expr.cc', 'gcc/cp/call.cc'], expr, '', '\t* call.cc: Likewise.'],
  'the root': [['MAINTAINERS'], 'ChangeLog:', '\t* MAINTAINERS: Add myself.'],
  'a list over two lines': [['gcc/a.h', 'gcc/b.h'], '\t* a.h,', '\tb.h: Fix.'],
  'a wildcard': [
    ['gcc/testsuite/x/a.c', '-gcc/testsuite/x/b.c'],
    'gcc/testsuite/',
    '\t* x/*: Fix.',
  ],
  'patterns that start with an asterisk': [['gcc/a.md'], '\t* a.md (*add,', '\t*sub): New.'],
  'a defect report': [['gcc/expr.cc'], '\tDR 1234', expr],
  'imported code without entries': [['libsanitizer/a.cc', 'zlib/b.c'], 'Merge.'],
  'ChangeLog files alone': [['gcc/ChangeLog', 'gcc/DATESTAMP'], 'Bump.'],
  'a deleted ChangeLog': [['-gcc/jit/ChangeLog', 'gcc/expr.cc'], expr],
  'a long name on its own line': [[`gcc/${'a'.repeat(99)}`], `\t* ${'a'.repeat(99)}:`, '\tNew.'],
  'exactly 100 columns': [['gcc/expr.cc'], expr.padEnd(93, '.')],
  'the newer front ends': [['gcc/cobol/a.cc'], 'gcc/cobol/', '\tPR algol68/123', '\t* a.cc: Fix.'],
  'a space in a path': [['gcc/a b.c'], '\t* a b.c: Fix.'],
};

for (const [title, [paths, ...lines]] of Object.entries(accepted)) {
  test(`the server accepts ${title}`, async (t) => {
    t.deepEqual(await errorsIn(patchOf(paths, ...lines)), []);
  });
}

const rejected = {
  '101 columns': [['3 line-length'], ['gcc/expr.cc'], expr.padEnd(94, '.')],
  'a new file in the root': [['3 missing-file'], ['gcc/expr.cc', '+NOTES'], expr],
  'a wildcard for new files': [['4 idle-wildcard'], ['+gcc/x/a.c'], 'gcc/', '\t* x/*: New.'],
  'one block for two ChangeLogs': [
    ['3 location', '4 location'],
    ['gcc/expr.cc', 'gcc/cp/call.cc'],
    expr,
    '\t* call.cc: Likewise.',
  ],
  'a co-author without an address': [['5 author'], ['gcc/expr.cc'], expr, '', 'Co-authored-by: Bo'],
  'a version file among others': [
    ['1 separate-commit'],
    ['gcc/expr.cc', 'gcc/BASE-VER'],
    expr,
    '\t* BASE-VER: Bump.',
  ],
  'an unknown component': [['3 bug-component'], ['gcc/expr.cc'], '\tPR midle-end/123', expr],
};

for (const [title, [errors, paths, ...lines]] of Object.entries(rejected)) {
  test(`the server rejects ${title}`, async (t) => {
    t.deepEqual(await errorsIn(patchOf(paths, ...lines)), errors);
  });
}

test('the yearly copyright update is accepted unread', async (t) => {
  t.deepEqual(await errorsIn(touching(['gcc/expr.cc'], text('Update copyright years.', 'x'))), []);
});

test('a rename needs both of its names', async (t) => {
  const renaming = (...lines) =>
    makePatch({
      message: message(...lines),
      before: { 'gcc/a.c': 'x\n' },
      after: { 'gcc/a.cc': 'x\n' },
      renames: { 'gcc/a.cc': 'gcc/a.c' },
    });
  t.deepEqual(await errorsIn(renaming('gcc/', '\t* a.cc: Moved.')), ['3 missing-file']);
  t.deepEqual(await errorsIn(renaming('gcc/', '\t* a.c: Move to...', '\t* a.cc: ...here.')), []);
});

test('faults of form and of files are reported in one run', async (t) => {
  const patch = patchOf(['gcc/expr.cc', 'gcc/expr.h'], 'gcc/', `${expr} `, '\t* cse.cc: Likewise.');
  t.deepEqual(await errorsIn(patch), [
    '3 missing-file',
    '4 trailing-whitespace',
    '5 unchanged-file',
  ]);
});

test('tabs that became spaces are named as the cause, once', async (t) => {
  const lines = ['\tPR c++/12345', expr, '\tAnd another.'];
  const patch = patchOf(['gcc/expr.cc'], ...lines.map((line) => line.replace('\t', '        ')));
  const { findings } = await verdictOn(patch, gcc);
  t.like(findings, [{ rule: 'changelog/indentation', line: 3 }]);
  t.is(findings.length, 1);
  t.regex(findings[0].message, /spaces where a tab belongs/);
  t.is(await fixMessage(patch, gcc), message(...lines));
});

test('a no-break space is named as the cause', async (t) => {
  for (const line of [expr.replace('* ', '*\u00a0'), expr.replace('\t', '\u00a0 \u00a0 ')]) {
    const patch = patchOf(['gcc/expr.cc'], 'gcc/', line);
    t.regex((await verdictOn(patch, gcc)).findings[0].message, /no-break space/);
    t.is(await fixMessage(patch, gcc), message('gcc/', expr));
  }
});

test('a foreign trailer is named, and moves above the entries', async (t) => {
  const signOff = 'Signed-off-by: Ada Example <ada@example.com>';
  for (const trailer of ['Assisted-by: a tool', 'Change-Id: I01', 'Fixes: 0123abc ("expr")']) {
    const patch = patchOf(['gcc/expr.cc'], 'Why.', '', expr, '', trailer, signOff);
    t.deepEqual(await errorsIn(patch), ['7 trailer']);
    t.is(await fixMessage(patch, gcc), message('Why.', '', trailer, '', expr, '', signOff));
  }
});

test('the tree and the settings extend the tables', async (t) => {
  const lines = ['gcc/pascal/ChangeLog:', '\tPR pascal/12345', '\t* lex.cc: Fix.'];
  const files = { before: { 'gcc/pascal/lex.cc': 'a\n' }, after: { 'gcc/pascal/lex.cc': 'b\n' } };
  const bare = makePatch({ message: message(...lines), ...files });
  t.deepEqual(await errorsIn(bare), ['4 bug-component', '5 location']);
  const unchanged = { 'gcc/pascal/ChangeLog': '' };
  t.deepEqual(await errorsIn(makePatch({ message: message(...lines), ...files, unchanged })), [
    '4 bug-component',
  ]);
  const changelog = { locations: ['gcc/pascal/'], components: ['pascal'] };
  t.deepEqual(await errorsIn(bare, { profile: 'gcc', settings: { changelog } }), []);
});

// The printed records

test('shared authors and bugs, co-authors and new files reach each record', async (t) => {
  const bo = '2023-01-02  Bo Example  <bo@example.com>';
  const patch = patchOf(
    ['gcc/expr.cc', '+gcc/testsuite/a.c'],
    ...[bo, '\t    Cy Example  <cy@example.com>', '', '\tPR c/12345', '', 'gcc/', expr, ''],
    'Co-authored-by: Di Example <di@example.com>',
  );
  const further = ['\t    Cy Example  <cy@example.com>', '\t    Di Example  <di@example.com>'];
  t.deepEqual(await recordsOf(patch), [
    ['gcc', bo, ...further, '', '\tPR c/12345', expr],
    ['gcc/testsuite', bo, ...further, '', '\tPR c/12345', '\t* a.c: New file.'],
  ]);
});

test('a backport quotes the original', async (t) => {
  const patch = patchOf(['gcc/expr.cc'], expr, '', '(cherry picked from commit 0123abc)');
  t.deepEqual(await recordsOf(patch), [
    ['gcc', ada, '', '\tBackported from master:', `\t${ada}`, '', expr],
  ]);
});

// Repairs

test('entries move to their own ChangeLogs with their bugs, and missing files join them', async (t) => {
  const patch = patchOf(
    ['gcc/expr.cc', 'gcc/cp/call.cc', '-gcc/old.h', '+gcc/testsuite/g++.dg/a.C'],
    ...['gcc/ChangeLog:', '', '\tPR c++/12345', '\t* gcc/expr.cc, cp/call.cc: Fix.'],
  );
  t.is(
    await fixMessage(patch, gcc),
    message(
      ...['gcc/ChangeLog:', '', '\tPR c++/12345', '\t* expr.cc: Fix.', '\t* old.h: Remove.', ''],
      ...['gcc/cp/ChangeLog:', '', '\tPR c++/12345', '\t* call.cc: Fix.', ''],
      ...['gcc/testsuite/ChangeLog:', '', '\tPR c++/12345', '\t* g++.dg/a.C: New test.'],
    ),
  );
});

test('a name that two files could mean is left to the author', async (t) => {
  const patch = patchOf(['gcc/a/x.cc', 'gcc/b/x.cc'], 'gcc/', '\t* x.cc: Fix.');
  t.is(await fixMessage(patch, gcc), undefined);
});

test('words before a path are not taken for its folders', async (t) => {
  const patch = patchOf(['gcc/cp/call.cc'], 'gcc/', '\t* Fix overloading in cp/call.cc');
  t.is(await fixMessage(patch, gcc), undefined);
});

test('a trailer behind a tab returns to the margin', async (t) => {
  const trailer = 'Co-authored-by: Bo Example <bo@example.com>';
  const patch = patchOf(['gcc/expr.cc'], expr, '', `\t${trailer}`);
  t.is(await fixMessage(patch, gcc), message(expr, '', trailer));
});

const paths = ['gcc/expr.cc', 'gcc/config/a.md', 'gcc/cp/call.cc', '+gcc/testsuite/gcc.dg/a.c'];
const sound = [
  ...['Alpha bravo.', '', ada, '', 'gcc/ChangeLog:', '', '\tPR target/12345'],
  ...['\t* expr.cc (charlie, delta): Echo foxtrot', '\tgolf.', '\t(hotel): India.'],
  ...['\t* config/a.md (*juliet<mode>): Kilo.', '', 'gcc/cp/ChangeLog:', ''],
  ...['\t* call.cc (lima): Mike.', '', 'gcc/testsuite/ChangeLog:', '', '\t* gcc.dg/a.c: Oscar.'],
  ...['', 'Signed-off-by: Papa <papa@example.com>'],
];

/** Each of these has one right repair. */
const slips = [
  (line) => line.replace('\t', '        '),
  (line) => line.replace('\t', '\t '),
  (line) => line.replace('\t* ', '\t*  '),
  (line) => line.replace('\t* call', '\t* cp/call').replace('\t* expr', '\t* gcc/expr'),
  (line) => line.replace('gcc/cp/ChangeLog', 'gcc/ChangeLog'),
  (line) => line.replace(/^(\t.*\.)$/, `$1${' Quebec romeo.'.repeat(9)}`),
  (line) => line.replace(/^Signed/, 'Change-Id: Sierra\nSigned'),
  (line) => `${line} `,
];

const strayLines = ['', 'Tango.', '\tUniform.', 'gcc/', '\t*', '\tPR 777', '\t* expr.cc: Victor.'];
const wreckage = [
  ...slips,
  ...strayLines.map((stray) => (line) => `${stray}\n${line}`),
  ...[/\(/, /\)/, /:/, /\* /, /^\t/, /.*/].map((part) => (line) => line.replace(part, '')),
];

function spoiled(changes) {
  const edits = fc.array(fc.tuple(fc.nat(sound.length - 1), fc.constantFrom(...changes)), {
    minLength: 1,
    maxLength: 8,
  });
  return edits.map((chosen) => {
    const edit = (line, index) =>
      chosen.reduce((result, [where, change]) => (where === index ? change(result) : result), line);
    return patchOf(paths, ...sound.map(edit));
  });
}

test('slips with one right repair are all repaired', async (t) => {
  const property = fc.asyncProperty(spoiled(slips), async (patch) => {
    const fixed = (await fixMessage(patch, gcc)) ?? patch.message;
    return (await verdictOn({ ...patch, message: fixed }, gcc)).accepted;
  });
  await t.notThrowsAsync(fc.assert(property, { seed: 1, numRuns: 150 }));
});

test('whatever the damage, a repair converges, loses no word and breaks nothing', async (t) => {
  const pathWords = new Set(`${paths.join()} ChangeLog`.match(/\w+/g));
  const property = fc.asyncProperty(spoiled(wreckage), async (patch) => {
    const fixed = { ...patch, message: (await fixMessage(patch, gcc)) ?? patch.message };
    const kept = new Set(fixed.message.match(/\w+/g));
    const lost = patch.message
      .match(/\w+/g)
      .filter((word) => !kept.has(word) && !pathWords.has(word));
    const [before, after] = await Promise.all([verdictOn(patch, gcc), verdictOn(fixed, gcc)]);
    const converges = (await fixMessage(fixed, gcc)) === undefined;
    return converges && lost.length === 0 && (after.accepted || !before.accepted);
  });
  await t.notThrowsAsync(fc.assert(property, { seed: 2, numRuns: 300 }));
});

// The gnu profile

async function gnuFindings(patch) {
  const { findings } = await verdictOn(patch, gnu);
  return findings.map(({ severity, rule }) => `${severity} ${rule.split('/')[1]}`);
}

const gnuCases = {
  'a shared description': [[], ['lib/a.c', 'm4/a.m4'], '* lib/a.c (f):', '* m4/a.m4:', 'Fix.'],
  patterns: [[], ['lib/a.c', 'lib/a.h', 'tests/x.c'], '* lib/a.{c,h}, tests/*: Fix.'],
  'a condition': [[], ['lib/a.c'], '* lib/a.c (f) [A ? B : C]: Fix.', '(g): Likewise :-('],
  'a list in the description': [
    [],
    ['lib/a.c'],
    '* faster',
    '* smaller: yes',
    '',
    '* lib/a.c: Fix.',
  ],
  'documentation without an entry': [[], ['lib/a.c', 'doc/a.texi', 'NEWS'], '* lib/a.c: Fix.'],
  'a file named in passing': [[], ['+lib/b.c', '-lib/a.c'], '* lib/b.c: Renamed from lib/a.c.'],
  'no entries': [['warning missing'], ['lib/a.c'], 'Fix it.'],
  'a file left out': [['warning missing-file'], ['lib/a.c', 'lib/b.c'], '* lib/a.c: Fix.'],
  'a file not changed': [['error unchanged-file'], ['lib/a.c'], '* lib/a.c, m4/z.m4: Fix.'],
  'an open list': [['error parentheses'], ['lib/a.c'], '* lib/a.c (f, g: Fix (really).'],
  'an open condition': [['error parentheses'], ['lib/a.c'], '* lib/a.c (f) [A: Fix.'],
  'an unfilled template': [['error missing-description'], ['lib/a.c'], '* lib/a.c (f):'],
};

for (const [title, [expected, files, ...lines]] of Object.entries(gnuCases)) {
  test(`gnu: ${title}`, async (t) => {
    t.deepEqual(await gnuFindings(patchOf(files, ...lines)), expected);
  });
}

test('gnu: a wrong folder and a missing space are repaired', async (t) => {
  const patch = patchOf(['lib/a.c', 'lib/b.c'], '* src/a.c (f): Fix.', '*lib/b.c: Likewise.');
  t.is(await fixMessage(patch, gnu), message('* lib/a.c (f): Fix.', '* lib/b.c: Likewise.'));
});

const history = text('2020-01-02  Bo Example  <bo@example.com>', '', '\t* old.c: Strat.');

function logging(log, { folder = '', work = true } = {}) {
  const source = (content) => (work ? { [`${folder}a.c`]: content } : {});
  return makePatch({
    before: { [`${folder}ChangeLog`]: history, ...source('a\n') },
    after: { [`${folder}ChangeLog`]: log, ...source('b\n') },
  });
}

test('gnu: a record in a ChangeLog file names files from its own folder', async (t) => {
  const record = (name) => text(ada, '', '\tFix it.', `\t* ${name}: Fix.`, '') + history;
  t.deepEqual(await gnuFindings(logging(record('a.c'), { folder: 'po/' })), []);
  t.deepEqual(await errorsIn(logging(record('zone.c'), { folder: 'po/' }), gnu), [
    'po/ChangeLog:4 unchanged-file',
  ]);
});

test('gnu: the form of a record is repaired in the file', async (t) => {
  const log = text('2024-05-06 Ada Example <ada@example.com>', '', '        * a.c: Fix.', '');
  const { findings } = await checkChangeLog(logging(log + history), gnu);
  const fixes = findings.flatMap(({ fix }) => fix ?? []);
  t.is(
    Buffer.from(applyFixes(Buffer.from(log + history), fixes)).toString(),
    text(ada, '', '\t* a.c: Fix.', '') + history,
  );
});

test('gnu: corrected and belated records are not held against the patch', async (t) => {
  t.deepEqual(await gnuFindings(logging(history.replace('Strat', 'Start'))), []);
  const belated = text(ada, '', '\t* gone.c: Fix.', '') + history;
  t.deepEqual(await gnuFindings(logging(belated, { work: false })), []);
});

test('gnu: the whole message is the record', async (t) => {
  const trailers = ['Copyright-paperwork-exempt: Yes', 'Co-authored-by: Bo <bo@example.com>'];
  const patch = patchOf(['lib/a.c'], '* lib/a.c: Fix.', '', ...trailers);
  const header = [`${ada}  (tiny change)`, '\t    Bo  <bo@example.com>', ''];
  t.deepEqual(await recordsOf(patch, gnu), [['', ...header, `\t${subject}`, '\t* lib/a.c: Fix.']]);
});
