import { chmodSync, existsSync, readdirSync } from 'node:fs';
import test from 'ava';
import { readCommitCommand } from '../../checks/hooks/git-command.js';
import { gccTree, text, unit } from '../../fixtures/support/changelog.js';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const entry = '\t* expr.cc (expand): Return one.';
const good = text('expr: Return one', '', 'gcc/ChangeLog:', '', entry);
const parserEntry = text('', 'gcc/cp/ChangeLog:', '', '\t* parser.cc (parse): Likewise.');
const signOff = 'Signed-off-by: Ada Example <ada@example.com>';
const edit = { 'gcc/expr.cc': unit('expand', 1) };
const parserEdit = { 'gcc/cp/parser.cc': unit('parse', 1) };
const badStyle = { 'gcc/expr.cc': unit('expand', 1).replace('1;', '1; ') };

/** A repository with these hooks installed, or with all. */
async function hooked(t, ...hooks) {
  const box = await Sandbox.repository(t, gccTree);
  t.like(await box.gnit(['hook', 'install', ...hooks]), { status: 0 });
  return box;
}

const messageHooks = ['prepare-commit-msg', 'commit-msg'];

async function stage(box, files) {
  box.write(files);
  await box.git('add', '--all');
}

/** Commits without any hook. */
async function seed(box, message, files) {
  await stage(box, files);
  await box.git('-c', 'core.hooksPath=/dev/null', 'commit', '--quiet', '-m', message);
}

/** Runs git with an editor that keeps a copy of what it is shown, and then runs a sed script. */
async function editing(box, words, script = '') {
  const editor = `cp "$1" "$HOME/shown"; sed -e '${script}' "$HOME/shown" > "$1"; :`;
  const outcome = await box.run('git', words, { env: { GIT_EDITOR: `f() { ${editor}; }; f` } });
  return { ...outcome, shown: box.read('../shown') };
}

const fillIn = '1s/^$/expr: Return one/; s/(expand):$/& Return one./; s/(parse):$/& Likewise./';
const lastMessage = async (box) => (await box.git('log', '-1', '--format=%B')).slice(0, -1);

function script(box, path, ...lines) {
  box.write({ [path]: text('#!/bin/sh', ...lines) });
  chmodSync(box.path(path), 0o755);
}

test('the editor gets a template, with the sign-off last, and the result is committed', async (t) => {
  const box = await hooked(t);
  box.write(edit);
  const { status, stderr } = await editing(box, ['commit', '-a', '-s'], fillIn);
  t.is(status, 0, stderr);
  t.is(await lastMessage(box), `${good}\n${signOff}\n`);
});

test('-v and core.commentChar keep their text out of the message', async (t) => {
  const box = await hooked(t, ...messageHooks);
  await stage(box, edit);
  const words = ['-c', 'core.commentChar=;', 'commit', '-v'];
  const { status, shown } = await editing(box, words, fillIn);
  t.is(status, 0);
  t.regex(shown, /\(expand\):\n\n; [^]*>8[^]*\n\+ {2}return 1;/);
  t.is(await lastMessage(box), good);
});

test('leaving the editor without a word commits nothing', async (t) => {
  const box = await hooked(t, ...messageHooks);
  await stage(box, { 'gcc/new.h': '/* New.  */\n' });
  const { status, stderr, shown } = await editing(box, ['commit']);
  t.regex(shown, /\* new.h: New file\./);
  t.is(status, 1);
  t.regex(stderr, /you did not edit the template/);
});

test('-m gets no template; rejected, it is saved, and -F adds the template to it', async (t) => {
  const box = await hooked(t, ...messageHooks);
  await stage(box, edit);
  const { status, stderr } = await box.run('git', ['commit', '-m', 'expr: Return one']);
  t.is(status, 1);
  t.regex(stderr, /\[changelog\/missing\]/);
  const [, ...retry] = /to edit your message: (.*)/.exec(stderr)[1].split(' ');
  t.like(await editing(box, retry, fillIn), { status: 0 });
  t.is(await lastMessage(box), good);
});

test('a rejected message is shown corrected, with a command that commits it', async (t) => {
  const box = await hooked(t, 'commit-msg');
  await stage(box, edit);
  const { stderr } = await box.run('git', ['commit', '-m', good.replace('\t', '    ')]);
  t.true(stderr.includes(good));
  const command = /To commit with that: (.*)/.exec(stderr)[1];
  t.like(await box.run('sh', ['-c', command]), { status: 0, stderr: '' });
  t.is(await lastMessage(box), good);
});

test('a message is saved also when gnit cannot judge it', async (t) => {
  const box = await hooked(t, 'commit-msg');
  await stage(box, { ...edit, '.gnit.json': '{' });
  const { status, stderr } = await box.run('git', ['commit', '-m', good]);
  t.is(status, 1);
  t.is(box.read(/-F \S*(\.git\/\S+)/.exec(stderr)[1]), good);
});

