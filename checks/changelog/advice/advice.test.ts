import test from 'ava';
import { makePatch } from '../../../fixtures/support/patches.js';
import { checkChangeLog } from '../check.js';

const fn = (name, body = '0') => `int\n${name} ()\n{\n  return ${body};\n}\n\n`;
const before = fn('read_block') + fn('write_block') + fn('flush');
const oneChanged = fn('read_block', '1') + fn('write_block') + fn('flush');
const twoChanged = fn('read_block', '1') + fn('write_block', '1') + fn('flush');

async function warnings(
  entry,
  after,
  { subject = 'io: Fix', path = 'gcc/io.cc', trees = true } = {},
) {
  const heading = path.replace(/[^/]*$/, 'ChangeLog:');
  const message = `${subject}\n\n${heading}\n\n\t* io.cc${entry}\n`;
  const patch = makePatch({ message, before: { [path]: before }, after: { [path]: after }, trees });
  const { findings } = await checkChangeLog(patch, { profile: 'gcc', settings: {} });
  return findings.map(({ rule, severity, message: text }) => `${severity} ${rule}: ${text}`);
}

const warned = [
  [' (read_blok): Fix.', oneChanged, /untouched-name: .*did you mean 'read_block'/],
  [' (flush): Fix.', oneChanged, /untouched-name: .*'flush'.*did you mean 'read_block'/],
  [
    ' (read_block, no_such_thing): Fix.',
    oneChanged,
    /untouched-name: .*'no_such_thing'.*remove it/,
  ],
  [' (read_block): Fix.', twoChanged, /missing-name: .*'write_block'/],
  [' (read_block): New function.', oneChanged, /wrong-claim: 'read_block' is not new/],
  [' (read_block): Remove.', oneChanged, /wrong-claim: 'read_block' is not removed/],
  [' (extra): Remove.', before + fn('extra'), /wrong-claim: .*the patch adds it/],
  [': New file.', oneChanged, /wrong-claim: 'gcc\/io.cc' is not new/],
  [':', oneChanged, /empty-description/],
  [' (read_block, write_block):', twoChanged, /empty-description/],
];

for (const [entry, after, expected] of warned) {
  test(`warns of '* io.cc${entry}' by ${expected.source}`, async (t) => {
    const found = await warnings(entry, after);
    t.is(found.length, 1, found.join('\n'));
    t.regex(found[0], /^warning /);
    t.regex(found[0], expected);
  });
}

const quiet = {
  'a function under a new condition': [
    ' (write_block): Define only if A.',
    `#if A\n${before}#endif\n`,
  ],
  'a file described as a whole': [': Return one.', twoChanged],
  'names with a class or parameters': [' (io::read_block (), write_block<T>): Fix.', twoChanged],
  'a pattern of names': [' (read_*, write_{block,page}): Fix.', twoChanged],
  'a name in the description': [' (read_block): Fix, as in write_block.', twoChanged],
  'callers that follow': [' (read_block): Fix.  Update all callers.', twoChanged],
  'a mechanical change': [
    ' (read_block): Add a size.',
    fn('read_block', 'n') + fn('write_block', 'read_block (1)') + fn('flush'),
  ],
  'a changed comment': [
    ' (read_block): Fix.',
    fn('read_block', '1') + fn('write_block', '0 /* None.  */') + fn('flush'),
  ],
  'a constant in a changed line': [
    ' (read_block): Fix.\n\t(BLOCK_SIZE): Use.',
    oneChanged.replace('1', 'BLOCK_SIZE'),
  ],
  'a part that is new or removed': [
    ' (read_block): New parameter.\n\t(write_block): Remove the check.',
    twoChanged,
  ],
  'a file as the heading of its names': [':\n\t(read_block): Fix.', oneChanged],
};

for (const [title, [entry, after]] of Object.entries(quiet)) {
  test(`is quiet about ${title}`, async (t) => t.deepEqual(await warnings(entry, after), []));
}

test('is quiet about the names in a test, and about what hunks cannot show', async (t) => {
  t.deepEqual(await warnings(' (flush): Fix.', twoChanged, { path: 'gcc/testsuite/io.cc' }), []);
  t.deepEqual(await warnings(' (read_block, far_away): Fix.', oneChanged, { trees: false }), []);
  t.is((await warnings(' (read_blok): Fix.', oneChanged, { trees: false })).length, 1);
});

test('a subject has a component, a summary, and its bug in brackets', async (t) => {
  const advice = async (subject) =>
    (await warnings(' (read_block): Fix.', oneChanged, { subject })).filter((text) =>
      text.includes('/subject:'),
    );
  for (const good of [
    'c++: Fix [PR12345]',
    '[14] RISC-V, testsuite: Fix',
    'ipa/12345 - fix',
    'Revert "Fix"',
    'fixup! Fix',
  ]) {
    t.deepEqual(await advice(good), [], good);
  }
  for (const bad of [
    'Fix it',
    'c++:Fix',
    'c++: [PR12345]',
    'c++: Fix (PR12345)',
    'c++: Fix [PR 12345]',
  ]) {
    t.is((await advice(bad)).length, 1, bad);
  }
  t.regex((await advice('Fix it'))[0], /^note /);
  t.regex((await advice('c++: Fix (PR12345)'))[0], /^warning /);
});

test('under gnu, advice points into the ChangeLog file that has the entry', async (t) => {
  const ChangeLog = '2024-05-06  Ada Example  <ada@example.com>\n\n\t* io.c (read_blok): Fix.\n';
  const patch = makePatch({ before: { 'io.c': before }, after: { 'io.c': oneChanged, ChangeLog } });
  const { findings } = await checkChangeLog(patch, { profile: 'gnu', settings: {} });
  t.like(findings, [{ rule: 'changelog/untouched-name', file: 'ChangeLog', line: 3, column: 10 }]);
});
