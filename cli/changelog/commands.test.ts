import test from 'ava';
import { gccTree, text, unit } from '../../fixtures/support/changelog.js';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const ada = '2024-05-06  Ada Example  <ada@example.com>';
const entry = (value) => `\t* expr.cc (expand): Return ${value}.`;
const good = (value) => text(`expr: Return ${value}`, '', 'gcc/ChangeLog:', '', entry(value));
const spaced = (message) => message.replace('\t', '        ');
const edit = (value) => ({ 'gcc/expr.cc': unit('expand', value) });
const fix = ['check', '--fix', '--only', 'changelog'];

test('verify prints verdicts newest first, records, and the line at fault', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  const first = await box.commit(good(1), edit(1));
  const second = await box.commit(good(2).replace('expr.cc', 'expr.c'), edit(2));
  const { status, stdout } = await box.gnit(['verify', '-p', '-g', box.root, 'HEAD~2..'], {
    cwd: '..',
  });
  t.is(status, 1);
  t.is(
    stdout,
    text(
      `Checking ${second}: FAILED`,
      "ERR: line 5: the patch does not change 'gcc/expr.c': did you mean 'expr.cc'? [changelog/unchanged-file]",
      '  | \t* expr.c (expand): Return 2.',
      ...[`Checking ${first}: OK`, '------ gcc/ChangeLog ------ ', ada, '', entry(1)],
    ),
  );
  t.like(await box.gnit(['verify', 'nowhere']), { status: 2, stdout: '' });
});

test('a revert is judged by the commit that it reverts', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  await box.commit(good(1), edit(1));
  await box.git('revert', '--no-edit', 'HEAD');
  await box.commit(text('expr: No entries'), edit(2));
  await box.git('revert', '--no-edit', 'HEAD');
  await box.commit(text('Revert it', '', `This reverts commit ${'1'.repeat(40)}.`), edit(3));
  const { stdout } = await box.gnit(['verify', '-p', 'HEAD', 'HEAD~', 'HEAD~3']);
  const [unknown, ofBad, ofGood] = stdout.split(/^Checking \w+: /m).slice(1);
  t.regex(unknown, /^FAILED\n.*there is no commit 1111/);
  t.regex(ofBad, /^FAILED\n.*which it rejects \(changelog\/missing\)/);
  t.true(ofGood.endsWith(text(ada, '', '\tRevert:', `\t${ada}`, '', entry(1))));
});

test('CR bytes, and quotes and spaces in paths, are read from commits and patch files', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  const files = { 'gcc/kočka "x".c': 'a\rb\r\n', 'gcc/a b.c': 'c\r\n' };
  const message = text('expr: Add two', '', '\t* kočka "x".c, a b.c: New file.');
  await box.commit(message, files);
  box.write({ '../odd.patch': await box.git('format-patch', '--stdout', '-1') });
  t.like(await box.gnit(['verify']), { status: 0 });
  const { status, stdout } = await box.gnit(['verify', 'odd.patch'], { cwd: '..' });
  t.is(status, 0);
  t.true(stdout.endsWith(text(ada, '', '\t* kočka "x".c, a b.c: New file.')));
  await box.commit(good(1).replaceAll('\n', '\r\n'), edit(1));
  t.regex((await box.gnit(['verify'])).stdout, /FAILED\nERR: line 2: .* CRLF/);
});

test('a patch that does not apply still finds the ChangeLogs of the tree', async (t) => {
  const file = (value) => ({ 'gcc/pascal/a.cc': unit('parse', value) });
  const box = await Sandbox.repository(t, { ...gccTree, 'gcc/pascal/ChangeLog': '', ...file(0) });
  await box.commit(text('pascal: Fix', '', 'gcc/pascal/ChangeLog:', '', '\t* a.cc: Fix.'), file(1));
  const patch = await box.git('format-patch', '--stdout', '-1');
  const input = patch.replace(/^-(?!-).*/m, '$& /* Elsewhere.  */');
  t.not(input, patch);
  t.like(await box.gnit(['verify', '-'], { input }), { status: 0 });
});

test('check skips a merge and what the base already has', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  await box.git('branch', 'topic');
  await box.commit(text('No entries'), { 'gcc/cp/parser.cc': unit('parse', 1) });
  await box.git('switch', '--quiet', 'topic');
  await box.commit(good(1), edit(1));
  await box.git('merge', '--quiet', '--no-edit', 'main');
  const { status, stdout } = await box.gnit(['check', '--format', 'json', 'main..']);
  t.is(status, 0);
  t.deepEqual(
    JSON.parse(stdout).patches.map(({ subject }) => subject),
    ['expr: Return 1'],
  );
});

test('changelog writes each record once, newest on top', async (t) => {
  const old = text('2020-01-02  Bo Example  <bo@example.com>', '', '\t* expr.cc: New.');
  const box = await Sandbox.repository(t, { ...gccTree, 'gcc/ChangeLog': old });
  await box.commit(good(1), edit(1));
  await box.commit(`${good(2)}\ngcc/cp/\n\t* parser.cc: Fix.\n`, {
    ...edit(2),
    'gcc/cp/parser.cc': unit('parse', 1),
  });
  t.true((await box.gnit(['changelog', '--dry-run', 'HEAD~2..'])).stdout.includes(entry(1)));
  t.is(await box.git('status', '--porcelain'), '');
  await box.gnit(['changelog', 'HEAD~']);
  await box.gnit(['changelog', 'HEAD~2..'], { cwd: 'gcc/cp' });
  t.is((await box.gnit(['changelog', 'HEAD~2..'])).stdout, 'Nothing to add.\n');
  t.is(box.read('gcc/ChangeLog'), text(ada, '', entry(2), '', ada, '', entry(1), '') + old);
  t.is(box.read('gcc/cp/ChangeLog'), text(ada, '', '\t* parser.cc: Fix.'));
});

