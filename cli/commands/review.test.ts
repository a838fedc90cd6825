import { readdirSync, readFileSync, statSync } from 'node:fs';
import test from 'ava';
import { installedPath } from '../../checks/installation.js';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const returning = (name, value) => `int\n${name} (int x)\n{\n  return ${value};\n}\n`;

const project = {
  'limit.h': '#define LIMIT 8\n',
  'inner.h': '#include "limit.h"\n',
  'a.c': `#include "inner.h"\n${returning('clamp', 'x < LIMIT')}${returning('twice', 'x * 2')}`,
  'b.c': `#include "limit.h"\n${returning('next', 'x + 1')}`,
  'c.c': returning('apart', 'x - 1'),
};

async function review(sandbox, words = [], options = {}) {
  const command = ['review', '--only=assembly', '--format=json', ...words];
  const { status, stdout, stderr } = await sandbox.gnit(command, options);
  if (stderr) throw new Error(stderr);
  return { status, ...JSON.parse(stdout) };
}

function outline({ assembly }) {
  return assembly.units.map(({ file, status, functions, data }) =>
    [file, status, ...[...functions, ...data].map(({ name }) => name)].join(' '),
  );
}

function snapshot(sandbox) {
  return readdirSync(sandbox.root, { recursive: true }).map((path) => {
    const status = statSync(sandbox.path(path));
    return [path, status.mtimeMs, status.isFile() && readFileSync(sandbox.path(path), 'latin1')];
  });
}

