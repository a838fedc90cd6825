// Compares the checksums of Csmith's random programs with those that the cross gcc gives.
//   npx tsx bench/csmith.ts COUNT [--first=SEED] [--levels=0,1,2,3,s] [--target=TRIPLE]
//     [--flags=FLAGS] [--csmith=OPTIONS] [--cache=FOLDER]
// Programs take the levels in turn. One that gcc's build does not finish in two seconds is passed over.
import { parseArgs } from 'node:util';
import {
  DEFAULT_TRIPLE,
  ourAssembly,
  runUnderQemu,
  type Source,
} from '../fixtures/support/cross.js';
import { CSMITH_FLAGS, csmithProgram, referenceRun } from '../fixtures/support/csmith.js';
import { cached } from './cache.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    first: { type: 'string', default: '1' },
    levels: { type: 'string', default: '2' },
    target: { type: 'string', default: DEFAULT_TRIPLE },
    flags: { type: 'string', default: '' },
    csmith: { type: 'string', default: '' },
    cache: { type: 'string' },
  },
});
const { cache, target: triple } = options;
const wordsOf = (text: string): string[] => text.split(' ').filter(Boolean);

function ourOutput(source: Source, level: string): string {
  try {
    const flags = [`--target=${triple}`, `-O${level}`, ...CSMITH_FLAGS, ...wordsOf(options.flags)];
    const text = ourAssembly(source, flags);
    const { failure, output } = cached(cache, [triple, text], () =>
      runUnderQemu([text], { triple, seconds: 10 }),
    );
    return failure ?? output;
  } catch (error) {
    return (error as Error).message;
  }
}

const levels = options.levels.split(',');
const count = Number(positionals[0]);
const verdicts: boolean[] = [];
for (let seed = Number(options.first); verdicts.length < count; seed++) {
  const source = cached(cache, ['csmith', seed, options.csmith], () =>
    csmithProgram(seed, wordsOf(options.csmith)),
  );
  const expected = cached(cache, [triple, source], () => referenceRun(source, triple));
  if (expected.failure) continue;
  const level = levels[verdicts.length % levels.length];
  const output = ourOutput(source, level);
  verdicts.push(output === expected.output);
  if (output === expected.output) continue;
  process.stdout.write(`seed ${seed} at -O${level}: ${output.trim()}, but gcc: ${expected.output}`);
}
const right = verdicts.filter(Boolean).length;
process.stdout.write(`${right} of ${count} programs give gcc's checksum\n`);
process.exitCode = right < count ? 1 : 0;
