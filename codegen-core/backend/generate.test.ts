import test from 'ava';
import fc from 'fast-check';
import { installedPath } from '../../checks/installation.js';
import { ourAssembly } from '../../fixtures/support/cross.js';
import { randomProgram } from '../../fixtures/support/programs.js';
import { compile } from '../compile.js';
import { IrFunction } from '../ir/function.js';
import { simulate } from '../simulator/simulate.js';
import { lookUpTarget } from '../targets/lookup.js';
import { allocateRegisters } from './allocation/allocate.js';
import { AllocationChecker } from './allocation/checker.js';
import { MachineFunction, MachineInstruction } from './machine.js';

const assemblyOf = (text, ...flags) => ourAssembly({ file: 'a.c', text }, ['-w', ...flags]);

function run(text) {
  const { ending, output, instructions } = simulate({ units: [{ name: 'a.s', text }] });
  const status = ending.status ?? ending.message;
  return { outcome: { status, output: Buffer.from(output).toString() }, instructions };
}

function functionsOf(assembly) {
  const matches = assembly.matchAll(/^(\w+):\n([^]*?)\t\.size\t\1, \.-/gm);
  return Object.fromEntries([...matches].map(([, name, body]) => [name, body]));
}

function logOf(text, ...flags) {
  const pieces = [];
  const host = { readFile: () => Buffer.from(text), readRuntimeFile: () => undefined };
  compile({ file: 'a.c', flags, host, log: (piece) => pieces.push(piece) });
  return pieces.join('');
}

test('random programs compute the same at every level, and in fewer instructions', (t) => {
  const levels = ['-O1', '-O2', '-O3', '-Os'];
  for (let seed = 100; seed < 112; seed++) {
    const text = randomProgram(seed);
    const plain = run(assemblyOf(text, '-O0'));
    const optimized = run(assemblyOf(text, levels[seed % levels.length], '-fchecking'));
    t.is(plain.outcome.status, 0);
    t.deepEqual(optimized.outcome, plain.outcome, `seed ${seed}`);
    t.true(optimized.instructions < plain.instructions);
  }
});

for (const name of ['lowering.c', 'asm.c']) {
  test(`${name} passes its own checks`, (t) => {
    const file = installedPath('fixtures/backend', name);
    for (const level of ['-O0', '-O2', '-Os']) {
      t.is(run(ourAssembly({ file }, ['-w', level, '-fchecking'])).outcome.status, 0, level);
    }
  });
}

test('division by a constant agrees with the instruction', (t) => {
  const sampled = fc.sample(fc.bigInt(2n, 2n ** 63n - 1n), {
    seed: 1,
    numRuns: 12,
    unbiased: true,
  });
  const shortened = sampled.map((divisor, index) => (divisor >> BigInt(5 * index)) + 2n);
  const divisors = [2n, 3n, 7n, 10n, 641n, 4096n, 2n ** 31n - 1n, 2n ** 32n + 1n, ...shortened];
  const checks = ['int', 'unsigned', 'long', 'unsigned long'].flatMap((type) =>
    divisors.map(
      (divisor) => `{ volatile ${type} d = ${divisor}; ${type} x = n, c = ${divisor};
        if (c > 1 && (x / c != x / d || x % c != x % d)) return __LINE__; }`,
    ),
  );
  const text = `int check (unsigned long n) { ${checks.join('\n')} return 0; }
    int main (void) {
      int wrong = 0;
      for (unsigned long n = 1, i = 0; i < 640 && !wrong; n = n * 6364136223846793005 + 1, i++)
        wrong = check (n >> i % 64) | check ((1ul << i % 64) + i / 64 - 5) | check (-(n >> i % 64));
      return wrong != 0;
    }`;
  const assembly = assemblyOf(text, '-O2');
  t.regex(assembly, /mulhu/);
  t.is(run(assembly).outcome.status, 0);
});

test('an edit to one function changes no other, unless it is inlined there', (t) => {
  const program = (edited) => `extern int g (const char *), table[];
    static int helper (int x) { for (int i = 0; i < 99; i++) x += g ("a") * g ("b") + g ("c") * g ("d") - g ("e"); return x; }
    static int tiny (int x) { return x + ${edited ? 2 : 1}; }
    __attribute__ ((noinline)) int edited (int x) { ${edited ? 'while (g ("new")) x += helper (x) * 2.5;' : ''} return x; }
    int caller (int x) { return helper (x) + edited (x) * 1.5 + g ("old"); }
    int inliner (int x) { return tiny (x); }
    int last (int x) { switch (x) { case 0: g ("0"); case 1: g ("1"); case 2: g ("2"); case 3: g ("3"); case 4: g ("4"); } return table[x]; }`;
  for (const [level, changed] of [
    ['-O0', ['tiny', 'edited']],
    ['-O2', ['edited', 'inliner']],
  ]) {
    const [before, after] = [false, true].map((edited) =>
      functionsOf(assemblyOf(program(edited), level)),
    );
    t.deepEqual(
      Object.keys(after).filter((name) => after[name] !== before[name]),
      changed,
    );
  }
});

