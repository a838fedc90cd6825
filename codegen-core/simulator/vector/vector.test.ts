import test from 'ava';
import { checkAssembly, simulate } from '../simulate.js';
import type { SimulationRequest } from '../simulation.js';

function unit(body: string, architecture = 'rv64gcv') {
  return { name: 'a.s', text: `.option arch, ${architecture}; .globl main; main: ${body}; ret` };
}

function run(body: string, request: Partial<SimulationRequest> = {}, architecture?: string) {
  return simulate({ ...request, units: [unit(body, architecture)] }).ending;
}

const statusOf = (...words: Parameters<typeof run>) => run(...words).status;

test('the length of a register is what is asked, or else the least that the code allows', (t) => {
  const bytes = 'csrr a0, vlenb; srli a0, a0, 4';
  t.is(statusOf(bytes), 1);
  t.is(statusOf(bytes, { vectorLength: 1024 }), 8);
  t.is(statusOf(bytes, {}, 'rv64gcv_zvl512b'), 4);
  t.is(statusOf(bytes, {}, 'rv64gc_zve32x'), 1);
  t.deepEqual(run(bytes, { vectorLength: 256 }, 'rv64gcv_zvl512b'), {
    kind: 'unsupported',
    message: 'the program is built for vectors of at least 512 bits, not of 256',
  });
  t.like(run(bytes, { vectorLength: 192 }), { kind: 'unsupported' });
});

test('vl is halved only between one vector and two', (t) => {
  const lengths = (halvesLength: boolean) =>
    [0, 3, 4, 5, 6, 7, 8, 9].map((wanted) =>
      statusOf(`li a1, ${wanted}; vsetvli a0, a1, e32, m1, ta, ma`, { halvesLength }),
    );
  t.deepEqual(lengths(false), [0, 3, 4, 4, 4, 4, 4, 4]);
  t.deepEqual(lengths(true), [0, 3, 4, 3, 3, 4, 4, 4]);
});

test('only the elements that a policy leaves open become ones', (t) => {
  // Of three sevens the first is active, the second is masked, and the third is in the tail.
  const sum = (policies: string, agnosticOnes: boolean) =>
    statusOf(
      `vsetivli zero, 3, e8, m1, tu, mu; vmv.v.i v1, 7; vmv.v.i v0, 1; vmv.v.i v2, 0
       vsetivli zero, 2, e8, m1, ${policies}; vadd.vi v1, v1, 10, v0.t
       vsetivli zero, 3, e8, m1, tu, mu; vredsum.vs v2, v1, v2; vmv.x.s a0, v2`,
      { agnosticOnes },
    );
  t.is(sum('ta, ma', false), 17 + 7 + 7);
  t.is(sum('tu, mu', true), 17 + 7 + 7);
  t.is(sum('ta, mu', true), 17 + 7 - 1);
  t.is(sum('ta, ma', true), 17 - 1 - 1);
});

test('an illegal use stops the program with its reason', (t) => {
  const under = (type: string, text: string) => `vsetivli zero, 1, ${type}, ta, ma; ${text}`;
  for (const [body, reason] of [
    ['vadd.vv v1, v2, v3', 'vill is set'],
    [under('e64, mf2', 'vadd.vv v1, v2, v3'), 'vill is set'],
    [under('e8, m1', 'vsetvli zero, zero, e16, m1, ta, ma; vid.v v1'), 'vill is set'],
    [under('e8, m4', 'vadd.vv v4, v8, v10'), 'v10 cannot start a group of 4 registers'],
    [under('e8, m8', 'vwadd.vv v0, v16, v24'), 'an operand takes more than 8 registers'],
    [under('e64, m1', 'vwadd.vv v2, v4, v5'), 'there are no elements of 128 bits'],
    [under('e8, m1', 'vzext.vf8 v1, v2'), 'elements of less than 8 bits'],
    [under('e16, m1', 'vfadd.vv v1, v2, v3'), 'there are no floats of 16 bits'],
    [under('e8, m1', 'vwadd.vv v2, v2, v4'), 'may not overlap the source in v2'],
    [under('e8, m1', 'vrgather.vv v1, v1, v2'), 'may not overlap the source in v1'],
    [under('e8, m1', 'vadd.vv v0, v1, v2, v0.t'), 'may not overlap the source in v0'],
    [under('e8, m1', 'vlseg4e8.v v30, (sp)'), 'a segment reaches past v31'],
    [under('e32, m1', 'fsrmi 5; vfadd.vv v1, v2, v3'), 'frm holds no rounding mode'],
  ]) {
    const ending = run(body);
    t.like(ending, { kind: 'signal', signal: 4, function: 'main' }, body);
    t.true(ending.message.includes(reason), ending.message);
  }
  t.regex(checkAssembly(unit('vid.v v1', 'rv64gc')).message, /needs the extension 'zve32x'/);
});

test('an access faults only for its active elements', (t) => {
  // Five bytes before a page that cannot be read.
  const atEdge = (text: string) =>
    run(`mv s1, ra; li a0, 0; li a1, 8192; li a2, 3; li a3, 0x22; li a4, -1; li a5, 0; call mmap
      li a1, 4096; add s2, a0, a1; mv a0, s2; call munmap; mv ra, s1; addi a1, s2, -5
      vsetivli zero, 16, e8, m1, ta, ma; vid.v v1; vmsltu.vi v0, v1, 5; ${text}; csrr a0, vl`);
  t.like(atEdge('vle8ff.v v1, (a1)'), { status: 5 });
  t.like(atEdge('vle8.v v1, (a1), v0.t; vse8.v v1, (a1), v0.t'), { status: 16 });
  for (const text of ['vle8.v v1, (a1)', 'vse8.v v1, (a1)', 'vle8ff.v v1, (s2)']) {
    t.like(atEdge(text), { kind: 'signal', signal: 11 }, text);
  }
});

test('a vector instruction counts once, but its elements weigh on the limit', (t) => {
  const body =
    'vsetvli t0, zero, e8, m8, ta, ma; li a1, 1000; 1: vid.v v8; addi a1, a1, -1; bnez a1, 1b';
  const request = { units: [unit(body)], limits: { instructions: 2_000_000 } };
  t.like(simulate(request), { ending: { kind: 'exit' }, instructions: 3003 });
  t.like(simulate({ ...request, vectorLength: 65536 }).ending, { kind: 'limit' });
});
