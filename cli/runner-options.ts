import { type Command, InvalidArgumentError } from 'commander';
import type { Shard } from '../checks/testsuite/shard.js';
import { parseCount } from './options.js';
import { addVectorOptions } from './vector-options.js';

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InvalidArgumentError('Write I/N, with I from 1 to N.');
  return { index, count };
}

/** What `review` and `test` share. */
export function addRunnerOptions(command: Command): void {
  command
    .option(
      '--runner <command>',
      "what runs --cc's and AArch64 programs: simulator, native, or a command",
    )
    .option('--shard <I/N>', 'do only the Ith of N parts of the work', parseShard)
    .option(
      '-j, --jobs <count>',
      'how many compilers run at once (default: all cores)',
      parseCount,
    );
  addVectorOptions(command);
}
