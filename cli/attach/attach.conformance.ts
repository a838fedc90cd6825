import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const source = (line) => `/* Return a number.  */\n\nint\nf (int x)\n{\n${line}\n}\n`;
const settings = '{ "profile": "gnu", "rules": { "changelog/*": "off", "style/*": "error" } }';

async function patchWith(t, line, ...formatOptions) {
  const sandbox = await Sandbox.repository(t, {
    'a.c': source('  return x;'),
    '.gnit.json': settings,
  });
  await sandbox.commit('Edit', { 'a.c': source(line) });
  await sandbox.git('format-patch', '-1', '-o', 'out', '--subject-prefix=PATCH', ...formatOptions);
  return sandbox;
}

function send(sandbox, path) {
  const words = ['--dry-run', '--force', '--confirm=never', '--from=ada@example.com'];
  return sandbox.run('git', ['send-email', ...words, '--to=list@example.com', path]);
}

test('patch and git send-email take an attached patch as they took it before', async (t) => {
  const sandbox = await patchWith(t, '  return x * 4;');
  t.is((await sandbox.gnit(['attach', 'out'])).status, 0);
  t.is((await send(sandbox, 'out')).stdout.match(/^Dry-OK/gm).length, 1);
  const input = sandbox.read('out/0001-Edit.patch');
  t.regex(input, /^\| +@@ -/m);
  t.like(await sandbox.run('patch', ['-p1', '--reverse'], { input }), {
    status: 0,
    stdout: 'patching file a.c\n',
  });
  t.is(sandbox.read('a.c'), source('  return x;'));
});

test('the sendemail-validate hook stops a faulty patch, and passes a cover letter', async (t) => {
  for (const [line, isSent] of [
    ['  return x * 4;', true],
    ['  return f(x);', false],
  ]) {
    const sandbox = await patchWith(t, line, '--cover-letter');
    await sandbox.gnit(['hook', 'install', 'sendemail-validate']);
    const { status, stderr } = await send(sandbox, 'out');
    t.is(status === 0, isSent, stderr);
    t.is(/a\.c:6:\d+: error: .*\[style\//.test(stderr), !isSent);
  }
});

test("git send-email takes a reviewer's reply", async (t) => {
  const sandbox = await patchWith(t, '  return f(x);', '--thread');
  await sandbox.gnit(['check', 'out', '--format=mail', '-o', 'reply']);
  const [, id] = /^Message-Id: (.*)/im.exec(sandbox.read('out/0001-Edit.patch'));
  t.true((await send(sandbox, 'reply')).stdout.includes(`In-Reply-To: ${id}`));
});