test('npm start reviews the example in all four parts, as the README shows it', async (t) => {
  const start = [installedPath('scripts/start.js')];
  const { status, stdout } = await new Sandbox(t).run(process.execPath, start);
  t.is(status, 0);
  t.regex(stdout, /\[changelog\/[^]*\[style\/[^]*^Tests$[^]*^Assembly$/m);
  const shown = /^```text\n([^]*?)^```/m.exec(readFileSync(installedPath('README.md'), 'utf8'))[1];
  for (const passage of shown.split(/^\.\.\.\n/m)) t.true(stdout.includes(passage), passage);
});

test('a changed header affects the units that include it, and no other', async (t) => {
  const sandbox = await Sandbox.repository(t, project);
  await sandbox.commit('Raise the limit', { 'limit.h': '#define LIMIT 9\n' });
  const result = await review(sandbox);
  t.deepEqual(outline(result), ['a.c changed clamp', 'b.c unchanged']);
  t.like(result, { status: 0, schemaVersion: 1 });
  t.like(result.assembly.units[0], { compiler: 'embedded', command: 'gnit cc -S -O2 -I. a.c' });
  t.regex(result.assembly.units[0].functions[0].diff, /^# a\.c:5: return x < LIMIT;$/m);
});

test('new, removed and renamed units, and changed data', async (t) => {
  const sandbox = await Sandbox.repository(t, { ...project, 'table.c': 'int table[] = {1, 2};\n' });
  await sandbox.commit('Rearrange', {
    'b.c': null,
    'c.c': null,
    'moved.c': project['c.c'],
    'new.c': 'long fresh (long *p) { return p[3] ^ p[4]; }\n',
    'table.c': 'int table[] = {1, 3};\n',
  });
  t.deepEqual(outline(await review(sandbox)), [
    'b.c removed next',
    'moved.c unchanged',
    'new.c added fresh',
    'table.c changed table',
  ]);
});

test('a unit that is not built says why, and is never left out', async (t) => {
  const sandbox = await Sandbox.repository(t, { 'a.c': '#include "config.h"\nint a;\n' });
  await sandbox.commit('Edit', {
    'a.c': '#include "config.h"\nint b;\n',
    'target.h': '#define WORD 8\n',
    'start.S': 'nop\n',
    'x/include/std/vector': '// A header of C++.\n',
  });
  const { status, assembly } = await review(sandbox);
  t.is(status, 0);
  t.deepEqual(outline({ assembly }), [
    'a.c not-built',
    'start.S not-built',
    'target.h not-built',
    'x/include/std/vector not-built',
  ]);
  t.regex(
    assembly.units.map(({ reason }) => reason).join('\n'),
    /config\.h.*\n.*assembly.*\n.*header/,
  );
});

test('flags come from compile_commands.json, and config.h from the build folder', async (t) => {
  const source = (value) => `#include "config.h"\n${returning('f', `x + FROM_HEADER + ${value}`)}`;
  const sandbox = await Sandbox.repository(t, { 'src/a.c': source('0'), '.gitignore': 'build\n' });
  await sandbox.commit('Edit', { 'src/a.c': source('FROM_FLAG') });
  const command = 'cc -O1 -I. -DFROM_FLAG=20 -Werror -c ../src/a.c -o a.o';
  const entry = { directory: sandbox.path('build'), file: '../src/a.c', command };
  sandbox.write({
    'build/config.h': '#define FROM_HEADER 300\n',
    'build/compile_commands.json': JSON.stringify([entry]),
  });
  const [unit] = (await review(sandbox)).assembly.units;
  t.deepEqual(unit.flags, ['-O1', '-Ibuild', '-DFROM_FLAG=20']);
  t.regex(unit.functions[0].diff, /^-.*\b300\b[^]*^\+.*\b320\b/m);
  const [overridden] = (await review(sandbox, ['--cflags=-UFROM_FLAG -DFROM_FLAG=0'])).assembly
    .units;
  t.is(overridden.status, 'unchanged');
});

test('a series says which patch changed what, and which does not build', async (t) => {
  const sandbox = await Sandbox.repository(t, project);
  const first = await sandbox.commit('Step', { 'c.c': returning('apart', 'x - 2') });
  await sandbox.commit('Rename the limit', { 'limit.h': '#define BOUND 9\n' });
  await sandbox.commit('Follow', { 'a.c': project['a.c'].replace('LIMIT', 'BOUND') });
  const { status, patches, assembly } = await review(sandbox, ['HEAD~3..']);
  t.is(status, 0);
  t.like(patches, [{ builds: 'yes' }, { builds: 'no' }, { builds: 'yes' }]);
  t.like(patches[1].findings, [{ rule: 'commit/breaks-build', severity: 'warning', file: 'a.c' }]);
  t.like(assembly.units.find(({ file }) => file === 'c.c').functions, [{ causedBy: [first] }]);
  const broken = await review(sandbox, ['HEAD~1']);
  t.is(broken.status, 1);
  t.like(broken.patches[0].findings, [{ severity: 'error', file: 'a.c', line: 5 }]);
});

test('a claim of no functional change is held against the assembly', async (t) => {
  const sandbox = await Sandbox.repository(t, project);
  await sandbox.commit('Add a comment (NFC)', { 'c.c': `/* Apart.  */\n${project['c.c']}` });
  t.like(await review(sandbox, ['--expect-no-change']), {
    status: 0,
    noChangeClaims: [{ status: 'confirmed', builtUnits: 1 }, { status: 'confirmed' }],
  });
  await sandbox.commit('Tidy\n\nNo functional change.', { 'c.c': returning('apart', '1 - x') });
  const noChangeClaims = [
    { status: 'contradicted', differences: [{ file: 'c.c', name: 'apart' }] },
  ];
  t.like(await review(sandbox), { status: 0, noChangeClaims });
  t.like(await review(sandbox, ['--expect-no-change']), { status: 1 });
});

test('--expect-no-change is not met by units that were not built', async (t) => {
  const sandbox = await Sandbox.repository(t, project);
  await sandbox.commit('Edit', { 'c.c': '#include "absent.h"\n' });
  t.like(await review(sandbox, ['--expect-no-change']), {
    status: 1,
    noChangeClaims: [{ status: 'unverified' }],
  });
});

test('commits, patch files, the index and bare clones give the same evidence', async (t) => {
  const sandbox = await Sandbox.repository(t, project);
  await sandbox.commit('Raise the limit', { 'limit.h': '#define LIMIT 9\n' });
  const { assembly } = await review(sandbox);
  const input = await sandbox.git('format-patch', '--stdout', '-1');
  await sandbox.git('clone', '--quiet', '--bare', '.', '../bare.git');
  t.deepEqual((await review(sandbox, [], { cwd: '../bare.git' })).assembly, assembly);
  await sandbox.git('reset', '--soft', 'HEAD~');
  t.deepEqual((await review(sandbox, ['--staged'])).assembly, assembly);
  t.deepEqual((await review(sandbox, ['-'], { input })).assembly, assembly);
});

test('without files to patch, the text is checked and the report says why no more', async (t) => {
  const sandbox = await Sandbox.repository(t, project);
  await sandbox.commit('Edit', { 'c.c': returning('apart', 'x - 2 ') + ' \n' });
  const input = await sandbox.git('format-patch', '--stdout', '-1');
  const unrelated = await Sandbox.repository(t, { 'c.c': 'int other;\n' });
  for (const [place, reason] of [
    [new Sandbox(t), /no git repository/],
    [unrelated, /c\.c/],
  ]) {
    const words = ['-', '--profile=gnu', '--only=conventions,assembly,tests'];
    const { patches, assembly, tests } = await review(place, words, { input });
    t.true(patches[0].findings.some(({ rule }) => rule === 'style/trailing-whitespace'));
    t.regex(assembly.reason, reason);
    t.regex(tests.reason, reason);
  }
});

test('a review leaves the work tree, the index and the refs as they were', async (t) => {
  const sandbox = await Sandbox.repository(t, project);
  await sandbox.commit('Raise the limit', { 'limit.h': '#define LIMIT 9\n' });
  sandbox.write({ 'b.c': 'int staged;\n' });
  await sandbox.git('add', 'b.c');
  sandbox.write({ 'b.c': 'int unstaged;\n', 'untracked.c': 'int untracked;\n' });
  const input = await sandbox.git('diff', '--cached');
  const before = snapshot(sandbox);
  for (const words of [[], ['--staged'], ['-']]) {
    t.regex((await sandbox.gnit(['review', ...words], { input })).stdout, /units? changed/);
  }
  t.deepEqual(snapshot(sandbox), before);
});

test('a patch cannot name the compiler, or read what is not in the tree', async (t) => {
  const sandbox = await Sandbox.repository(t, project);
  sandbox.write({ '../outside.h': 'int outside = 7654321;\n' });
  await sandbox.commit('Reach out', {
    '.gnit.json': JSON.stringify({ build: { cc: 'touch ran', cflags: `-I${sandbox.path('..')}` } }),
    'b.c': '#include "../outside.h"\n',
    'c.c': `#include "${sandbox.path('../outside.h')}"\n`,
    'd.c': '#include "notes.txt"\n',
    'e.c': '#include <outside.h>\n',
  });
  sandbox.write({ 'notes.txt': 'int untracked = 7654321;\n' });
  const result = await review(sandbox);
  t.deepEqual(
    outline(result),
    ['b.c', 'c.c', 'd.c', 'e.c'].map((file) => `${file} not-built`),
  );
  t.notRegex(JSON.stringify(result), /7654321/);
  t.regex(result.notices.join(), /base's settings/);
});

test('units past the limit are counted, not built', async (t) => {
  const settings = JSON.stringify({ build: { maximumUnits: 1 } });
  const sandbox = await Sandbox.repository(t, { ...project, '.gnit.json': settings });
  await sandbox.commit('Raise the limit', { 'limit.h': '#define LIMIT 9\n' });
  const result = await review(sandbox);
  t.deepEqual(outline(result), ['a.c changed clamp', 'b.c not-built']);
  t.regex(result.assembly.units[1].reason, /build\.maximumUnits/);
});

test('a traced review says in which pass the sides of a function first differ', async (t) => {
  const source = (step) =>
    returning('callee', `x + ${step}`) + returning('caller', 'callee (x) * 3');
  const sandbox = await Sandbox.repository(t, { 'a.c': source(1) });
  await sandbox.commit('Edit', { 'a.c': source(2) });
  const { assembly } = await review(sandbox, ['--cflags=-ftrace-passes']);
  t.like(assembly.units[0].functions, [
    { name: 'callee', firstDifference: 'front-end' },
    { name: 'caller', firstDifference: 'inline' },
  ]);
  const gnit = `${process.execPath} ${installedPath('dist/gnit.js')} cc -ftrace-passes`;
  const sides = ['--before-cc', `${gnit} -fno-by-constants`, '--after-cc', gnit];
  const { stdout } = await sandbox.gnit(['review', '--only=assembly', ...sides]);
  t.regex(stdout, /first differ\n {2}- by-constants: caller$/m);
});

test('a character of a string literal is a constant at -O0 too, as for gcc', async (t) => {
  const sandbox = await Sandbox.repository(t, { 'a.c': returning('major', 'x == "1.2"[0]') });
  await sandbox.commit('Release', { 'a.c': returning('major', 'x == "1.3"[0]') });
  t.deepEqual(outline(await review(sandbox, ['--cflags=-O0'])), ['a.c unchanged']);
});

test('a commit past the limits is judged by its list of files, and says so', async (t) => {
  const sandbox = await Sandbox.repository(t, project);
  const stored = await sandbox.run('git', ['hash-object', '-w', '--stdin'], {
    input: `${'/* Filler.  */'.repeat(500)}\n`,
  });
  const entry = (_, n) => `100644 ${stored.stdout.trim()}\timported/${n}.c\n`;
  await sandbox.run('git', ['update-index', '--index-info'], {
    input: Array.from({ length: 20_001 }, entry).join(''),
  });
  await sandbox.git('commit', '--quiet', '--message=Import');
  const { assembly, notices } = await review(sandbox, [
    '--profile=gnu',
    '--only=conventions,assembly',
  ]);
  t.regex(assembly.reason, /more than 20000 files/);
  t.regex(notices.join('\n'), /^20001 files .*limit of 128 MiB$/);
});
