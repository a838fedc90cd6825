import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const source = (limit, extra = '') => `
int puts (const char *);
${extra}
int count (void) { static int calls; return ++calls; }
double scale (double x) { return x * 1.7; }
int greet (int which)
{
  switch (which)
    {
    case 0: return puts ("zero") + 1;
    case 1: return puts ("one") * 3;
    case 2: return count ();
    case 3: return puts ("three") - 9;
    case 4: return 44;
    case 5: return scale (which);
    }
  return 0;
}
int edited (int n) { return n > ${limit} ? puts ("large") : 0; }
`;

const inserted = `
double inserted (double x)
{
  static double sum;
  while (x > 2.5)
    sum += puts ("inserted") * x--;
  return sum;
}`;

async function unitsOf(sandbox, ...words) {
  const { stdout, stderr } = await sandbox.gnit(
    ['review', '--only=assembly', '--format=json'].concat(words),
  );
  if (stderr) throw new Error(stderr);
  return JSON.parse(stdout).assembly.units;
}

// With section anchors, one more datum moves the offsets in other functions' instructions.
const compilers = [
  'gcc',
  'riscv64-linux-gnu-gcc -fno-section-anchors',
  'clang',
  'clang --target=arm64-apple-macos',
];

for (const compiler of compilers) {
  test(`${compiler}: only the edited functions differ`, async (t) => {
    const sandbox = await Sandbox.repository(t, { 'a.c': source(10) });
    await sandbox.commit('Edit', { 'a.c': source(20, inserted) });
    for (const level of ['-O0', '-O2']) {
      const [unit] = await unitsOf(sandbox, '--cc', compiler, `--cflags=${level}`);
      const names = unit.functions.map(({ name, status }) => `${name.replace(/^_/, '')} ${status}`);
      t.deepEqual(names.sort(), ['edited changed', 'inserted added'], level);
      t.is(unit.unchangedFunctions, 3);
      t.regex(unit.functions.at(-1).diff, /^# a\.c:\d+: int edited/m);
    }
  });
}

test('C++ goes to the system compiler, and the report says so', async (t) => {
  const member = (value) => `struct box { int size () const; };
int box::size () const { try { return *new int (${value}); } catch (...) { return 0; } }\n`;
  const sandbox = await Sandbox.repository(t, { 'box.cc': member(1) });
  await sandbox.commit('Edit', { 'box.cc': member(2) });
  const [unit] = await unitsOf(sandbox);
  t.like(unit, { status: 'changed', compiler: 'gcc' });
  t.regex(unit.reason, /C\+\+/);
  t.like(unit.functions, [{ name: '_ZNK3box4sizeEv', demangled: 'box::size() const' }]);
});

test('two compilers are compared on the same sources', async (t) => {
  const sandbox = await Sandbox.repository(t, { 'a.c': source(10), 'other/b.c': source(1) });
  await sandbox.commit('Tune the compiler', { 'notes.txt': 'None.\n' });
  const sides = ['--before-cc', 'gcc -O0', '--after-cc', 'gcc -O2'];
  const units = await unitsOf(sandbox, ...sides, '--corpus', '*.c');
  t.is(units.length, 1);
  t.like(units[0], { file: 'a.c', beforeCompiler: 'gcc -O0', compiler: 'gcc -O2' });
  t.true(units[0].after.instructions < units[0].before.instructions);
});

test("a compiler is built for each side by the base's recipe", async (t) => {
  const settings = (build) => JSON.stringify({ build: { compiler: { build, cc: './built-cc' } } });
  const sandbox = await Sandbox.repository(t, {
    '.gnit.json': settings(['cp cc.sh built-cc']),
    'cc.sh': '#!/bin/sh\nexec gcc -DLIMIT=10 "$@"\n',
    'a.c': source('LIMIT'),
  });
  await sandbox.commit('Change the compiler', {
    '.gnit.json': settings(['false']),
    'cc.sh': '#!/bin/sh\nexec gcc -DLIMIT=20 "$@"\n',
  });
  const [unit] = await unitsOf(sandbox);
  t.like(unit.functions, [{ name: 'edited' }]);
  t.like(unit, { beforeCompiler: 'before/built-cc', command: 'after/built-cc -S -O2 -I. a.c' });
  t.is(await sandbox.git('status', '--porcelain'), '');
});
