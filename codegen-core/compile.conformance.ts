import { readdirSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import {
  announcedDiagnostics,
  faultyFile,
  reportedDiagnostics,
  selfCheckingPrograms,
} from '../fixtures/support/c-sources.js';
import {
  DEFAULT_TRIPLE,
  gccAssembly,
  ourAssembly,
  runUnderQemu,
} from '../fixtures/support/cross.js';
import { Sandbox } from '../fixtures/support/sandbox.js';

const glibc = `--sysroot=/usr/${DEFAULT_TRIPLE}`;

for (const [name, file] of selfCheckingPrograms) {
  test(`${name} passes under qemu, built by gcc and by us with either set of headers`, async (t) => {
    const sandbox = new Sandbox(t);
    await sandbox.run(`${DEFAULT_TRIPLE}-gcc`, ['-static', file, '-lm', '-latomic']);
    t.like(await sandbox.run('qemu-riscv64', ['a.out']), { status: 0, stdout: '' }, 'gcc');
    const builds = {
      ours: ourAssembly({ file }, ['-O0']),
      glibc: ourAssembly({ file }, ['-O2', glibc, '-D_GNU_SOURCE', '-D_FORTIFY_SOURCE=2']),
    };
    for (const [build, assembly] of Object.entries(builds)) {
      t.deepEqual(runUnderQemu([assembly]), { output: '' }, build);
    }
  });
}

test('gcc says what we say about each mistake', async (t) => {
  const words = ['-fsyntax-only', '-fdiagnostics-plain-output', faultyFile];
  const { stderr } = await new Sandbox(t).run(`${DEFAULT_TRIPLE}-gcc`, words);
  const reported = reportedDiagnostics(stderr);
  t.deepEqual(
    announcedDiagnostics().filter((ours) => !reported.some((theirs) => theirs.startsWith(ours))),
    [],
  );
});

const widths = {
  _Bool: 1,
  'signed char': 8,
  'unsigned short': 16,
  int: 32,
  unsigned: 32,
  long: 64,
  __int128: 128,
};
const rarely = (text) => fc.constantFrom('', '', '', '', '', text);
const member = fc.record({
  type: fc.constantFrom(...Object.keys(widths)),
  width: fc.option(fc.nat(), { freq: 4 }),
  isNamed: fc.constantFrom(true, true, true, false),
  attribute: fc.oneof(rarely('packed'), rarely('aligned (2)'), rarely('aligned (8)')),
  value: fc.integer(),
});
const record = fc.record({
  keyword: fc.constantFrom('struct', 'struct', 'struct', 'union'),
  attribute: rarely('packed'),
  pack: fc.constantFrom('', '', '', '', 1, 2, 4),
  members: fc.array(member, { minLength: 1, maxLength: 6 }),
});

/** Shows a record's size, alignment and bytes, as initialized and as updated, and reads it back. */
function recordProbe({ keyword, attribute, pack, members }, index) {
  const named = [];
  const lines = members.map(({ type, width, isNamed, attribute, value }, position) => {
    const bits = width === null ? undefined : width % (widths[type] + 1);
    const name = bits === undefined || (isNamed && bits > 0) ? `m${position}` : '';
    if (name) named.push({ name, value: `${value} * 0x123456789L` });
    return `${type} ${name} ${bits === undefined ? '' : `: ${bits}`} __attribute__ ((${attribute}));`;
  });
  return `
    #pragma pack (${pack})
    ${keyword} __attribute__ ((${attribute})) { ${lines.join(' ')} }
      r${index} = { ${named.map(({ name, value }) => `.${name} = ${value}`).join()} };
    __attribute__ ((constructor (${index + 101}))) static void probe${index} (void) {
      show (&r${index}, sizeof r${index}, __alignof__ (__typeof__ (r${index})));
      ${named.map(({ name }) => `printf (" %ld", (long) r${index}.${name}); r${index}.${name} ^= 0x55;`).join(' ')}
      show (&r${index}, sizeof r${index}, 0);
    }`;
}

test('random structures with bit-fields lie in memory as they do with gcc', (t) => {
  const probes = fc.sample(fc.noBias(record), { seed: 1, numRuns: 250 }).map(recordProbe);
  const text = `int printf (const char *, ...);
    static void show (void *object, int size, int alignment) {
      printf ("\\n%d %d ", size, alignment);
      for (int index = 0; index < size; index++) printf ("%02x", ((unsigned char *) object)[index]);
    }
    int main (void) {} ${probes.join('')}`;
  const [ours, theirs] = [ourAssembly, gccAssembly].map((build) =>
    runUnderQemu([build({ file: 'a.c', text }, ['-w'])]),
  );
  t.is(theirs.output.split('\n').length, 2 * probes.length + 1);
  const [lines, expected] = [ours, theirs].map(({ output }) => output.split('\n').slice(1));
  const wrong = expected.findIndex((line, index) => line !== lines[index]);
  t.is(lines[wrong], expected[wrong], probes[wrong >> 1]);
});

test("zlib passes its own example, and libiberty's demangler its own cases", async (t) => {
  const sandbox = new Sandbox(t);
  const tarball = readdirSync('/usr/src/gcc-12').find((name) => /^gcc-.*\.tar\.xz$/.test(name));
  const members = ['zlib', 'libiberty', 'include'].map((folder) => `*/${folder}`);
  const words = ['--strip-components=1', '--wildcards', '--no-wildcards-match-slash', ...members];
  await sandbox.run('tar', ['-xf', `/usr/src/gcc-12/${tarball}`, ...words]);
  const build = (files, ...flags) =>
    files.map((file) => ourAssembly({ file: sandbox.path(`${file}.c`) }, ['-O2', ...flags]));

  const zlib = readdirSync(sandbox.path('zlib'))
    .filter((name) => name.endsWith('.c') && !/^(?:example|minigzip)/.test(name))
    .map((name) => `zlib/${name.slice(0, -2)}`);
  const example = runUnderQemu(
    build([...zlib, 'zlib/test/example'], '-DHAVE_UNISTD_H', `-I${sandbox.path('zlib')}`),
  );
  t.is(example.failure, undefined);
  t.regex(example.output, /^inflate with dictionary: hello, hello!$/m);

  const demangler =
    'testsuite/test-demangle cplus-dem cp-demangle d-demangle rust-demangle safe-ctype xmalloc xstrdup xexit';
  const features = ['STDLIB', 'STRING', 'LIMITS', 'UNISTD'].map((header) => `-DHAVE_${header}_H`);
  const units = build(
    demangler.split(' ').map((name) => `libiberty/${name}`),
    glibc,
    `-I${sandbox.path('include')}`,
    ...features,
  );
  const cases = runUnderQemu(units, {
    input: sandbox.read('libiberty/testsuite/demangle-expected'),
  });
  t.regex(cases.output, /: \d{3,} tests, 0 failures$/m);
});