test('-g adds the lines of the source and changes nothing else', (t) => {
  const text = randomProgram(7);
  const debugged = assemblyOf(text, '-O2', '-g');
  t.is(debugged.replace(/^\t(?:\.loc|\.file|# inlined:) .*\n/gm, ''), assemblyOf(text, '-O2'));
  t.regex(
    assemblyOf('int g (void);\nint f (void) {\n  return g () + 1;\n}', '-O2', '-g'),
    /\.file 1 "a\.c"\n[^]*\.loc 1 3 \d+\n\tcall\tg/,
  );
});

test('a pass can be switched off, dumped and timed, and thresholds are parameters', (t) => {
  const text = 'static int g (int x) { return x * x + x / 3; } int f (int x) { return g (x) + 1; }';
  const calls = (...flags) => /call\tg/.test(assemblyOf(text, '-O2', ...flags));
  t.deepEqual([calls(), calls('-fno-inline')], [false, true]);
  t.regex(logOf(text, '-O2', '-fdump-ir-inline'), /^# after inline\nfunction @g[^]*function @f/);
  t.regex(logOf(text, '-O2', '-fdump-ir-select'), /mulw %\d+,%\d+,%\d+/);
  t.regex(logOf(text, '-O2', '-ftime-report'), /^allocate +\d+\.\d ms$/m);
  const loop = 'void f (int *p) { for (int i = 0; i < 12; i++) p[i] += i; }';
  t.regex(assemblyOf(loop, '-O2'), /\tb\w+\t/);
  t.notRegex(assemblyOf(loop, '-O2', '--param', 'max-completely-peeled-insns=99'), /\tb\w+\t/);
});

test('an early exit runs before the prologue, and equal tails are merged', (t) => {
  const early = 'int g (int); int f (int *p, int x) { if (!p) return -2; return g (*p) + x; }';
  t.regex(functionsOf(assemblyOf(early, '-O2')).f, /^(?:\t\.cfi.*\n)*\tb\w+\ta0,zero/);
  const tails =
    'int g (int, int), h; void f (int x) { if (x) g (h, 5); else g (x + 7, 5); h = 1; }';
  const callCount = (...flags) => assemblyOf(tails, '-O2', ...flags).match(/\tcall\t/g).length;
  t.deepEqual([callCount(), callCount('-fno-crossjumping')], [1, 2]);
});

test('more values than registers survive calls and loops', (t) => {
  const each = (write) => Array.from({ length: 45 }, (_, index) => write(index)).join(' ');
  const text = `int printf (const char *, ...);
    int main (int count) {
      ${each((n) => `unsigned i${n} = count + ${n}; double d${n} = count * ${n};`)}
      for (int outer = 0; outer < 30; outer++) {
        for (int inner = 0; inner < outer; inner++) { ${each((n) => `i${n} += i${(n + 7) % 45} ^ ${n * 99991}; d${n} += i${n};`)} }
        printf ("%u ", i3);
      }
      ${each((n) => `printf ("%u %g ", i${n}, d${n});`)}
    }`;
  t.deepEqual(
    run(assemblyOf(text, '-O2', '-fchecking')).outcome,
    run(assemblyOf(text, '-O0')).outcome,
  );
});

test('the allocation checker notices a value that a call or another value destroys', (t) => {
  const target = lookUpTarget();
  const check = (sabotage) => {
    const code = new MachineFunction(new IrFunction('f', { parameters: [] }, {}, 'i64'), target);
    const [kept, other] = [code.newRegister(0), code.newRegister(0)];
    const block = code.newBlock();
    code.blocks = [block];
    block.instructions = [
      new MachineInstruction('plain', 'first', [kept], []),
      new MachineInstruction('call', 'call', [], []),
      new MachineInstruction('plain', 'second', [other], []),
      new MachineInstruction('exit', 'both', [], [kept, other]),
    ];
    const checker = new AllocationChecker(code);
    allocateRegisters(code);
    sabotage(...block.instructions);
    checker.check();
  };
  const message = /'both' misses its input 0/;
  const scratch = target.registers.classes[0].allocationOrder[5];
  t.notThrows(() => check(() => {}));
  t.throws(() => check((first, _, __, both) => (first.outputs[0] = both.inputs[0] = scratch)), {
    message,
  });
  t.throws(
    () =>
      check((first, _, second, both) => (second.outputs[0] = both.inputs[1] = first.outputs[0])),
    { message },
  );
});
