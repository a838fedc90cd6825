import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { installedPath } from '../../checks/installation.js';
import { ourAssembly } from '../../fixtures/support/cross.js';
import { checkAssembly, checkLink, simulate } from './simulate.js';
import type { SimulationRequest } from './simulation.js';

const unit = (text: string, name = 'a.s') => ({ name, text });
const main = (body: string) => `.globl main; main: ${body}`;
const limits = { instructions: 20_000_000, memory: 16 * 2 ** 20, output: 1000 };

function run(text: string, request: Partial<SimulationRequest> = {}) {
  const result = simulate({ units: [unit(text)], limits, ...request });
  return { ...result, output: Buffer.from(result.output).toString() };
}

function runC(source: string, request: Partial<SimulationRequest> = {}) {
  const headers = ['stdio', 'stdlib', 'string', 'time'].map((name) => `#include <${name}.h>\n`);
  return run(ourAssembly({ file: 'a.c', text: headers.join('') + source }, ['-O0', '-w']), request);
}

test('counts real instructions by function, and library calls apart', (t) => {
  const result = run(`
    triple: li t0, 3; 1: addi a0, a0, 1; addi t0, t0, -1; bnez t0, 1b; ret
    ${main('mv s1, ra; li a0, 0x12345; call triple; beqz zero, 1f; nop; 1: mv ra, s1; tail labs')}`);
  t.like(result, { ending: { kind: 'exit', status: 0x48 }, instructions: 20 });
  t.deepEqual(Object.fromEntries(result.functions), { main: 9, triple: 11 });
  t.deepEqual(Object.fromEntries(result.libraryCalls), { labs: 1 });
});

test('counts stay exact across time slices and the parts of a huge function', (t) => {
  const { instructions } = run(
    main('li t0, 600; 1: .rept 5000; nop; .endr; addi t0, t0, -1; bnez t0, 1b; ret'),
  );
  // The loop's branch is too short, and becomes the opposite branch over a jump.
  t.is(instructions, 1 + 600 * 5003 - 1 + 1);
  t.is(run(main('li t0, 0x300000; 1: addi t0, t0, -1; bnez t0, 1b; ret')).instructions, 0x600002);
});

test('a fault names its cause and its function', (t) => {
  const cases = [
    ['ld a0, 8(zero)', 11, 'read from unmapped address 0x8 in wild'],
    ['li a0, -8; sb a0, (a0)', 11, 'write to unmapped address 0xfffffffffffffff8 in wild'],
    ['sext.w sp, sp; ld a0, (sp)', 11, /^read from unmapped address 0xffffffff\w+ in wild$/],
    ['lla a0, main; sw a0, (a0)', 11, /^write to protected address \w+ in wild$/],
    ['addi sp, sp, -16; sd ra, (sp); call wild', 11, 'stack overflow in wild'],
    ['jr sp', 11, /^jump to \w+, where there is no code in wild$/],
    ['li a0, 0; tail strlen', 11, 'read from unmapped address 0x0 in strlen, called from wild'],
    ['addi a0, sp, 2; amoadd.w a0, a0, (a0)', 7, /^misaligned atomic access/],
    ['unimp', 4, 'illegal instruction 0xc0001073 in wild'],
    ['fsrmi 5; fadd.d fa0, fa0, fa0', 4, /^illegal instruction/],
    ['ebreak', 5, 'breakpoint trap in wild'],
    ['call abort', 6, 'aborted in abort, called from wild'],
    ['call malloc; mv s0, a0; call free; mv a0, s0; call free', 6, /is freed.* in free, called/],
  ] as const;
  for (const [body, signal, message] of cases) {
    const { ending } = run(`wild: ${body}; ${main('tail wild')}`);
    t.like(ending, { kind: 'signal', signal, function: 'wild' }, body);
    if (typeof message === 'string') t.is(ending.message, message);
    else t.regex(ending.message, message);
  }
  t.is(run(main('nop; nop; ld a0, (zero); nop')).instructions, 3);
});

