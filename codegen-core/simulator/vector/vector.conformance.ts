import { execFileSync } from 'node:child_process';
import test from 'ava';
import fc from 'fast-check';
import { installedPath } from '../../../checks/installation.js';
import { gccAssembly, runUnderQemu } from '../../../fixtures/support/cross.js';
import { type InstructionType, instructionTypes, isVector } from '../isa/instructions.js';
import { simulate } from '../simulate.js';

const fixture = (name: string) => installedPath('fixtures/simulator', name);
const range = (count: number, first = 0) => Array.from({ length: count }, (_, at) => first + at);
const header = '.option arch, +v\n';
const scale = Number(process.env.GNIT_SCALE ?? 1);
const instructions = [...instructionTypes.values()].filter(
  (type) => isVector(type) && !type.name.startsWith('vset'),
);

function picker(seed: number) {
  const [numbers] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 });
  return <T>(choices: readonly T[]): T => choices[numbers.next().value % choices.length];
}

/** A random use of the instruction. Only a careless one may misalign or overlap its registers. */
function randomUse({ name, operands, extension }: InstructionType, pick, isCareless: boolean) {
  const widths = extension === 'zve32f' && !isCareless ? [32, 64] : [8, 16, 32, 64];
  const width = pick(/^vf?w|\.w/.test(name) && !isCareless ? widths.slice(0, -1) : widths);
  const multipliers = ['m1', 'm1', 'm2', 'm4', 'm8', 'mf2', 'mf4', 'mf8'];
  const multiplier = pick(multipliers.slice(0, 5 + Math.log2(64 / width)));
  const register = (apart: number) => (isCareless ? pick([0, 1, 8, 8, 9, 10, 12, 28]) : apart);
  const [target, left, right] = [register(8), register(16), register(24)];
  const texts = {
    ...{ vd: `v${target}`, vs2: `v${left}`, vs1: `v${right}`, v0: 'v0', base: '(a3)' },
    ...{ mask: pick(['v0.t', undefined]), rd: 'a1', rs1: 'a1', rs2: 'a2', fd: 'fa1', fs1: 'fa1' },
    ...{ signedElement: pick(range(32, -16)), unsignedElement: pick(range(32)) },
  };
  // qemu 7.2 leaves some agnostic elements of these as they are, even when it is asked for ones.
  const tail = /^vf?mv\.s/.test(name) ? 'tu' : pick(['ta', 'tu']);
  const mask = name.startsWith('vslidedown') ? 'mu' : pick(['ma', 'mu']);
  const written = operands.flatMap((operand) => texts[operand] ?? []).join(',');
  // Offsets must stay within the memory that is hashed.
  const [, offsetWidth] = /x(?:seg\d)?ei(\d+)/.exec(name) ?? [];
  const offsets = `v${left & 24}`;
  const bound = `li t1, 1023; vsetvli t0,zero,e${offsetWidth},m8; vand.vx ${offsets},${offsets},t1`;
  // qemu 7.2 aborts on a conversion that has its own rounding, unless it follows one that has not.
  const settle = /\.r(?:tz|od)\./.test(name) ? '.balign 8; fcvt.s.w ft0,zero;' : '';
  const type = `e${width},${multiplier},${tail},${mask}`;
  const text = `vsetvli zero,a4,${type}; ${settle}${name} ${written}`;
  return { width, text, preparation: offsetWidth ? bound : '' };
}

function moveRegisters(mnemonic: string) {
  const moves = [0, 8, 16, 24].map((first) => `${mnemonic} v${first}, (t1); add t1, t1, t0`);
  return `csrr t0, vlenb; slli t0, t0, 3; addi t1, a0, 64; ${moves.join(';')}`;
}

/** The table that `vectors.c` runs. */
function routinesOf(uses) {
  const routines = uses.map(
    ({ width, text, preparation }, index) => `.text
      run${index}: jal t2, enter; ${preparation}; ${text}; j leave
      .data; .dword run${index}, ${width}`,
  );
  return `${header}
    enter: ld a1, (a0); fld fa1, 8(a0); ld a2, 16(a0); ld t0, 24(a0); fscsr t0
    ld t0, 32(a0); csrw vcsr, t0; ld a4, 40(a0); ld a3, 56(a0); ${moveRegisters('vl8r.v')}; jr t2
    leave: sd a1, (a0); fsd fa1, 8(a0); frcsr t0; sd t0, 24(a0); csrr t0, vcsr; sd t0, 32(a0)
    csrr t0, vl; sd t0, 40(a0); csrr t0, vtype; sd t0, 48(a0); ${moveRegisters('vs8r.v')}; ret
    .data; .globl routines; routines: ${routines.join('\n')}; .dword 0, 0\n`;
}

