import { randomBytes } from 'node:crypto';
import { chmodSync, rmSync, symlinkSync } from 'node:fs';
import { Readable } from 'node:stream';
import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';
import { detectProfile } from '../profiles/detect.js';
import { folderTree } from './folder-tree.js';
import { Repository } from './repository.js';
import { readSeries } from './series.js';

const numbered = (count, name = 'line') =>
  Array.from({ length: count }, (_, index) => `\t${name} ${index}\n`).join('');
const start = { 'a.c': numbered(20), 'lib/b.h': 'int b;\n' };

async function read(t, sandbox, inputs, { cwd = '', input, ...options } = {}) {
  const stdin = Readable.from([Buffer.from(input ?? '')]);
  const series = await readSeries(inputs, { cwd: sandbox.path(cwd), stdin, ...options });
  t.teardown(() => series.close());
  return series;
}

async function contents(tree) {
  const paths = [...(await tree.paths())].sort();
  const hex = async (path) => Buffer.from((await tree.read(path)) ?? 'dangling').toString('latin1');
  return Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await hex(path)])));
}

async function sides(holder) {
  const trees = await holder.trees();
  if (!trees.available) return trees.reason;
  return { before: await contents(trees.before), after: await contents(trees.after) };
}

const summary = ({ files }) => files.map(({ status, path }) => `${status} ${path}`);
const subjects = ({ patches }) => patches.map(({ subject }) => subject);

/** Two commits with every kind of change. */
async function variedHistory(t) {
  const image = Buffer.concat([Buffer.of(0), randomBytes(3000)]);
  const sandbox = await Sandbox.repository(t, {
    ...start,
    'old name.c': numbered(30, 'moved'),
    'gone/only.c': 'gone\n',
    'dos.bat': 'one\r\ntwo\r\n',
    'latin.c': Buffer.from('caf\xe9\nx\n', 'latin1'),
    'marked.c': '\ufeffint a;\n',
    'run.sh': 'true',
    'becomes-link': 'text\n',
    image,
  });
  chmodSync(sandbox.path('run.sh'), 0o755);
  rmSync(sandbox.path('becomes-link'));
  symlinkSync('lib/b.h', sandbox.path('becomes-link'));
  await sandbox.commit('First', {
    'old name.c': null,
    'né"w\t.c': `${numbered(30, 'moved')}more`,
    'gone/only.c': null,
    'dos.bat': 'one\r\nmiddle\r\ntwo\r\n',
    'latin.c': Buffer.from('caf\xe9\nth\xe9\n', 'latin1'),
    'marked.c': '\ufefflong a;\n',
    image: Buffer.concat([image, Buffer.of(1)]),
    empty: '',
  });
  await sandbox.commit('Second', { 'run.sh': 'true\nfalse\n', icon: Buffer.of(0, 1, 2) });
  return sandbox;
}

test('a commit gives its message, people and every kind of change', async (t) => {
  const [patch] = (await read(t, await variedHistory(t), ['HEAD^'], { cwd: 'lib' })).patches;
  t.like(patch, {
    message: 'First\n',
    date: '2024-05-06T12:00:00+00:00',
    author: { name: 'Ada Example' },
  });
  const file = (path) => patch.files.find((change) => change.path === path);
  t.like(file('né"w\t.c'), { status: 'renamed', oldPath: 'old name.c' });
  t.like(file('né"w\t.c').hunks[0].lines.at(-1), { text: 'more', newLine: 31, noNewline: true });
  t.like(file('run.sh'), { oldMode: '100644', newMode: '100755' });
  t.like(file('image'), { binary: true });
  t.like(file('gone/only.c'), { status: 'deleted' });
  const added = (path) => file(path).hunks[0].lines.find(({ kind }) => kind === 'added').text;
  t.deepEqual(['dos.bat', 'latin.c', 'marked.c'].map(added), ['middle', 'thé', 'long a;']);
});

test('a commit that ends in a long line with a trailing blank keeps its hunk', async (t) => {
  const sandbox = await Sandbox.repository(t, start);
  const text = `int ${'long_'.repeat(15)}name; `;
  await sandbox.commit('Add', { 'z.c': `${text}\n` });
  t.like((await read(t, sandbox, [])).patches[0].files[0].hunks, [{ lines: [{ text }] }]);
});

