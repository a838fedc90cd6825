import { chmodSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const path = 'gcc/sum.cc';
const source = (...lines) =>
  [
    '/* Return a sum.  */',
    '',
    'int',
    'sum (int a)',
    '{',
    '  old(a);',
    ...lines,
    '  return a;',
    '}',
    '',
  ].join('\n');
const wrong = ['  g(a);', '  a = (a +', '       1); ', '  h(a);'];
const right = ['  g (a);', '  a = (a', '       + 1);', '  h (a);'];

const start = (t, text = source()) => Sandbox.repository(t, { [path]: text });
const fix = (box, ...words) =>
  box.gnit(['check', '--fix', '--profile', 'gcc', '--only', 'conventions', ...words]);
const staged = (box) => box.git('show', `:${path}`);

async function stage(box, content) {
  box.write({ [path]: content });
  await box.git('add', '--all');
}

test('--staged repairs the index and the work tree, and only the new lines', async (t) => {
  const box = await start(t);
  box.write({ [path]: source(...wrong) });
  chmodSync(box.path(path), 0o755);
  await box.git('add', '--all');
  const { status, stderr } = await fix(box, '--staged');
  t.is(status, 0);
  t.regex(stderr, /repaired gcc\/sum.cc in the index and the work tree/);
  t.is(await staged(box), source(...right));
  t.is(await box.git('status', '--short'), `M  ${path}\n`);
  t.is(statSync(box.path(path)).mode & 0o777, 0o755);
});

test('unstaged edits stay unstaged, and get no half of a repair', async (t) => {
  const box = await start(t);
  await stage(box, source(...wrong));
  box.write({ [path]: source('  mine(a);', wrong[0], wrong[1], '       2);', wrong[3]) });
  const { stderr } = await fix(box, '--staged');
  t.is(await staged(box), source(...right));
  t.is(box.read(path), source('  mine(a);', right[0], wrong[1], '       2);', right[3]));
  t.regex(stderr, /left 1 place of gcc\/sum.cc/);
});

const manners = {
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'Latin-1': (text) => Buffer.from(text.replace(/(g ?\(a\);)/, '$1 /* Café.  */'), 'latin1'),
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'no final line end': (text) => Buffer.from(text.trimEnd()),
};

for (const [name, saved] of Object.entries(manners)) {
  test(`a file with ${name} keeps it, in the index and in a patch file`, async (t) => {
    const box = await start(t, saved(source()));
    await stage(box, saved(source(...wrong)));
    await box.git('diff', '--cached', '--output=../sum.patch');
    await fix(box, '--staged');
    t.deepEqual(readFileSync(box.path(path)), saved(source(...right)));
    t.is(await box.git('diff'), '');

    await box.git('reset', '--hard');
    t.is((await fix(box, '../sum.patch')).status, 0);
    await box.git('apply', '../sum.patch');
    t.deepEqual(readFileSync(box.path(path)), saved(source(...right)));
  });
}

test('a work tree that git gives CRLF keeps it, and the index keeps LF', async (t) => {
  const box = await start(t);
  await box.git('config', 'core.autocrlf', 'true');
  await stage(box, manners.CRLF(source(...wrong)));
  await fix(box, '--staged');
  t.is(await staged(box), source(...right));
  t.deepEqual(readFileSync(box.path(path)), manners.CRLF(source(...right)));
});

test("a commit's lines are repaired in the work tree, from any folder, and history stays", async (t) => {
  const box = await start(t);
  const id = await box.commit('Add', { [path]: source(...wrong) });
  const { status, stderr } = await box.gnit(
    ['check', '--fix', '--profile', 'gcc', '--only', 'conventions'],
    { cwd: 'gcc' },
  );
  t.is(box.read(path), source(...right));
  t.is(await staged(box), source(...wrong));
  t.regex(stderr, new RegExp(`amend ${id.slice(0, 7)}`));
  t.is(status, 1, 'the commit itself is still wrong');
});

test('a file that has become a symbolic link is not written through', async (t) => {
  const box = await start(t);
  await box.commit('Add', { [path]: source(...wrong) });
  box.write({ [path]: null, '../other.cc': source(...wrong) });
  symlinkSync(box.path('../other.cc'), box.path(path));
  t.regex((await fix(box)).stderr, /left 3 places/);
  t.is(box.read('../other.cc'), source(...wrong));
});

test('a mail is repaired without a repository, also where lines are split', async (t) => {
  const box = await start(t);
  const added = '\n/* Return zero.  */\n\nint zero(void)\n{\n  return 0;\n}\n';
  await box.commit('Add', { [path]: source(...wrong) + added });
  await box.git('format-patch', '-1', '--output=../add.patch');
  await box.git('reset', '--hard', 'HEAD~');
  const words = ['check', '--fix', '--profile', 'gcc', '--only', 'conventions', 'add.patch'];
  t.is((await box.gnit(words, { cwd: '..' })).status, 0);
  await box.git('am', '../add.patch');
  t.is(box.read(path), source(...right) + added.replace('int zero(', 'int\nzero ('));
});

test('a series of patch files still applies: lines that a later one needs are left', async (t) => {
  const box = await start(t);
  const filler = ['  a++;', '  a--;', '  a *= 2;', '  a /= 2;'];
  await box.commit('First', { [path]: source('  g(a);', ...filler, '  h(a);') });
  await box.commit('Second', { [path]: source('  g(a);', ...filler, '  h(a);', '  k(a);') });
  await box.git('format-patch', '-2', '-o', '../out');
  await box.git('reset', '--hard', 'HEAD~2');
  const { stderr, stdout } = await fix(box, '../out');
  t.regex(stderr, /left 1 place of gcc\/sum.cc in .*First.patch that a later patch builds on/);
  t.notRegex(stdout, /apply|damage/);
  await box.git('am', '../out/0001-First.patch', '../out/0002-Second.patch');
  t.is(box.read(path), source('  g (a);', ...filler, '  h(a);', '  k (a);'));
});
