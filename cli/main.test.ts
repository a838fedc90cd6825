import test from 'ava';
import { Sandbox } from '../fixtures/support/sandbox.js';

async function refuses(t, sandbox, words, message, options) {
  const { status, stdout, stderr } = await sandbox.gnit(words, options);
  t.deepEqual({ status, stdout }, { status: 2, stdout: '' }, words.join(' '));
  t.regex(stderr, /^gnit: [^\n]+\n$/);
  t.regex(stderr, message);
}

test('a bad revision, option or folder gives one line and status 2', async (t) => {
  const sandbox = await Sandbox.repository(t, { 'a.c': 'int a;\n' });
  await refuses(t, sandbox, ['review', 'mian'], /'mian' is neither a commit/);
  await refuses(t, sandbox, ['review', 'main..nowhere'], /main\.\.nowhere/);
  await refuses(t, sandbox, ['review', '--only', 'speed'], /Choose from changelog/);
  await refuses(t, sandbox, ['review', '--cc', 'no-such-cc'], /no such program/);
  await refuses(t, sandbox, ['review', '--target', 'vax'], /vax/);
  await refuses(t, sandbox, ['review', '-o', 'nowhere/report'], /nowhere/);
  await refuses(t, sandbox, ['test', 'a.c', '--target=aarch64', '--cc=gcc'], /cannot be used with/);
  await refuses(t, sandbox, ['reveiw'], /review/);
  await refuses(t, sandbox, ['-C', 'nowhere', 'review'], /no such folder/);
  await refuses(t, sandbox, ['-Cnowhere', 'review'], /no such folder/);
  await refuses(t, sandbox, ['verify', 'lost.MBX'], /there is no file/);
});

test('an output that cannot be written is refused before the input is read', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({ 'folder/file': '' });
  await refuses(t, sandbox, ['review', '-o', 'folder'], /cannot write folder: it is a folder/);
  await refuses(t, sandbox, ['sums', 'a', 'b', '-o', 'folder/file/a'], /folder does not exist/);
  await refuses(t, sandbox, ['test', 'a.c', '-o', 'nowhere/a'], /cannot write nowhere\/a\.sum/);
});

test('an option that takes a list adds up when it is repeated', async (t) => {
  const sandbox = await Sandbox.repository(t, {
    'a.c': '/* { dg-do compile } */ int a = A + B;\n',
  });
  const output = async (line) => (await sandbox.gnit(line.split(' '))).stdout;
  const { parts } = JSON.parse(
    await output('check --only conventions --only changelog --format json'),
  );
  t.deepEqual(parts, ['changelog', 'conventions']);
  t.regex(await output('mklog HEAD -b c/1234 -b c/2345,c/3456'), /c\/1234\n.*c\/2345\n.*c\/3456/);
  const sum = await output('test a.c --cflags=-DA=1 --cflags=-DB=2 --target aarch64 -o -');
  t.regex(sum, /unix\/--target=aarch64\/-DA=1\/-DB=2\n[^]*\nPASS: a\.c/);
  t.is(await sandbox.git('status', '--porcelain'), '');
});

test('a folder that is no repository gives one line and status 2', async (t) => {
  await refuses(t, new Sandbox(t), ['review'], /not in a git repository/);
});

test('an empty or truncated patch gives one line and status 2', async (t) => {
  const sandbox = await Sandbox.repository(t, { 'a.c': 'int a;\nint b;\nint c;\n' });
  await sandbox.commit('Edit', { 'a.c': 'int d;\nint e;\nint f;\n' });
  const patch = await sandbox.git('format-patch', '--stdout', '-1');
  sandbox.write({ 'empty.patch': '', 'cut.patch': patch.slice(0, patch.indexOf('+int e')) });
  await refuses(t, sandbox, ['review', 'empty.patch'], /empty/);
  await refuses(t, sandbox, ['review', '-'], /empty/, { input: '' });
  await refuses(t, sandbox, ['review', 'cut.patch'], /truncated at line \d+ of cut\.patch/);
});

test('invalid settings give one line and status 2', async (t) => {
  const sandbox = await Sandbox.repository(t, { 'a.c': 'int a;\n' });
  sandbox.write({ '.gnit.json': '{ "build": 3 }' });
  await refuses(t, sandbox, ['review'], /\.gnit\.json: 'build'/);
});

test('every command has help with an example', async (t) => {
  const sandbox = new Sandbox(t);
  const { stdout } = await sandbox.gnit(['--help']);
  const commands = stdout.split('Commands:')[1].match(/(?<=^ {2})(?!help|gnit)[a-z]+/gm);
  t.true(commands.includes('review'));
  for (const command of commands) {
    const help = await sandbox.gnit([command, '-h']);
    t.is(help.status, 0);
    t.regex(help.stdout, new RegExp(`^Examples?:\\n .*gnit ${command}`, 'm'), command);
  }
});