test('patch files give the trees of their commits, wherever HEAD is', async (t) => {
  const sandbox = await variedHistory(t);
  const expected = await sides(await read(t, sandbox, ['HEAD~2..']));
  await sandbox.git('format-patch', '-2', '--cover-letter', '-o', '../out');
  const folder = await read(t, sandbox, ['../out']);
  t.deepEqual(subjects(folder), ['First', 'Second']);
  t.truthy(folder.coverLetter);
  t.deepEqual(await sides(folder), expected);
  const mbox = await sandbox.git('format-patch', '-2', '--zero-commit', '-o', '../anonymous');
  const files = mbox.trim().split('\n');
  t.deepEqual(await sides(await read(t, sandbox, files)), expected, 'already applied');
  await sandbox.git('checkout', '--quiet', 'HEAD~2');
  t.deepEqual(await sides(await read(t, sandbox, files)), expected, 'not yet applied');
});

test('git diff is read against the index, and git diff --cached against HEAD', async (t) => {
  const sandbox = await Sandbox.repository(t, start);
  const staged = { ...start, 'lib/b.h': 'long b;\n' };
  const edited = { ...staged, 'a.c': `${numbered(20)}end\n` };
  sandbox.write(staged);
  await sandbox.git('add', '.');
  sandbox.write(edited);
  const piped = async (...words) =>
    sides(await read(t, sandbox, ['-'], { input: await sandbox.git(...words) }));
  t.deepEqual(await piped('diff'), { before: staged, after: edited });
  t.deepEqual(await piped('diff', '--cached'), { before: start, after: staged });
  t.deepEqual(await piped('diff', 'HEAD'), { before: start, after: edited });
  t.deepEqual(await sides(await read(t, sandbox, [], { staged: true })), {
    before: start,
    after: staged,
  });
});

test('base-commit is obeyed, and a moved hunk applies with a notice', async (t) => {
  const sandbox = await Sandbox.repository(t, start);
  const changed = numbered(20).replace('line 9', 'nine');
  await sandbox.commit('Change', { 'a.c': changed });
  const mail = (...words) =>
    sandbox.git('format-patch', '-1', '--stdout', '--zero-commit', ...words);
  const [stated, unstated] = [await mail('--base=HEAD^'), await mail()];
  await sandbox.git('reset', '--hard', 'HEAD^');
  await sandbox.commit('Move', { 'a.c': `top\n${numbered(20)}` });
  t.like(await sides(await read(t, sandbox, ['-'], { input: stated })), {
    after: { 'a.c': changed },
  });
  const moved = await read(t, sandbox, ['-'], { input: unstated.replaceAll('\n', '\r\n') });
  t.like(await sides(moved), { after: { 'a.c': `top\n${changed}` } });
  t.regex(moved.notices[0], /other versions of its files, and is applied to HEAD/);
});

test('a patch that does not fit says why, and keeps its hunks', async (t) => {
  const sandbox = await Sandbox.repository(t, start);
  sandbox.write({ 'a.c': numbered(20).replace('line 9', 'nine') });
  const diff = await sandbox.git('diff');
  await sandbox.git('checkout', '.');
  const other = await read(t, sandbox, ['-'], { input: diff.replace('line 8', 'eight') });
  t.is(
    await sides(other),
    'standard input does not apply to HEAD: the hunk at a.c:7 does not match the file',
  );
  t.is(other.patches[0].files[0].hunks.length, 1);
  const spaced = await read(t, sandbox, ['-'], { input: diff.replaceAll('\t', '    ') });
  t.regex(spaced.patches[0].damage[0].message, /^line 6 of standard input .* tabs into spaces/);
  t.regex(await sides(await read(t, new Sandbox(t), ['-'], { input: diff })), /no git repository/);
});

