// Compares the vector code of random loops with their scalar code, over many seeds.
//   npx tsx bench/random-loops.ts COUNT [--first=SEED] [--flags=MORE] [--run=simulator|qemu] [--misses]
//   npx tsx bench/random-loops.ts --print=SEED
// Batches of loops take the machines in turn. `--misses` tallies why loops stay scalar.
import { parseArgs } from 'node:util';
import { runUnderQemu } from '../fixtures/support/cross.js';
import { randomLoop } from '../fixtures/support/random-loops/generate.js';
import { buildLoop, describeFailures, Trial } from '../fixtures/support/random-loops/trial.js';
import { runInSimulator, VECTOR_MACHINES } from '../fixtures/support/vector-machines.js';
import { share, Tally } from './test-programs.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    first: { type: 'string', default: '1' },
    flags: { type: 'string', default: '' },
    run: { type: 'string', default: 'simulator' },
    misses: { type: 'boolean' },
    print: { type: 'string' },
  },
});

const BATCH = 50;

function tryLoops(first: number, count: number): void {
  const trial = new Trial(options.run === 'qemu' ? runUnderQemu : runInSimulator);
  const more = options.flags.split(' ').filter(Boolean);
  const misses = new Tally();
  let [wrong, ranVectorCode] = [0, 0];
  for (let done = 0; done < count; done += BATCH) {
    const loops = Array.from({ length: Math.min(BATCH, count - done) }, (_, index) => {
      const loop = randomLoop(first + done + index);
      return buildLoop({ ...loop, flags: [...loop.flags, ...more] });
    });
    for (const { miss, seed } of loops) if (miss) misses.add(miss, String(seed));
    const machine = VECTOR_MACHINES[(done / BATCH) % VECTOR_MACHINES.length];
    const verdicts = trial.judge(loops, machine);
    const failures = describeFailures(verdicts);
    for (const line of failures) process.stdout.write(`${line} on ${JSON.stringify(machine)}\n`);
    wrong += failures.length;
    ranVectorCode += verdicts.filter(
      (verdict) => verdict.ranVectorCode && !verdict.loop.miss,
    ).length;
  }
  if (options.misses) misses.print();
  process.stdout.write(`give the scalar code's results: ${share(count - wrong, count)}\n`);
  process.stdout.write(`do so in vector code: ${share(ranVectorCode, count)}\n`);
  process.exitCode = wrong > 0 ? 1 : 0;
}

if (options.print === undefined) tryLoops(Number(options.first), Number(positionals[0]));
else {
  const { flags, text } = randomLoop(Number(options.print));
  process.stdout.write(`// ${flags.join(' ')} -Ifixtures/vectors\n${text}`);
}
