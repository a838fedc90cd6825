import { createServer } from 'node:http';
import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';

/** The change is too far from the function's name for a hunk to show it. */
const pattern = (value) => `(define_insn "movsi"\n${'  ""\n'.repeat(8)}  "${value}")\n`;
const fn = (name, value = 0) => `int\n${name} ()\n{\n  return ${value};\n}\n`;
const entry = 'gcc/ChangeLog:\n\n\t* config/a/a.md (movsi):\n';

async function staged(t) {
  const sandbox = await Sandbox.repository(t, {
    'gcc/BASE-VER': '15\n',
    'gcc/ChangeLog': 'Old.\n',
    'gcc/config/a/a.md': pattern(1),
  });
  sandbox.write({ 'gcc/config/a/a.md': pattern(2) });
  await sandbox.git('add', '--all');
  return sandbox;
}

test('the index, a piped diff, a commit and a file with -d give one template', async (t) => {
  const sandbox = await staged(t);
  const expected = { status: 0, stdout: `${entry}\n`, stderr: '' };
  const input = await sandbox.git('diff', '--cached');
  t.deepEqual(await sandbox.gnit(['mklog', '--staged']), expected);
  t.deepEqual(await sandbox.gnit(['mklog'], { input }), expected);
  await sandbox.commit('a: Fix');
  t.deepEqual(await sandbox.gnit(['mklog', 'HEAD']), expected);
  sandbox.write({ '../a.diff': input });
  t.deepEqual(await sandbox.gnit(['mklog', '-d', 'project', 'a.diff'], { cwd: '..' }), expected);
  const alone = await sandbox.gnit(['mklog', 'a.diff'], { cwd: '..' });
  t.is(alone.stdout, 'gcc/ChangeLog:\n\n\t* config/a/a.md:\n\n');
});

test('GCC_MKLOG_ARGS adds flags, and -c keeps comments and trailers last', async (t) => {
  const sandbox = await staged(t);
  const ending = '\nSigned-off-by: Ada Example <ada@example.com>\n\n# A comment.\n';
  sandbox.write({ message: `\n${ending}` });
  const env = { GCC_MKLOG_ARGS: '["-b", "target/12345"]' };
  for (let run = 0; run < 2; run++) {
    t.like(await sandbox.gnit(['mklog', '--staged', '-c', 'message'], { env }), {
      status: 0,
      stdout: '',
    });
    t.is(sandbox.read('message'), `target: [PR12345]\n\n\tPR target/12345\n\n${entry}${ending}`);
  }
  const plain = await sandbox.gnit(['mklog', '--staged'], { env: { GCC_MKLOG_ARGS: '["-s"]' } });
  t.false(plain.stdout.includes('movsi'));
});

test('-a merges into a patch file, which still applies', async (t) => {
  const sandbox = await staged(t);
  await sandbox.commit('a: Fix\n\nWhy.\n');
  const name = (await sandbox.git('format-patch', '-1')).trim();
  await sandbox.gnit(['mklog', '-a', name]);
  await sandbox.gnit(['mklog', '-a', name]);
  await sandbox.git('reset', '--hard', 'HEAD^');
  await sandbox.git('am', name);
  t.is(await sandbox.git('log', '-1', '--format=%B'), `a: Fix\n\nWhy.\n\n${entry}\n`);
});

test('-p takes components and titles from Bugzilla, and does without what it lacks', async (t) => {
  const sandbox = await staged(t);
  const server = createServer((request, response) => {
    const isKnown = request.url.startsWith('/rest.cgi/bug?id=12345&');
    const bugs = [{ component: 'rtl-optimization', summary: 'Wrong\ncode' }];
    response.end(isKnown ? JSON.stringify({ bugs }) : '<html>');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.teardown(() => server.close());
  const env = { GNIT_BUGZILLA_URL: `http://127.0.0.1:${server.address().port}` };
  const { status, stdout, stderr } = await sandbox.gnit(
    ['mklog', '--staged', '-p', '-b', '12345,c/7'],
    { env },
  );
  t.is(status, 0);
  t.is(
    stdout,
    `PR rtl-optimization/12345 - Wrong code\n\n\tPR rtl-optimization/12345\n\tPR c/7\n\n${entry}\n`,
  );
  t.regex(stderr, /^gnit: no title for PR 7 from .*: the answer is not Bugzilla's\n$/);
});

test('--update-copyright writes one record into each ChangeLog', async (t) => {
  const sandbox = await staged(t);
  await sandbox.gnit(['mklog', '--staged', '--update-copyright']);
  t.regex(
    sandbox.read('gcc/ChangeLog'),
    /^[\d-]{10} {2}Ada Example {2}<ada@example.com>\n\n\tUpdate copyright years.\n\nOld.\n$/,
  );
});

test('under gnu, -c ChangeLog starts a record and later brings it up to date', async (t) => {
  const old = '2020-01-01  Ada Example  <ada@example.com>\n\n\t* lib/a.c: New file.\n';
  const sandbox = await Sandbox.repository(t, { ChangeLog: old, 'lib/a.c': fn('f') });
  const update = async (source) => {
    sandbox.write({ 'lib/a.c': source });
    await sandbox.gnit(['mklog', '-c', 'ChangeLog'], { input: await sandbox.git('diff') });
    return sandbox.read('ChangeLog').slice('YYYY-MM-DD'.length);
  };
  const header = '  Ada Example  <ada@example.com>\n\n';
  t.is(await update(fn('f', 1)), `${header}\t* lib/a.c (f):\n\n${old}`);
  sandbox.write({
    ChangeLog: sandbox.read('ChangeLog').replace('\t* lib/a.c (f):', '\ta: Fix.\n$& Return one.'),
  });
  t.is(
    await update(fn('f', 1) + fn('g')),
    `${header}\ta: Fix.\n\t* lib/a.c (f): Return one.\n\t(g): New function.\n\n${old}`,
  );
});

test('bad input gets one line and status 2', async (t) => {
  const sandbox = await staged(t);
  const cases = [
    [[], {}, /standard input is empty/],
    [['--staged', '-b', 'soon'], {}, /'soon' is no PR/],
    [['--staged', '-a'], {}, /--append needs a patch file/],
    [['--staged', '-c', 'absent'], {}, /there is no file absent/],
    [['--staged'], { GCC_MKLOG_ARGS: '-b 1' }, /GCC_MKLOG_ARGS must read like/],
  ];
  for (const [words, env, cause] of cases) {
    const { status, stderr } = await sandbox.gnit(['mklog', ...words], { env });
    t.is(status, 2);
    t.regex(stderr, /^gnit: .*\n$/);
    t.regex(stderr, cause);
  }
});