test('a range skips merges; a merge alone is read against its first parent', async (t) => {
  const sandbox = await Sandbox.repository(t, start);
  await sandbox.git('checkout', '--quiet', '-b', 'side');
  await sandbox.commit('Side', { 'side.c': 'x\n' });
  await sandbox.git('checkout', '--quiet', 'main');
  await sandbox.commit('Main', { 'main.c': 'y\n' });
  await sandbox.git('merge', 'side', '-m', 'Merge');
  const range = await read(t, sandbox, ['HEAD~2..']);
  t.deepEqual(subjects(range).sort(), ['Main', 'Side']);
  t.regex(await sides(range), /do not form one line of history/);
  t.deepEqual(summary((await read(t, sandbox, [])).patches[0]), ['added side.c']);
  t.deepEqual(summary((await read(t, sandbox, ['HEAD~2'])).patches[0]), [
    'added a.c',
    'added lib/b.h',
  ]);
});

test('bare, sparse and shallow clones and linked work trees read alike', async (t) => {
  const sandbox = await Sandbox.repository(t, start);
  await sandbox.commit('Boundary', { 'a.c': '' });
  await sandbox.commit('Change', { 'lib/b.h': 'long b;\n' });
  const expected = await sides(await read(t, sandbox, []));
  const clone = (option, name) =>
    sandbox.git('clone', option, `file://${sandbox.root}`, `../${name}`);
  await Promise.all([
    clone('--bare', 'bare'),
    clone('--sparse', 'sparse'),
    clone('--depth=2', 'two'),
  ]);
  await sandbox.git('worktree', 'add', '../linked');
  for (const cwd of ['../bare', '../sparse', '../two', '../linked']) {
    t.deepEqual(await sides(await read(t, sandbox, ['HEAD'], { cwd })), expected, cwd);
  }
  await t.throwsAsync(read(t, sandbox, ['HEAD^'], { cwd: '../two' }), {
    message: /shallow clone lacks its parent/,
  });
  const both = await read(t, sandbox, ['HEAD^', 'HEAD'], { cwd: '../two' });
  t.deepEqual([subjects(both), both.notices.length], [['Change'], 1]);
});

test('a missing blob costs only its own file, and nothing is fetched', async (t) => {
  const sandbox = await Sandbox.repository(t, start);
  await sandbox.commit('Large', { 'lib/b.h': 'long b;\n', 'big.c': numbered(500) });
  await sandbox.commit('Small', { 'a.c': 'small\n' });
  await sandbox.git('config', 'uploadpack.allowFilter', 'true');
  await sandbox.git(
    'clone',
    '--bare',
    '--filter=blob:limit=1k',
    `file://${sandbox.root}`,
    '../partial',
  );
  const { patches } = await read(t, sandbox, ['HEAD~2..'], { cwd: '../partial' });
  t.like(patches[0].files, [
    { path: 'big.c', incomplete: 'this clone lacks its content' },
    { path: 'lib/b.h', hunks: [{ oldStart: 1 }] },
  ]);
  t.is(patches[1].files[0].hunks.length, 1);
  const { after } = await patches[1].trees();
  const [big, small] = await Promise.allSettled([after.read('big.c'), after.read('a.c')]);
  t.is(big.reason.name, 'UnreadableFileError');
  t.is(small.value.toString(), 'small\n');
});

test('no setting changes what is read, and nothing is written', async (t) => {
  const sandbox = await Sandbox.repository(t, { ...start, 'a.c': `\n${numbered(20)}` });
  await sandbox.commit('Zoë', {
    'a.c': `\n${numbered(20).replace('line 1', 'one')}`,
    'lib/b.h': '',
  });
  sandbox.write({ 'lib/new.c': 'x\n' });
  await sandbox.git('add', '.');
  const both = async () => {
    const all = [
      await read(t, sandbox, [], { cwd: 'lib' }),
      await read(t, sandbox, [], { cwd: 'lib', staged: true }),
    ];
    return JSON.stringify(all.map(({ patches }) => patches));
  };
  const expected = await both();
  sandbox.write({
    '.mailmap': 'Other <ada@example.com>\n',
    '.gitattributes': '*.h -diff\n*.c diff=x\n',
  });
  const settings = `diff.noprefix=true color.ui=always diff.x.textconv=rev diff.external=false diff.context=9
    diff.relative=true diff.suppressBlankEmpty=true log.showSignature=true i18n.logOutputEncoding=latin1
    diff.algorithm=patience core.abbrev=5 diff.renames=copies`;
  for (const setting of settings.split(/\s+/)) await sandbox.git('config', ...setting.split('='));
  await sandbox.git('notes', 'add', '-m', 'A note');
  const state = async () =>
    (await sandbox.run('find', ['.', '-type', 'f', '-printf', '%p %T@\n'])).stdout;
  const before = await state();
  t.is(await both(), expected);
  t.is(await state(), before);
});

