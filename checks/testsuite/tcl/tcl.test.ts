import test from 'ava';
import fc from 'fast-check';
import { tclSamples } from '../../../fixtures/support/dejagnu.js';
import { TclError, Undecidable } from './errors.js';
import { createInterpreter } from './tcl.js';
import { formatList, parseList } from './values.js';

const evaluate = (script: string) => createInterpreter().evaluateBody(script);

for (const [script, value] of tclSamples) {
  test(script, async (t) => t.is(await evaluate(script), value));
}

test('any strings survive as a list', (t) => {
  const element = fc.string({ unit: fc.constantFrom(...'ab {}[]"\\$;#\n\t') });
  fc.assert(
    fc.property(fc.array(element), (list) => {
      t.deepEqual(parseList(formatList(list)), list);
    }),
    { seed: 1 },
  );
});

test('any text is evaluated or refused in words', async (t) => {
  const pieces = ['set ', 'a ', 'expr ', 'if ', 'regexp ', 'lindex ', '1 ', ...'{}[]"\\$();\n'];
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: fc.constantFrom(...pieces) }), (script) =>
      evaluate(script).then(
        () => true,
        (error) => error instanceof TclError || error instanceof Undecidable,
      ),
    ),
    { seed: 1, numRuns: 2000 },
  );
  t.pass();
});

test('a script reaches no file or process, and cannot catch the refusal', async (t) => {
  for (const command of ['exec true', 'open notes', 'source notes']) {
    await t.throwsAsync(evaluate(`catch {${command}}`), { instanceOf: Undecidable });
  }
});

test('an endless or swelling script is stopped', async (t) => {
  for (const script of ['while 1 {}', 'proc f {} f; f', 'set a x; while 1 { set a $a$a }']) {
    await t.throwsAsync(evaluate(script), { instanceOf: Undecidable });
  }
});