test('changelog writes nothing if a commit fails, unless told to keep going', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  await box.commit(good(1), edit(1));
  await box.commit(text('expr: No entries'), edit(2));
  t.like(await box.gnit(['changelog', 'HEAD~2..']), { status: 1 });
  t.is(await box.git('status', '--porcelain'), '');
  t.like(await box.gnit(['changelog', '--keep-going', 'HEAD~2..']), { status: 1 });
  t.is(box.read('gcc/ChangeLog'), text(ada, '', entry(1)));
});

test('--fix rewrites a message file, and keeps its comments and line ends', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  const saved = (message) => `\ufeff${message}\n# A comment\n`.replaceAll('\n', '\r\n');
  box.write({ ...edit(1), '../message': saved(spaced(good(1))) });
  await box.git('add', '--all');
  t.like(await box.gnit([...fix, '../message']), { status: 0 });
  t.is(box.read('../message'), saved(good(1)));
});

test('with nothing staged, a message file is checked against HEAD', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  await box.commit(text('expr: Later'), edit(1));
  box.write({ '../message': good(1).replace('expr.cc', 'cse.cc') });
  const { status, stdout } = await box.gnit(['check', '--message', '../message']);
  t.is(status, 1);
  t.regex(stdout, /does not change 'gcc\/cse.cc'[^]*nothing is staged/);
});

test('--fix rewrites a patch file, which git then applies', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  await box.commit(spaced(good(1)), edit(1));
  const patch = await box.git('format-patch', '--stdout', '-1');
  box.write({ '../a.patch': patch });
  await box.git('reset', '--quiet', '--hard', 'HEAD~');
  t.like(await box.gnit([...fix, '../a.patch']), { status: 0 });
  t.is(box.read('../a.patch'), patch.replace('        *', '\t*'));
  await box.git('am', '--quiet', '../a.patch');
  t.is(await box.git('log', '-1', '--format=%B'), `${good(1)}\n`);
});

for (const count of [1, 2]) {
  test(`--fix shows the corrected messages, and a command that applies them (${count})`, async (t) => {
    const box = await Sandbox.repository(t, gccTree);
    const messages = [1, 2].slice(0, count).map((n) => good(n).replace('\n\n', '\n\n#if X\n\n'));
    for (const [n, message] of messages.entries()) await box.commit(spaced(message), edit(n + 1));
    box.write(edit(9));
    const { stdout, stderr } = await box.gnit([...fix, `HEAD~${count}..`], { cwd: 'gcc' });
    for (const message of messages) t.true(stdout.includes(message));
    t.like(await box.run('sh', ['-c', stderr.split('run: ')[1]], { cwd: 'gcc' }), { status: 0 });
    const log = await box.git('log', '--reverse', '--format=%B');
    t.is(log, ['Start\n', ...messages].join('\n') + '\n');
    t.is(await box.git('status', '--porcelain'), ' M gcc/expr.cc\n');
  });
}

test('--fix repairs the staged ChangeLog file of a GNU project', async (t) => {
  const old = text('2020-01-02  Bo Example  <bo@example.com>', '', '\t* a.c: New.');
  const log = text(ada, '', '\t* a.c (f): Return 1.', '') + old;
  const box = await Sandbox.repository(t, { ChangeLog: old, 'a.c': unit('f', 0) });
  box.write({ ChangeLog: spaced(log), 'a.c': unit('f', 1) });
  await box.git('add', '--all');
  t.like(await box.gnit([...fix, '--staged']), { status: 0 });
  t.is(await box.git('show', ':ChangeLog'), log);
  t.is(box.read('ChangeLog'), log);
});

test('a message with lone CRs gets that as its one finding, and is repaired', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  const saved = good(1).replaceAll('\n', '\r');
  await box.commit(saved, edit(1));
  t.regex((await box.gnit(['verify'])).stdout, /FAILED\nERR: line 1: a lone CR.*\n {2}\|.*\n$/);
  box.write({ '../message': saved });
  t.like(await box.gnit([...fix, '../message']), { status: 0 });
  t.is(box.read('../message'), good(1));
});

test('a file is a message by its entries, whatever words start its other lines', async (t) => {
  const box = await Sandbox.repository(t, gccTree);
  await box.commit(good(1), edit(1));
  const prose = 'From now on, a\ndiff of\ncommit 1234567 is\n--- as ever --- empty.\n\ngcc/';
  const comment = '/*\n * expr.cc: Expands.\n */\n';
  box.write({
    '../message': good(1).replace('gcc/', prose),
    '../source.c': comment,
    '../notes': 'To do\n\n* Later: more.\n',
    '../cut': `From: Ada Example <ada@example.com>\nSubject: ${good(1)}`,
  });
  t.like(await box.gnit([...fix, '../message']), { status: 0 });
  for (const path of ['../source.c', '../notes']) {
    t.regex((await box.gnit([...fix, path])).stderr, /holds no diff; .* --message/);
  }
  t.regex((await box.gnit([...fix, '../cut'])).stderr, /truncated/);
  t.is(box.read('../source.c'), comment);
});
