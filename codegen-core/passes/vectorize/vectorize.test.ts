import test from 'ava';
import { installedPath } from '../../../checks/installation.js';
import { compileSource, ourAssembly } from '../../../fixtures/support/cross.js';
import { randomLoop } from '../../../fixtures/support/random-loops/generate.js';
import {
  buildLoop,
  describeFailures,
  Trial,
} from '../../../fixtures/support/random-loops/trial.js';
import { runInSimulator, VECTOR_MACHINES } from '../../../fixtures/support/vector-machines.js';

function build(body, flags = '') {
  const text = `void trace (int);
    long f (int *restrict a, int *restrict b, unsigned char *restrict c, float *restrict x,
            int *p, int *q, int n) { long s = 0; float t = 0; int last = 0;
      ${body.includes('for (') ? body : `for (int i = 0; i < n; i++) { ${body} }`}
      return s + (long) t; }`;
  const words = `-O2 -march=rv64gcv -fchecking -fopt-info-vec-all ${flags}`.trim().split(' ');
  const { output, remarks } = compileSource({ file: 'a.c', text }, words);
  return { output, remarks, said: remarks.map(({ message }) => message).join('\n') };
}

/** With an instruction that shows how. */
const vectorized = [
  ['a[i] = b[i] + c[i];', /vzext|vwadd/],
  ['if (b[i] > 0) a[i] = n / b[i];', /vse32.*v0\.t/],
  ['s += b[i];', /redsum/],
  ['t += x[i];', /vfredosum/],
  ['t += x[i];', /vfredusum/, '-ffast-math'],
  ['a[i] = 3 * i;', /vid/],
  ['for (int i = 0; i < 999; i++) for (int k = 0; k < 99; k++) s += b[i++];', /redsum/],
  ['a[i] = __builtin_bswap32 (b[i]) + __builtin_popcount (b[i]);', /vsrl/],
  ['for (int i = 0; i < 99; i++) { int k = 0; do s += b[k]; while (++k < n); }', /redsum/],
  ['a[i] = x[i];', /fsrmi.*\n\tvfcvt\.x\.f.*\n\tfsrm/],
  ['a[i] = b[5 * i];', /vlse32/],
  ['a[i] = b[c[i]];', /vl[ou]xei/],
  ['a[i] = b[i] - last; last = b[i];', /vslide1up/],
  ['p[i + 4] = p[i] + 1;', /vadd/],
  ['a[i] += 1;', /vse32.*v0\.t/, '-mrvv-partial=mask'],
  ['for (int i = 0; i < 16; i++) a[i] += b[i];', /vadd/, '-O3'],
  ['for (int i = 0; i < n; i++) for (int k = 0; k < 3; k++) a[3 * i + k] = k;', /vsse32/],
];

for (const [body, instruction, flags = ''] of vectorized) {
  test(`vectorized, with no scalar tail: ${body} ${flags}`, (t) => {
    const { output, said } = build(body, flags);
    t.regex(said, /^loop vectorized/m);
    t.regex(output, instruction);
    t.notRegex(output, /\t(?:lw|sw|lbu|flw)\t.*\)/);
  });
}

test('pointers that may overlap are checked, and the scalar loop stays for when they do', (t) => {
  t.regex(build('p[i] = q[i] + 1;').output, /^(?=[^]*\tvse32)(?=[^]*\tsw\t)/);
});

const scalar = [
  ['trace (a[i]);', /calls 'trace'/],
  ['if (a[i] == 7) break; s++;', /more than one exit/],
  ['a[i + 1] += a[i];', /depends on the one before it through memory/],
  ['a[i] = last += b[i];', /depends on a value from the one before it/],
  ['p[i] = q[i] - last; last = p[i + 1] + p[i];', /depends on a value from the one before it/],
  ['a[c[i]]++;', /indexed access may overlap/],
  ['t *= x[i];', /would change its order/],
  ['((volatile int *) a)[i] = 1;', /volatile/],
  ['for (int i = 0; b[i]; i++) a[i] = 1;', /number of iterations is not known/],
  ['for (int i = 0; i < 2; i++) a[i] = 1;', /unrolled completely/],
  ['for (unsigned char i = 0; i != c[0]; i += 2) a[i] = 1;', /may wrap around/],
  ['a[i] = 1;', /no vector instructions/, '-march=rv64gc'],
  ['x[i] += 1;', /no vector.* f32/, '-march=rv64gc_zve32x'],
];

for (const [body, reason, flags = ''] of scalar) {
  test(`scalar, with its reason: ${body} ${flags}`, (t) => {
    const { output, remarks, said } = build(body, flags);
    t.like(remarks, [{ kind: 'missed', location: { file: 'a.c', line: 4 } }]);
    t.regex(said, reason);
    t.notRegex(output, /vset/);
  });
}

test('a short loop that vectors cannot take is unrolled after all', (t) => {
  const { output } = build('for (int i = 0; i < 8; i++) a[i + 1] += a[i];', '-O3');
  t.notRegex(output, /\tb\w+\t/);
});

test('one vsetvli serves a whole loop', (t) => {
  const settings = (body) =>
    /^\.L.*:\n(?:\t.*\n)*?\tbne/m.exec(build(body).output)[0].match(/vset/g);
  t.is(settings('a[i] = b[i] > 0 ? a[i] * b[i] : 7;').length, 1);
  t.is(settings('a[i] = c[i] + b[i];').length, 1);
});

test('ordinary kernels give their scalar results', (t) => {
  const unit = (name, ...flags) =>
    ourAssembly({ file: installedPath('fixtures/vectors', name) }, ['-O2', '-fchecking', ...flags]);
  const driver = unit('run-kernels.c');
  const run = (kernels, machine) =>
    runInSimulator([driver, kernels], { ...machine, arguments: ['kernels', '333'] });
  const expected = run(unit('kernels.c'), {});
  t.regex(expected.output, /^add_arrays /);
  const kernels = unit('kernels.c', '-march=rv64gcv');
  for (const machine of VECTOR_MACHINES) t.deepEqual(run(kernels, machine), expected);
});

function seeds(first, count) {
  return Array.from({ length: count }, (_, index) => first + index);
}

VECTOR_MACHINES.forEach((machine, index) => {
  test(`random loops give their scalar results on ${JSON.stringify(machine)}`, (t) => {
    const loops = seeds(1 + 40 * index, 40).map((seed) => buildLoop(randomLoop(seed)));
    const verdicts = new Trial(runInSimulator).judge(loops, machine);
    t.deepEqual(describeFailures(verdicts), []);
    t.true(verdicts.filter(({ ranVectorCode }) => ranVectorCode).length >= 10);
  });
});

test('a counter may reach its limit by wrapping around', (t) => {
  const text = `__attribute__ ((noipa)) int count (int *a, short from, short to)
    { int n = 0; for (short i = from; i != to; i++) a[n++] = i; return n; }
    int main (void) { int a[20]; return count (a, 32760, -32760) != 16 || a[8] != -32768; }`;
  const { output } = compileSource({ file: 'a.c', text }, ['-O2', '-march=rv64gcv']);
  t.regex(output, /vse32/);
  t.is(runInSimulator([output]).failure, undefined);
});
