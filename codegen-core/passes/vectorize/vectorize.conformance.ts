import test from 'ava';
import { gccAssembly, runUnderQemu } from '../../../fixtures/support/cross.js';
import { randomLoop } from '../../../fixtures/support/random-loops/generate.js';
import {
  buildLoop,
  describeFailures,
  Trial,
} from '../../../fixtures/support/random-loops/trial.js';
import { VECTOR_MACHINES } from '../../../fixtures/support/vector-machines.js';

VECTOR_MACHINES.forEach((machine, index) => {
  test(`random loops give the results of gcc's scalar code on ${JSON.stringify(machine)}`, (t) => {
    const loops = Array.from({ length: 30 }, (_, at) =>
      buildLoop(randomLoop(1001 + 30 * index + at), gccAssembly),
    );
    const verdicts = new Trial(runUnderQemu).judge(loops, machine);
    t.deepEqual(describeFailures(verdicts), []);
    t.true(verdicts.filter(({ ranVectorCode }) => ranVectorCode).length >= 6);
  });
});