function run(units: string[], machine = {}) {
  const { ending, output } = simulate({
    ...machine,
    units: units.map((text) => ({ name: 'a.s', text })),
  });
  return { message: ending.message, output: Buffer.from(output).toString() };
}

/** qemu 7.2 runs these, though the first is reserved and the second needs Zvfh. */
function isReserved({ text }) {
  const { message } = run([`${header}.globl main; main: li a4, 0; ${text}; ret`]);
  return /is read with two element widths|no floats of 16 bits/.test(message);
}

const trials = [
  { vectorLength: 128, count: 3, isCareless: true },
  { vectorLength: 128, count: 2 },
  { vectorLength: 256, count: 1, agnosticOnes: true },
  { vectorLength: 1024, count: 1, every: 3 },
];

for (const { count, every = 1, isCareless = false, ...machine } of trials) {
  const title = `${isCareless ? 'careless' : 'random'} instructions do what they do under qemu`;
  test(`${title}: ${JSON.stringify(machine)}`, (t) => {
    const pick = picker(machine.vectorLength + count);
    const uses = range(count * scale)
      .flatMap(() => instructions)
      .filter((_, index) => index % every === 0)
      .map((type) => randomUse(type, pick, isCareless));
    const driver = gccAssembly({ file: fixture('vectors.c') }, ['-O2', '-march=rv64gcv']);
    const units = [driver, routinesOf(uses)];
    const expected = runUnderQemu(units, { ...machine, seconds: 60 * scale });
    const actual = run(units, machine);
    t.deepEqual([expected.failure, actual.message], [undefined, 'exited with status 0']);
    const [theirs, ours] = [expected, actual].map(({ output }) => output.split('\n'));
    t.true(theirs.filter((line) => line !== 'illegal').length > uses.length / 5);
    const differences = uses
      .map((use, index) => ({ ...use, theirs: theirs[index], ours: ours[index] }))
      .filter((use) => use.theirs !== use.ours && !(use.ours === 'illegal' && isReserved(use)));
    t.deepEqual(
      differences.map(({ text, theirs, ours }) => `${text}: ${theirs}, not ${ours}`),
      [],
    );
  });
}

test('the estimates of every entry in the tables are those of qemu', (t) => {
  const source = `#include <stdio.h>
    int main (void) {
      for (unsigned entry = 0; entry < 256; entry++) {
        unsigned value = (0x3f00 + entry) << 16, reciprocal, root;
        asm ("vsetivli zero,1,e32,m1,ta,ma; vmv.s.x v1,%2; vfrec7.v v2,v1; vfrsqrt7.v v3,v1;"
             "vmv.x.s %0,v2; vmv.x.s %1,v3" : "=r" (reciprocal), "=r" (root) : "r" (value));
        printf ("%x %x\\n", reciprocal, root);
      }
    }`;
  const text = gccAssembly({ file: 'a.c', text: source }, ['-O2', '-march=rv64gcv']);
  t.deepEqual(run([text]), { ...runUnderQemu([text]), message: 'exited with status 0' });
});

test("clang's vector loops give the results of scalar ones on any machine", (t) => {
  const flags = ['-O3', '-fno-math-errno', '-ffp-contract=off'];
  const expected = runUnderQemu([gccAssembly({ file: fixture('loops.c') }, flags)]);
  const text = execFileSync(
    'clang-22',
    ['--target=riscv64-linux-gnu', '-march=rv64gcv', ...flags, '-S', '-o-', fixture('loops.c')],
    { encoding: 'utf8' },
  );
  t.true(text.split('vsetvli').length > 20);
  for (const vectorLength of [128, 256, 1024, 65536]) {
    for (const isOdd of [false, true]) {
      const actual = run([text], { vectorLength, agnosticOnes: isOdd, halvesLength: isOdd });
      t.deepEqual(actual, { ...expected, message: 'exited with status 0' }, `${vectorLength}`);
    }
  }
});