test('the index is the one that GIT_INDEX_FILE names, also before a first commit', async (t) => {
  const sandbox = await Sandbox.repository(t);
  sandbox.write(start);
  const env = { GIT_INDEX_FILE: '.git/other' };
  await sandbox.run('git', ['add', 'lib'], { env });
  await sandbox.run('git', ['add', '--intent-to-add', 'a.c'], { env });
  const repository = await Repository.open(sandbox.path('lib'), { ...process.env, ...env });
  t.deepEqual(summary(await repository.staged()), ['added lib/b.h']);
  t.deepEqual(await (await repository.indexTree()).list(''), ['lib/']);
});

test('links are followed inside a tree, and never out of it', async (t) => {
  const sandbox = await Sandbox.repository(t, start);
  sandbox.write({ '../outside': 'x' });
  const links = {
    folder: 'lib',
    'lib/up': '../a.c',
    out: '../outside',
    whole: sandbox.path('a.c'),
    loop: 'loop',
  };
  for (const [path, target] of Object.entries(links)) symlinkSync(target, sandbox.path(path));
  await sandbox.commit('Links');
  for (const tree of [
    await (await Repository.open(sandbox.root)).tree('HEAD'),
    folderTree(sandbox.root),
  ]) {
    t.is((await tree.read('folder/up')).toString(), start['a.c']);
    for (const path of ['out', 'whole', 'loop', '../outside', 'lib', '.git/HEAD']) {
      t.is(await tree.read(path), undefined, path);
    }
  }
});

test('bad inputs are each one clear line', async (t) => {
  const sandbox = await Sandbox.repository(t, { ...start, main: 'x\n' });
  const refused = (where, inputs, message) =>
    t.throwsAsync(read(t, where, inputs), { name: 'InputError', message });
  await refused(sandbox, ['nope'], "'nope' is neither a commit of this repository nor a file");
  await refused(sandbox, ['HEAD~9..'], "'HEAD~9..' is no range of this repository");
  await refused(sandbox, ['x.patch'], 'there is no file x.patch');
  await refused(sandbox, ['lib'], /the folder lib holds no \.patch/);
  await refused(sandbox, ['main'], /both a path and a commit/);
  await refused(sandbox, ['HEAD', '-'], 'give revisions or patch files, not both');
  await refused(new Sandbox(t), [], /is not in a git repository$/);
  await refused(await Sandbox.repository(t), [], 'the current branch has no commits yet');
});

const projects = [
  ['gcc', { 'gcc/BASE-VER': '15.0.0\n' }, 'Change'],
  ['gnu', { ChangeLog: '2024-05-06  Ada Example  <ada@example.com>\n\n\t* a.c: New.\n' }, 'Change'],
  ['gnu', { 'cfg.mk': '' }, 'Change'],
  ['gnu', {}, 'Change\n\n* a.c (main): Return.'],
  ['plain', { ChangeLog: 'Changes in 1.3 (6 May 2024)\n- Go faster\n' }, 'Change\n\n* faster: yes'],
  ['plain', { 'gcc/spec.c': '' }, 'Change'],
];

for (const [profile, files, message] of projects) {
  test(`detects ${profile} from ${JSON.stringify([Object.keys(files), message])}`, async (t) => {
    const sandbox = await Sandbox.repository(t, { ...start, ...files });
    await sandbox.commit(message, { 'a.c': '' });
    t.is(await detectProfile(await read(t, sandbox, [])), profile);
  });
}

test("detects gcc from a patch's paths alone", async (t) => {
  const input = '--- a/libgomp/team.c\n+++ b/libgomp/team.c\n@@ -1 +1 @@\n-a\n+b\n';
  t.is(await detectProfile(await read(t, new Sandbox(t), ['-'], { input })), 'gcc');
});