test('the optional commit rules run with the message', async (t) => {
  const box = await hooked(t, 'commit-msg');
  await stage(box, edit);
  box.write({ '.gnit.json': '{ "rules": { "commit/sign-off": "error" } }' });
  t.regex((await box.run('git', ['commit', '-m', good])).stderr, /error: .*\[commit\/sign-off\]/);
  t.like(await box.run('git', ['commit', '-s', '-m', good]), { status: 0 });
});

test('--amend merges with the entries, and verifies the whole commit', async (t) => {
  const box = await hooked(t, ...messageHooks);
  await seed(box, good, edit);
  await stage(box, parserEdit);
  await box.git('config', 'alias.redo', 'commit --amend');
  t.like(await editing(box, ['redo'], fillIn), { status: 0 });
  t.is(await lastMessage(box), good + parserEntry);
  const { status, stderr } = await box.run('git', ['commit', '--amend', '-m', good]);
  t.is(status, 1);
  t.regex(stderr, /parser.cc' is modified but has no entry[^]*git commit --amend -e -F/);
});

test('pre-commit judges what is staged, and not the work tree', async (t) => {
  const box = await hooked(t, 'pre-commit');
  await stage(box, badStyle);
  box.write(edit);
  const { status, stderr } = await box.run('git', ['commit', '-m', good]);
  t.is(status, 1);
  t.regex(stderr, /^gcc\/expr.cc:6:12: error: .*\[style\/trailing-whitespace\]/);
  await stage(box, edit);
  box.write(badStyle);
  t.like(await box.run('git', ['commit', '-m', good]), { status: 0, stderr: '' });
});

test('a merge is left alone', async (t) => {
  const box = await hooked(t);
  await box.git('branch', 'topic');
  await seed(box, 'No entries', badStyle);
  await box.git('switch', '--quiet', 'topic');
  await box.git('merge', '--quiet', '--no-ff', '--no-commit', 'main');
  t.like(await editing(box, ['commit']), { status: 0, stderr: '' });
  t.is(await lastMessage(box), "Merge branch 'main' into topic\n");
});

test('fixup! commits pass, and a rebase changes no message', async (t) => {
  const box = await hooked(t, ...messageHooks);
  const brief = good.replace(' (expand)', '');
  await seed(box, brief, edit);
  await stage(box, { 'gcc/expr.cc': unit('expand', 2) });
  await box.git('commit', '--fixup', 'HEAD');
  const words = ['rebase', '--interactive', '--autosquash', 'HEAD~2'];
  t.like(await editing(box, words, 's/^pick/reword/'), { status: 0 });
  t.is(await box.git('log', '--format=%B'), `${brief}\nStart\n\n`);
});

test('earlier hooks keep running under their own names, and come back', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  await box.git('config', 'core.hooksPath', '.git/my hooks');
  const path = '.git/my hooks/commit-msg';
  script(box, path, 'basename "$0" >> "$HOME/ran"', '! grep -q veto "$1"');
  const original = box.read(path);
  await box.gnit(['hook', 'install', 'commit-msg'], { cwd: 'gcc' });
  await box.gnit(['hook', 'install', 'commit-msg']);
  await stage(box, edit);
  t.like(await box.run('git', ['commit', '-m', good.replace('one', 'veto')]), { status: 1 });
  t.regex((await box.run('git', ['commit', '-m', 'No entries'])).stderr, /changelog\/missing/);
  t.is(box.read('../ran'), 'commit-msg\ncommit-msg\n');
  await box.gnit(['hook', 'uninstall']);
  t.deepEqual(readdirSync(box.path('.git/my hooks')), ['commit-msg']);
  t.is(box.read(path), original);
});

test('a linked work tree shares the hooks, and has its own index', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  await box.git('worktree', 'add', '--quiet', '../linked');
  await box.gnit(['hook', 'install', 'commit-msg'], { cwd: '../linked' });
  t.true(existsSync(box.path('.git/hooks/commit-msg')));
  await stage(box, parserEdit);
  box.write({ '../linked/gcc/expr.cc': edit['gcc/expr.cc'] });
  const outcome = await box.run('git', ['commit', '-m', good, 'expr.cc'], { cwd: '../linked/gcc' });
  t.like(outcome, { status: 0, stderr: '' });
});

test('a plain project is asked for no entries', async (t) => {
  const box = await Sandbox.repository(t, { 'a.c': 'int a;\n' });
  await box.gnit(['hook', 'install', ...messageHooks]);
  await stage(box, { 'a.c': 'int b;\n' });
  t.like(await editing(box, ['commit'], '1s/^/Rename it/'), { status: 0, stderr: '' });
  t.is(await lastMessage(box), 'Rename it\n');
});

test("git's command line tells an amend from a message that mentions one", (t) => {
  const read = (line) => readCommitCommand(line.split(' '));
  t.deepEqual(read('git -c a=b commit --amen --cleanup strip'), { amend: true, cleanup: 'strip' });
  t.deepEqual(read('git commit -am --amend'), { amend: false });
  t.deepEqual(read('git commit --amend --no-amend -- --amend'), { amend: false });
});