test('an endless loop or a flood ends at a limit, in the function that causes it', (t) => {
  const cases = [
    ['instructions', 'for (;;);'],
    ['instructions', 'static char b[1 << 20]; for (;;) memset (b, 1, sizeof b);'],
    ['instructions', 'for (long double x = 1;; x /= 3);'],
    ['memory', 'for (;;) malloc (1000);'],
    ['memory', 'static char b[1 << 30]; for (long i = 0;; i += 4096) b[i] = 1;'],
    [
      'memory',
      'static char b[1 << 16]; FILE *f = tmpfile (); for (;;) fwrite (b, 1, sizeof b, f);',
    ],
    ['memory', 'printf ("%2000000000d", 1);'],
    ['output', 'for (;;) puts ("again");'],
  ];
  for (const [limit, body] of cases) {
    const { ending, output } = runC(`void flood (void) { ${body} } int main (void) { flood (); }`);
    t.like(ending, { kind: 'limit', limit, function: 'flood' }, body);
    t.is(output.length, limit === 'output' ? limits.output : 0);
  }
});

test('a program sees its request and nothing of the host, and every run is alike', (t) => {
  const source = `int main (int count, char **words) {
    char line[20];
    printf ("%d %s %s %s", count, words[1], getenv ("NAME"), fgets (line, 20, stdin));
    printf ("%p %p %d\\n", getenv ("PATH"), fopen (words[2], "r"), getchar ());
    fprintf (stderr, "%p %p %ld %ld %d", line, malloc (1), time (0), clock (), rand ());
  }`;
  const request = {
    arguments: ['a', 'é', installedPath('package.json')],
    environment: { NAME: 'value' },
    input: Buffer.from('typed\n'),
  };
  const result = runC(source, request);
  t.regex(result.output, /^3 é value typed\n\(nil\) \(nil\) -1\n0x/);
  t.deepEqual(runC(source, request), result);
  t.like(runC('int main (void) { return system ("true"); }').ending, {
    kind: 'unsupported',
    message: "the simulator lacks the function 'system', needed in main",
  });
});

test('an extension works only where the unit enables it', (t) => {
  const cases = [
    ['zba', 'sh2add a0, a1, a2', 17],
    ['zbb', 'max a0, a1, a2', 5],
    ['zbb', 'slli a1, a1, 40; ctzw a0, a1', 32],
    ['zbs', 'bset a0, a2, a1', 13],
    ['xtheadba', 'th.addsl a0, a1, a2, 3', 43],
    ['xtheadcondmov', 'th.mveqz a0, a1, zero; th.mveqz a0, a2, a1', 3],
    ['xtheadcondmov', 'th.mvnez a0, a2, a1; th.mvnez a0, a1, zero', 5],
  ];
  for (const [extension, instruction, status] of cases) {
    const body = main(`li a1, 3; li a2, 5; ${instruction}; ret`);
    t.like(run(`.attribute arch, "rv64i2p1_${extension}1p0"\n${body}`).ending, { status });
    t.like(run(`.option arch, +${extension}\n${body}`).ending, { status });
    const { ending } = run(`.option push; .option arch, +${extension}; .option pop\n${body}`);
    t.is(ending.kind, 'rejected');
    t.regex(ending.message, new RegExp(`^a.s:2: '.*' needs the extension '${extension}'$`));
  }
  t.like(checkAssembly(unit('.attribute arch, "rv64i"; mul a0, a0, a0')), { kind: 'rejected' });
});

