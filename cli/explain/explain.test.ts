import test from 'ava';
import { allRules } from '../../checks/catalog.js';
import { parsePatchFile } from '../../checks/patch/patch-file.js';
import { damagedPatch } from '../../checks/patch/damage-rule.js';
import { Sandbox } from '../../fixtures/support/sandbox.js';
import { examplesText } from './examples.js';

const ruleNamed = (name) => allRules.find(({ id }) => id === name);

test('explain says what a rule asks and why, with both examples', async (t) => {
  const sandbox = new Sandbox(t);
  const expected = `texinfo/null

Write \`@code{NULL}\`.

It is the name of a macro. The English word is "null".

Wrong, in gcc/doc/invoke.texi:
    The result is NULL if there is no tag.
Right:
    The result is @code{NULL} if there is no tag.

Default: warning in the profile \`gcc\`. \`--fix\` repairs it where that is safe.
Source: GCC Coding Conventions, "Spelling, terminology and markup".
`;
  for (const name of ['texinfo/null', '[texinfo/null]', 'null']) {
    t.like(await sandbox.gnit(['explain', name]), { status: 0, stdout: expected });
  }
});

test('explain lists all rules, a family, or those that share a name', async (t) => {
  const sandbox = new Sandbox(t);
  const listed = async (...words) =>
    (await sandbox.gnit(['explain', ...words])).stdout.match(/^\S+/gm);
  const ids = allRules.map(({ id }) => id).sort();
  t.deepEqual((await listed()).sort(), [...new Set(ids)]);
  t.deepEqual(
    await listed('commit/*'),
    ids.filter((id) => id.startsWith('commit/')),
  );
  t.deepEqual(await listed('line-length'), ['changelog/line-length', 'style/line-length']);
});

test('an unknown name is refused, with a suggestion where one is close', async (t) => {
  const sandbox = new Sandbox(t);
  const slip = await sandbox.gnit(['explain', 'style/line-lenght']);
  t.like(slip, { status: 2, stdout: '' });
  t.regex(slip.stderr, /did you mean 'style\/line-length'\?/);
  t.regex((await sandbox.gnit(['explain', 'zebra'])).stderr, /'gnit explain' lists the rules/);
});

test('the two sides of each example look different', (t) => {
  for (const rule of allRules) {
    for (const example of rule.examples) {
      const text = examplesText({ ...rule, examples: [example] });
      const [wrong, right] = text.replace(/.*\n/, '').split('\nRight:\n');
      t.not(wrong, right, rule.id);
    }
  }
  t.regex(examplesText(ruleNamed('changelog/indentation')), /········\* expr[^]*→ {7}\* expr/);
});

test('the example of a damaged patch is one', async (t) => {
  const [{ wrong, right }] = damagedPatch.examples;
  const damageOf = async (text) =>
    (await parsePatchFile(Buffer.from(text), 'tags.patch')).drafts[0].patch.damage;
  t.like(await damageOf(wrong), [{ rule: damagedPatch.id }]);
  t.deepEqual(await damageOf(right), []);
});
