import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { installedPath } from '../../checks/installation.js';
import { gccAssembly, ourAssembly, runUnderQemu } from '../../fixtures/support/cross.js';
import { Sandbox } from '../../fixtures/support/sandbox.js';
import { assemble } from './assembler/assemble.js';
import { type InstructionType, instructionTypes } from './isa/instructions.js';
import { link } from './linker/link.js';
import { simulate } from './simulate.js';

const fixture = (name: string) => installedPath('fixtures/simulator', name);
const bitManipulation = '.option arch, +zba, +zbb, +zbs\n';

function expectSameRun(t, units: string[], input = '') {
  const expected = runUnderQemu(units, { input });
  const { ending, output } = simulate({
    units: units.map((text, index) => ({ name: `${index}.s`, text })),
    input: Buffer.from(input),
  });
  t.is(ending.message, `exited with status ${expected.failure?.replace('exit status ', '') ?? 0}`);
  t.true(expected.output.length > 100);
  const lines = Buffer.from(output).toString('latin1').split('\n');
  const differing = expected.output.split('\n').map((line, index) => [line, lines[index]]);
  t.deepEqual(differing.filter(([theirs, ours]) => theirs !== ours).slice(0, 10), []);
  t.is(output.length, expected.output.length);
}

function spell({ name, operands }: InstructionType) {
  const texts = {
    ...{ rd: 'a3', rs1: 'a1', rs2: 'a2', fd: 'fa3', fs1: 'fa1', fs2: 'fa2', fs3: 'fa3' },
    ...{ immediate: '-1234', upper: '0x80123', shift: '45', wordShift: '19', scale: '2' },
    ...{ storeOffset: '-1234', branch: '. - 2468', jump: '. + 432198', csr: 'fcsr' },
    ...{ csrImmediate: '21', predecessors: 'ir', successors: 'ow', base: '(a4)' },
    ...{ vd: 'v8', vs1: 'v16', vs2: 'v24', v0: 'v0', mask: 'v0.t', signedElement: '-11' },
    ...{ unsignedElement: '21', vectorType: 'e16,mf2,ta,mu', shortVectorType: 'e64,m4,tu,ma' },
  };
  const written = operands.flatMap((operand) => texts[operand] ?? []).join(',');
  return `${name} ${written.replace('1234,(', '1234(')}`;
}

async function expectSameBytes(t, body: string) {
  const text = `.option norvc; .option norelax; .globl _start; _start:\n${body}\n`;
  const image = link([assemble({ name: 'a.s', text })], () => false);
  const sandbox = new Sandbox(t);
  sandbox.write({ 'a.s': text });
  for (const [tool, ...words] of [
    ['as', '-march=rv64gc', 'a.s', '-o', 'a.o'],
    ['ld', `-Ttext=${image.entry.address.toString(16)}`, 'a.o'],
    ['objcopy', '-Obinary', '-j.text', 'a.out'],
  ]) {
    t.like(await sandbox.run(`riscv64-linux-gnu-${tool}`, words), { status: 0, stderr: '' });
  }
  const ours = Buffer.alloc(image.functions.at(-1).end - image.entry.address);
  for (const { address, bytes } of image.contents.filter(({ bytes }) => bytes.length > 0)) {
    ours.set(bytes, address - image.entry.address);
  }
  const words = (bytes: Buffer) => bytes.toString('hex').match(/.{1,8}/g);
  t.deepEqual(words(ours), words(readFileSync(sandbox.path('a.out')).subarray(0, ours.length)));
}

test('every instruction has the encoding that GNU as gives it', async (t) => {
  const all = [...instructionTypes.values()].map(spell).join('\n');
  await expectSameBytes(t, `${bitManipulation}.option arch, +v, +xtheadba, +xtheadcondmov\n${all}`);
});

test('pseudo-instructions, macros and data give the bytes of GNU as', async (t) => {
  const syntax = readFileSync(fixture('syntax.s'), 'utf8');
  await expectSameBytes(t, bitManipulation + syntax);
  await expectSameBytes(t, syntax.replace(/; rorw .*/, ''));
  await expectSameBytes(t, `.option arch, +v\n${readFileSync(fixture('vector-syntax.s'), 'utf8')}`);
});

test('li takes the instructions that GNU as takes', async (t) => {
  const shifted = fc.tuple(fc.bigInt(-4097n, 4097n), fc.bigInt(0n, 63n), fc.bigInt(-2049n, 2049n));
  const values = [
    ...fc.sample(fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n), { seed: 1, numRuns: 300 }),
    ...fc.sample(shifted, { seed: 1, numRuns: 1500 }).map(([high, by, low]) => (high << by) + low),
    ...[31n, 32n, 63n].flatMap((by) => [-2049n, -2048n, -1n, 0n].map((low) => (1n << by) + low)),
  ];
  await expectSameBytes(t, values.map((value) => `li a0, ${BigInt.asIntN(64, value)}`).join('\n'));
});

