import { readFileSync, symlinkSync, truncateSync } from 'node:fs';
import test from 'ava';
import { installedPath } from '../../checks/installation.js';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const using = (name) => `#include "limit.h"\nint ${name} (int x) { return x < limit; }\n`;
const testing = (name) =>
  `/* { dg-do run } */\n#include "../${name}.c"\nint main (void) { return !${name} (7); }\n`;
const storedReview = installedPath('fixtures/saved/review-1.json');

const empty = { schemaVersion: 1, parts: ['assembly'], patches: [], notices: [] };
const shard = (index, count, more = {}) => ({ ...empty, shard: { index, count }, ...more });

/** Runs `gnit report` on a folder of these reviews. */
function report(t, reviews, ...words) {
  const sandbox = new Sandbox(t);
  reviews.forEach((one, index) => sandbox.write({ [`in/${index}/r.json`]: JSON.stringify(one) }));
  return sandbox.gnit(['report', 'in', ...words]);
}

test('the merged shards of a series say what one whole review does', async (t) => {
  const sandbox = await Sandbox.repository(t, {
    'limit.h': 'enum { limit = 8 };\n',
    ...Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`${name}.c`, using(name)])),
    'testsuite/a-1.c': testing('a'),
    'testsuite/b-1.c': testing('b'),
  });
  await sandbox.commit('Break all units', { 'limit.h': 'enum { limit = };\n' });
  await sandbox.commit('Move one', { 'c.c': null, 'f.c': using('c') });
  await sandbox.commit('Lower the limit. NFC', { 'limit.h': 'enum { limit = 4 };\n' });
  await sandbox.commit('Add a unit that is not built', { 'e.f90': 'end\n' });
  const review = (...words) => sandbox.gnit(['review', 'HEAD~4..', '--format=json', ...words]);
  const whole = JSON.parse((await review()).stdout);
  for (const index of [1, 2]) await review(`--shard=${index}/2`, `--output=${index}.json`);

  const sizes = [1, 2].map((one) => JSON.parse(sandbox.read(`${one}.json`)).assembly.units.length);
  t.true(sizes[0] > 0 && sizes[1] > 0 && sizes[0] + sizes[1] === 5, String(sizes));
  const { status, stdout } = await sandbox.gnit(['report', '2.json', '1.json', '--format=json']);
  t.is(status, 1);
  t.like(whole.verdict, { warnings: 1, regressions: 2 });
  whole.assembly.units.sort((left, right) => left.file.localeCompare(right.file));
  // Any of the units that a header breaks may be the one named.
  const unnamed = (text) => JSON.parse(text.replace(/"\w\.c no longer builds/g, '"'));
  t.deepEqual(unnamed(stdout), unnamed(JSON.stringify(whole)));
});

test('shards that are not one whole run give no verdict', async (t) => {
  const other = { patches: [{ id: 'other', subject: '', findings: [] }] };
  for (const [reviews, complaint] of [
    [[shard(1, 2)], 'shard 2 of 2 is missing'],
    [[shard(1, 2 ** 50)], 'shard 2 of 1125899906842624 is missing'],
    [[shard(1, 2), shard(1, 2)], 'shard 1 of 2 is there twice'],
    [[shard(1, 2), shard(2, 2, other)], 'the reviews are not the shards of one run'],
    [[shard(1, 2), shard(2, 3)], 'the reviews are not the shards of one run'],
    [[empty, empty], 'the reviews are not the shards of one run'],
  ]) {
    t.deepEqual(await report(t, reviews), {
      status: 2,
      stdout: '',
      stderr: `gnit: ${complaint}\n`,
    });
  }
});

test('a shard without units does not confirm what the others could not build', async (t) => {
  const claim = (status, unbuiltUnits) => ({
    noChangeClaims: [{ status, builtUnits: 0, unbuiltUnits, differences: [] }],
  });
  const shards = [shard(1, 2, claim('confirmed', 0)), shard(2, 2, claim('unverified', 1))];
  t.regex((await report(t, shards)).stdout, /^Blocked: 1 broken expectation/);
});

test('a review of version 1 opens whole, and its verdict is drawn from its evidence', async (t) => {
  const stored = JSON.parse(readFileSync(storedReview, 'utf8'));
  const forged = { ...stored, verdict: { blocked: false }, fieldOfALaterRelease: 1 };
  const { status, stdout } = await report(t, [forged], '--format=json');
  t.is(status, 1);
  t.deepEqual(JSON.parse(stdout), stored);
});

test('what is no saved review is refused with its place', async (t) => {
  const patches = Array(1_000_000).fill({});
  t.regex((await report(t, [{ ...empty, patches }])).stderr, /r\.json: 'patches\[0\]\.id': exp/);
  t.regex((await report(t, [{ ...empty, schemaVersion: 2 }])).stderr, /reviews of version 1/);

  const sandbox = new Sandbox(t);
  sandbox.write({ 'large.json': '', 'links/README': '' });
  truncateSync(sandbox.path('large.json'), 65 * 2 ** 20);
  t.regex((await sandbox.gnit(['report', 'large.json'])).stderr, /larger than 64 MiB/);
  symlinkSync(storedReview, sandbox.path('links/review.json'));
  t.regex((await sandbox.gnit(['report', 'links'])).stderr, /no saved review at links/);
});
