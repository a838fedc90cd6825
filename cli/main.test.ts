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
  await refuses(t, sandbox, ['reveiw'], /review/);
  await refuses(t, sandbox, ['-C', 'nowhere', 'review'], /no such folder/);
  await refuses(t, sandbox, ['-Cnowhere', 'review'], /no such folder/);
  await refuses(t, sandbox, ['verify', 'lost.MBX'], /there is no file/);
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
    const help = await sandbox.gnit([command, '--help']);
    t.is(help.status, 0);
    t.regex(help.stdout, new RegExp(`^Examples?:\\n .*gnit ${command}`, 'm'), command);
  }
});