test('every instruction computes what qemu does, in every rounding mode', (t) => {
  // This qemu has no XThead, and the other tests cover jumps and system instructions.
  const types = [...instructionTypes.values()].filter(
    ({ name, operands }) =>
      operands.length > 0 && !/^(?:v|th\.|jal|auipc|fence|csr|lr|sc)/.test(name),
  );
  const routines = types.map((type, index) => {
    // qemu 7.2 lets `ctzw` count on into the upper half.
    const narrowing = type.name === 'ctzw' ? 'zext.w a1, a1; ' : '';
    const instruction = narrowing + spell(type).replace('. - 2468', '1f; li a3, 0; 1:');
    const result = type.operands.includes('fd') ? 'fsd fa3' : 'sd a3';
    const address = type.extension === 'a' ? 'mv a4, a0' : 'addi a4, a0, 1235';
    const source = /\.([sd])(?:\.[wl]u?)?$/.exec(type.name)?.[1];
    const fractionBits = type.operands.includes('fs1') ? (source === 'd' ? 52 : 23) : 0;
    return `.text
      run${index}: ld a1, (a0); ld a2, 8(a0); ld a3, 16(a0); ld t0, 24(a0); fscsr t0
      fmv.d.x fa1, a1; fmv.d.x fa2, a2; fmv.d.x fa3, a3; ${address}
      ${instruction}
      ${result}, 16(a0); fscsr t0, zero; ld t1, (a0); add t0, t0, t1; sd t0, 24(a0); ret
      .section .rodata; name${index}: .string "${type.name}"
      .data; .dword name${index}, run${index}, ${fractionBits}`;
  });
  const table = `${bitManipulation}.data; .globl routines; routines: ${routines.join('\n')}; .dword 0\n`;
  const rounds = `-DROUNDS=${process.env.GNIT_ROUNDS ?? 3000}`;
  expectSameRun(t, [gccAssembly({ file: fixture('instructions.c') }, ['-O2', rounds]), table]);
});

test('the count of instructions is that of a trace by qemu', async (t) => {
  const source = `long table[300] = { 5 };
    __attribute__ ((noipa)) long step (long x) { return x % 3 ? x * 0x123456789 : table[x & 255]; }
    long (*volatile hook) (long) = step;
    void _start (void) {
      long sum = 0;
      for (int i = 0; i < 200; i++) switch (i % 7) {
        case 0: sum += hook (i); break; case 1: sum ^= 9; case 2: sum--; break;
        case 3: sum = step (sum); break; case 4: sum *= 1.5; break; case 5: table[i] = sum; }
      asm volatile ("andi a0, %0, 127; li a7, 93; ecall" :: "r" (sum));
    }`;
  const text = gccAssembly({ file: 'a.c', text: source }, ['-O2', '-mno-relax']);
  const sandbox = new Sandbox(t);
  sandbox.write({ 'a.s': text });
  await sandbox.run('riscv64-linux-gnu-gcc', ['-nostdlib', '-static', '-mno-relax', 'a.s']);
  const trace = await sandbox.run('qemu-riscv64', ['-singlestep', '-d', 'exec,nochain', 'a.out']);
  const executed = (name: string) => trace.stderr.split(`] ${name}\n`).length - 1;
  const { ending, functions } = simulate({ units: [{ name: 'a.s', text }] });
  t.like(ending, { status: trace.status });
  t.deepEqual(Object.fromEntries(functions), {
    _start: executed('_start'),
    step: executed('step'),
  });
});

const builds = [
  ['text.c', '-O0 -fno-builtin'],
  ['text.c', '-O2 -D_FORTIFY_SOURCE=1 -fstack-protector-all -g'],
  ['process.c', '-O2 -fPIC -mexplicit-relocs'],
  ['numbers.c', '-O1 -fno-builtin -frounding-math'],
];
for (const [name, flags] of builds) {
  test(`the C library does what glibc does: ${name} with gcc ${flags}`, (t) => {
    const assembly = gccAssembly({ file: fixture(name) }, ['-w', ...flags.split(' ')]);
    expectSameRun(t, [assembly], 'typed text\n');
  });
}

test('the C library fits our own headers', (t) => {
  expectSameRun(t, [ourAssembly({ file: fixture('process.c') }, ['-O2', '-w'])], 'typed text\n');
});
