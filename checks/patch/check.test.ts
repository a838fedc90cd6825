// Every kind of input through the real command, as a user gives it.
import { chmodSync, existsSync, symlinkSync, truncateSync } from 'node:fs';
import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const source = (line) => `/* Zoë's sum.  */\n\nint\nsum (int a)\n{\n${line}\n}\n`;
const start = { 'gcc/BASE-VER': '15\n', 'gcc/sum.cc': source('  return a;') };
const edit = { 'gcc/sum.cc': source('  return a + 1; ') };
const message = 'sum: Add one\n\ngcc/ChangeLog:\n\n\t* sum.cc (sum): Add one.\n';
const blemish = 'gcc/sum.cc:6 style/trailing-whitespace';

/** The status, and each error or warning as `place rule`. */
async function check(sandbox, words, options) {
  const outcome = await sandbox.gnit(['check', '--format', 'json', ...words], options);
  if (outcome.status === 2) return outcome;
  const { patches, notices } = JSON.parse(outcome.stdout);
  const findings = patches
    .flatMap((patch) => patch.findings)
    .filter(({ severity }) => severity !== 'note');
  const found = findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`);
  return { status: outcome.status, found, findings, notices };
}

async function edited(t) {
  const sandbox = await Sandbox.repository(t, start);
  await sandbox.commit(message, edit);
  return { sandbox, mail: await sandbox.git('format-patch', '-1', '--stdout') };
}

test('each form of one change gives the same finding', async (t) => {
  const { sandbox, mail } = await edited(t);
  await sandbox.git('format-patch', '-1', '--cover-letter', '-o', '../series');
  await sandbox.git('clone', '--quiet', '--bare', '.', '../bare');
  sandbox.write({
    '../utf16.patch': Buffer.from(`\ufeff${mail.replaceAll('\n', '\r\n')}`, 'utf16le'),
    '../attached.eml': await sandbox.git('format-patch', '-1', '--stdout', '--attach'),
  });
  const plain = (await sandbox.git('diff', 'HEAD^')).replace(/^(?:diff|index) .*\n/gm, '');
  const forms = [
    [[]],
    [['HEAD^..']],
    [['main'], { cwd: '../bare' }],
    [['../series']],
    [['../utf16.patch']],
    [['../attached.eml']],
    [['-'], { input: await sandbox.git('show') }],
    [['-'], { input: plain, cwd: 'gcc' }],
    [['-'], { input: mail, cwd: '..' }],
  ];
  for (const [words, options] of forms) {
    t.like(await check(sandbox, words, options), { status: 1, found: [blemish] }, words.join(' '));
  }
  await sandbox.git('reset', '--soft', 'HEAD^');
  t.deepEqual((await check(sandbox, ['--staged'])).found, [blemish]);
});

test('renames, modes, binary files and quoted paths read alike from a commit and its mail', async (t) => {
  const sandbox = await Sandbox.repository(t, {
    ...start,
    'gcc/run.sh': 'true\n',
    'gcc/a.bin': '\0a',
  });
  chmodSync(sandbox.path('gcc/run.sh'), 0o755);
  const files = {
    'gcc/sum.cc': null,
    'gcc/zoë.cc': start['gcc/sum.cc'],
    'gcc/a.bin': '\0b',
    'gcc/é.h': 'int a;',
  };
  const entries = [
    'a.bin: Update.',
    'run.sh: Make executable.',
    'sum.cc: Move to...',
    'zoë.cc: ...here.',
    'é.h: New file.',
  ];
  await sandbox.commit(
    `sum: Tidy\n\ngcc/ChangeLog:\n\n${entries.map((entry) => `\t* ${entry}\n`).join('')}`,
    files,
  );
  const input = await sandbox.git('format-patch', '-1', '--stdout');
  for (const [words, options] of [[[]], [['-'], { input }], [['-'], { input, cwd: '..' }]]) {
    t.deepEqual((await check(sandbox, words, options)).found, ['gcc/é.h:1 style/final-newline']);
  }
});

test("an archive's damage is named, the rest is checked, and lost files are not held against it", async (t) => {
  const page = `[PATCH] sum: Add one

2024-05-06 Thread Ada Example

gcc/ChangeLog:

\t* sum.cc: Add one.
\t* sum.h: Likewise.
\t* lost.cc: Likewise.

--- gcc/sum.cc.orig 2024-05-06 
12:00:00.000000000 +0200
+++ gcc/sum.cc 2024-05-06 
12:00:01.000000000 +0200
@@ -1,2 +1,2 @@
{
-  return a;
+  return a + 1;
@@ -20 +20 @@
-int b;
+int c; 
--- gcc/sum.h.orig
+++ gcc/sum.h
@@ -1,9 +1,9 @@
-int su

Re: [PATCH] sum: Add one

2024-05-06 Thread Bo Example

OK.
`;
  const { status, found, findings, notices } = await check(new Sandbox(t), ['-'], { input: page });
  t.is(status, 1);
  t.deepEqual(found, [
    'gcc/sum.cc:1 commit/damaged-patch',
    'gcc/sum.cc:20 style/trailing-whitespace',
    'gcc/sum.h:2 commit/damaged-patch',
  ]);
  t.regex(findings[0].message, /^line 16 of standard input is damaged: it has lost the space/);
  t.regex(notices.join('\n'), /web archive changes white space/);
});

const adding = (path, text, mode = '100644') =>
  `diff --git a/${path} b/${path}\nnew file mode ${mode}\n--- /dev/null\n+++ b/${path}\n@@ -0,0 +1 @@\n+${text}\n`;

test('a path that leaves the tree is refused', async (t) => {
  const { sandbox } = await edited(t);
  const inputs = [
    adding('../outside.c', 'x'),
    adding('gcc/../../outside.c', 'x'),
    adding('.GIT/hooks/pre-commit', 'x'),
    `--- /dev/null\n+++ ${sandbox.path('../outside.c')}\n@@ -0,0 +1 @@\n+x\n`,
    'diff --git a/x b/y\nsimilarity index 100%\nrename from ../outside.c\nrename to gcc/y.c\n',
    'diff --git "a/\\056\\056/x" "b/\\056\\056/x"\nold mode 100644\nnew mode 100755\n',
  ];
  for (const input of inputs) {
    const { status, stderr } = await check(sandbox, ['-'], { input });
    t.is(status, 2, input);
    t.regex(
      stderr,
      /^gnit: line 1 of standard input names '.*', which is no path inside a project\n$/,
    );
  }
});

test('no link leads a check or a repair out of the tree', async (t) => {
  const { sandbox } = await edited(t);
  const secret = `int\nsecret_name (void)\n{\n${'  a ();\n'.repeat(5)}  b (); \n}\n`;
  sandbox.write({ '../outside/a.cc': secret });
  symlinkSync('../../outside', sandbox.path('gcc/out'));
  symlinkSync('../../outside/a.cc', sandbox.path('gcc/link.cc'));
  await sandbox.commit('Links');
  const editing = (path) =>
    `--- a/${path}\n+++ b/${path}\n@@ -8,2 +8,3 @@\n   a ();\n+  c (); \n   b (); \n`;
  const throughNewLink = `${adding('gcc/new', '../../outside', '120000')}\\ No newline at end of file\n`;
  const inputs = [
    editing('gcc/out/a.cc'),
    editing('gcc/link.cc'),
    throughNewLink + editing('gcc/new/a.cc'),
    adding('gcc/out/b.cc', 'x '),
  ];
  for (const input of inputs) {
    sandbox.write({ '../a.patch': input });
    const [template, repair] = [
      await sandbox.gnit(['mklog', '../a.patch']),
      await sandbox.gnit(['check', '--fix', '../a.patch']),
    ];
    t.is(template.status, 0, template.stderr);
    t.not(repair.status, 2, repair.stderr);
    t.notRegex(template.stdout + repair.stdout, /secret_name/);
  }
  t.is(sandbox.read('../outside/a.cc'), secret);
  t.false(existsSync(sandbox.path('../outside/b.cc')));
});

test('a file past the size limit is refused', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({ 'huge.patch': '' });
  truncateSync(sandbox.path('huge.patch'), 2 ** 32);
  t.like(await check(sandbox, ['huge.patch']), {
    status: 2,
    stderr: 'gnit: huge.patch is larger than the limit of 128 MiB\n',
  });
});

test('a repair goes into the index that git names', async (t) => {
  const sandbox = await Sandbox.repository(t, start);
  const env = { GIT_INDEX_FILE: sandbox.path('../index') };
  sandbox.write(edit);
  await sandbox.run('git', ['add', '--all'], { env });
  t.is((await sandbox.gnit(['check', '--staged', '--fix'], { env })).status, 0);
  t.is(
    (await sandbox.run('git', ['show', ':gcc/sum.cc'], { env })).stdout,
    source('  return a + 1;'),
  );
  t.is(await sandbox.git('show', ':gcc/sum.cc'), start['gcc/sum.cc']);
});
