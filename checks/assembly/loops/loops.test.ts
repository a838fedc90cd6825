import test from 'ava';
import { changedLoops, reportedLoops, repositoryOfLoops } from '../../../fixtures/support/loops.js';

test('the embedded backend names the loops that lost and gained vectorization', async (t) => {
  const sandbox = await repositoryOfLoops(t);
  const review = async (...words) => {
    const { status, stdout } = await sandbox.gnit(['review', '--only=assembly', ...words]);
    t.is(status, 0);
    return stdout;
  };
  const vectors = '--cflags=-O2 -march=rv64gcv';
  const json = await review(vectors, '--format=json');
  t.deepEqual(reportedLoops(JSON.parse(json)), changedLoops);
  t.is(await review(vectors, '--format=json'), json, 'from the cache');
  t.regex(await review(vectors), /was vectorized before and is not after: the loop calls 'trace'/);
  t.deepEqual(reportedLoops(JSON.parse(await review('--format=json'))), [], 'without V');
});
