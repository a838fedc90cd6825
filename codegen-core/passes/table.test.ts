import test from 'ava';
import { irCases, runCase } from '../../fixtures/support/ir-cases.js';
import { parseModule } from '../ir/parser.js';
import { verifyFunction } from '../ir/verifier.js';
import { LOWERING, OPTIMIZATION } from './table.js';

const cases = irCases();

for (const one of cases) {
  const { pass, title, input, expected } = one;
  test(`${pass}: ${title}`, (t) => {
    const { before, after } = runCase(one);
    t.true(input.endsWith(before), 'printing gives back what was parsed');
    t.is(after, expected ?? before);
  });
}

test('every optional pass has a case that it changes', (t) => {
  const tested = cases.filter(({ expected }) => expected).map(({ pass }) => pass);
  const optional = [...OPTIMIZATION, ...LOWERING].filter(({ from }) => from > 0);
  t.deepEqual(
    optional.map(({ name }) => name).filter((name) => !tested.includes(name)),
    [],
  );
});

test('the verifier names what is wrong with a function', (t) => {
  const faults = {
    'no terminator': '%0 = parameter.i32 [0]',
    'wrong types': '%0 = add.i32 1:i32, 1:i64\nreturn',
    'does not dominate': '%0 = neg.i32 %1\n%1 = neg.i32 1:i32\nreturn',
    'an edge appears twice': 'branch 1:i32 -> b1, b1\nb1:\nreturn',
    'wrong operand count': 'jump -> b1\nb1:\n%0 = phi.i32 1:i32, 2:i32\nreturn',
    unreachable: 'return\nb1:\nreturn',
  };
  for (const [message, body] of Object.entries(faults)) {
    const module = parseModule(`function @f(i32)\nb0:\n${body}`, 'f.ir', 'i64');
    t.throws(() => verifyFunction(module.functions.get('f')), { message: new RegExp(message) });
  }
});

test('a line that is no IR is refused with its place', (t) => {
  t.like(
    t.throws(() => parseModule('function @f()\nb0:\n  neg.i32 what', 'f.ir', 'i64')),
    {
      message: "unknown operand 'what'",
      location: { file: 'f.ir', line: 3 },
    },
  );
});