test('what is wrong is rejected, and what the simulator lacks is unsupported', (t) => {
  const cases = [
    ['rejected', 'addi a0, a0, 2048', "a.s:1: invalid operand '2048'"],
    ['rejected', '\n/*\n*/ add a0, fa0, a1', "a.s:3: invalid operand 'fa0'"],
    ['rejected', 'movl %eax, %ebx', 'a.s:1: unknown instruction: movl %eax,%ebx'],
    ['rejected', 'main:', "a.s:1: symbol 'main' is already defined"],
    ['rejected', 'call link_error', "a.s:1: undefined reference to 'link_error'"],
    ['rejected', 'a = b; b = a; .word a', "a.s:1: 'b' is defined by itself"],
    ['rejected', '.macro m; m; .endm; m', 'a.s:1: macros nest more than 100 deep'],
    ['unsupported', '.reloc ., 1', "a.s:1: the simulator lacks the directive '.reloc'"],
    ['unsupported', '.option arch, +zbc; clmul a0, a0, a0', /'clmul', perhaps of zbc$/],
    ['unsupported', '.bss; .zero 1 << 40', /2 GiB/],
    ['unsupported', '.rept 1 << 40; .endr', /more than 2000000 statements/],
  ] as const;
  for (const [kind, body, message] of cases) {
    const refusal = checkLink([unit(main(body))]);
    t.is(refusal?.kind, kind, body);
    if (typeof message === 'string') t.is(refusal.message, message);
    else t.regex(refusal.message, message);
  }
  t.is(checkAssembly(unit('call link_error')), undefined);
});

test('units link by the strength of their symbols, and keep their local ones', (t) => {
  const first = `.weak value, missing; .comm shared, 4; own: li a0, 1; ret; .tls_common each, 4, 4
    ${main('lw a0, value; lw a1, shared; la a2, missing; add a0, a0, a1; add a0, a0, a2; tail other')}
    .data; value: .word 100`;
  const second = `.globl value, shared, other; other: j own; own: addi a0, a0, 4; ret; .tls_common each, 4, 4
    .data; value: .word 10; shared: .word 20`;
  t.like(simulate({ units: [unit(first), unit(second, 'b.s')] }).ending, { status: 34 });
  t.like(checkLink([unit(first), unit(second, 'b.s'), unit(second, 'c.s')]), {
    message: "c.s: multiple definition of 'value'",
  });
});

test('code that a program writes runs as it is now, on a stack that allows it', (t) => {
  const write = (status: number) => `li t0, ${0x513 + (status << 20)}; sw t0, (sp); jalr sp`;
  const body = `addi sp, sp, -16; li t0, 0x8067; sw t0, 4(sp); ${write(1)}; ${write(2)}; call exit`;
  t.like(run(`${main(body)}; .section .note.GNU-stack, "x"`).ending, { status: 2 });
});

test('a reservation holds for one store, and compressed mnemonics work', (t) => {
  const body = 'lr.d a1, (sp); sc.d a0, a1, (sp); sc.d a1, a1, (sp); c.slli a1, 1; c.add a0, a1';
  t.like(run(main(`${body}; c.jr ra`)).ending, { status: 2 });
});

test('damaged assembly and random machine code always get an ending', (t) => {
  const sample = readFileSync(installedPath('fixtures/simulator/syntax.s'), 'utf8');
  const damage = fc.tuple(
    fc.nat(sample.length),
    fc.nat(12),
    fc.stringMatching(/^[-,:;()"'%.a9 ]{0,2}$/),
  );
  const damaged = damage.map(
    ([at, size, text]) => sample.slice(0, at) + text + sample.slice(at + size),
  );
  const random = fc
    .array(fc.integer(), { maxLength: 8 })
    .map((words) => `.word ${words.map((word) => word | 3)}`);
  const property = fc.property(fc.oneof(damaged, random), (text) => {
    t.truthy(
      run(`.option arch, +b; ${main(text)}`, { limits: { instructions: 10_000 } }).ending.message,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('math functions have their names for the interchange types too', (t) => {
  const { output } = runC(`#include <stdint-gcc.h>
    int main (void) {
      printf ("%g %g %Lg %d", (double) __builtin_fmaxf32 (1.5, 2.5), __builtin_sqrtf64 (2),
              __builtin_floorf128 (-1.5), INT8_MAX);
    }`);
  t.is(output, '2.5 1.41421 -2 127');
  t.like(run(main('tail putsf64')).ending, { kind: 'rejected' });
  t.like(run(main('tail erff32')).ending, { kind: 'unsupported' });
});
