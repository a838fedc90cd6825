import { readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';
import { installedPath } from '../installation.js';

// Longer than a sandbox lets a process run: a review that waits for it fails its test.
const endless = 'sleep 300';

const manyFiles = Object.fromEntries(
  Array.from({ length: 500 }, (_, index) => [`data/${index}`, `${index}\n`]),
);

/** A project whose compiler is built by one shell script before its last commit, another after. */
async function project(t, { before = `exec ${endless}`, after, added }) {
  const sandbox = await Sandbox.repository(t, {
    '.gnit.json': JSON.stringify({ build: { compiler: { build: ['sh build.sh'], cc: 'gcc' } } }),
    'build.sh': before,
    '../temporary/kept': '',
  });
  await sandbox.commit('Edit', { 'build.sh': after, 'a.c': 'int a;\n', ...added });
  await sandbox.run('mkfifo', ['../pipe']);
  const env = { TMPDIR: sandbox.path('../temporary'), PIPE: sandbox.path('../pipe') };
  return { sandbox, env, leftovers: () => readdirSync(env.TMPDIR) };
}

test('a second interrupt does not cut the clean-up short', async (t) => {
  const { sandbox, env, leftovers } = await project(t, {
    after: `(while kill -INT $PPID; do :; done &); exec ${endless}`,
    added: manyFiles,
  });
  t.like(await sandbox.gnit(['review'], { env }), { status: null, stdout: '' });
  t.deepEqual(leftovers(), ['kept']);
});

for (const signal of ['HUP', 'INT', 'TERM']) {
  test(`SIG${signal} to gnit alone ends its builds, and leaves no scratch folder`, async (t) => {
    const { sandbox, env, leftovers } = await project(t, {
      after: `exec >"$PIPE"; ${endless} & kill -${signal} $PPID; wait`,
    });
    // A pipe's reader ends when its last writer has.
    const reader = sandbox.run('cat', [env.PIPE]);
    t.like(await sandbox.gnit(['review'], { env }), { status: null, stdout: '' });
    t.like(await reader, { status: 0 });
    t.deepEqual(leftovers(), ['kept']);
  });
}

test("a failed build ends the other side's", async (t) => {
  const { sandbox, env, leftovers } = await project(t, {
    before: 'read line <"$PIPE"; exit 3',
    after: `echo started >"$PIPE"; exec ${endless}`,
  });
  t.like(await sandbox.gnit(['review'], { env }), {
    status: 2,
    stderr: "gnit: 'sh build.sh' failed before the patch: exit status 3\n",
  });
  t.deepEqual(leftovers(), ['kept']);
});

test('a build that fails while the other side is copied leaves no scratch folder', async (t) => {
  const { sandbox, env, leftovers } = await project(t, {
    before: 'exit 3',
    after: `exec ${endless}`,
    added: manyFiles,
  });
  t.like(await sandbox.gnit(['review'], { env }), { status: 2 });
  t.deepEqual(leftovers(), ['kept']);
});

for (const listen of ['on', 'once']) {
  test(`a program that handles a signal with process.${listen} gets its review`, async (t) => {
    const { sandbox, env, leftovers } = await project(t, { before: '', after: 'kill -TERM $PPID' });
    const program = `
    import { review } from '${pathToFileURL(installedPath('dist/checks.js'))}';
    process.${listen}('SIGTERM', () => console.log('handled'));
    await review();
    console.log('reviewed');`;
    const outcome = await sandbox.run(process.execPath, ['--input-type=module', '-e', program], {
      env,
    });
    t.like(outcome, { status: 0, stdout: 'handled\nreviewed\n' });
    t.deepEqual(leftovers(), ['kept']);
  });
}
