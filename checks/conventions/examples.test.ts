import test from 'ava';
import { findingsOf, fixed } from '../../fixtures/support/conventions.js';
import { conventionRules } from './rules/index.js';

test('rule ids are unique and well formed', (t) => {
  const ids = conventionRules.map(({ id }) => id);
  t.deepEqual(ids, [...new Set(ids)]);
  for (const id of ids) t.regex(id, /^[a-z+]+\/[a-z\d]+(-[a-z\d]+)*$/);
});

// flake8 may be absent here, so a conformance test runs that rule's example.
const selfContained = conventionRules.filter(({ id }) => id !== 'style/flake8');

for (const { id, examples, fixes } of selfContained) {
  test(`${id} behaves as its examples say`, async (t) => {
    t.true(examples.length > 0);
    for (const { path, wrong, right } of examples) {
      const options = { path, rule: id };
      const findings = await findingsOf(wrong, options);
      t.true(findings.length > 0, `nothing found in ${JSON.stringify(wrong)}`);
      t.deepEqual(await findingsOf(right, options), []);
      if (fixes) t.deepEqual(await fixed(wrong, options), right);
      else t.false(findings.some(({ fix }) => fix));
    }
  });
}

test('with all rules at once, fixing an example again changes nothing', async (t) => {
  for (const { path, wrong } of conventionRules.flatMap(({ examples }) => examples)) {
    const once = await fixed(wrong, { path });
    t.deepEqual(await fixed(once, { path }), once);
  }
});
