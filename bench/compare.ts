import { spawnSync } from 'node:child_process';
import { installedPath } from '../checks/installation.js';

export interface Contender {
  readonly name: string;
  readonly run: () => void;
}

/** The built gnit, as the start of a command. */
export const gnit: readonly string[] = [process.execPath, installedPath('dist/gnit.js')];

/** A command to time. Any exit status but the accepted ones voids the measurement. */
export function command(
  name: string,
  [program, ...words]: readonly string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv; accepted?: readonly number[] } = {},
): Contender {
  const { cwd, env, accepted = [0, 1] } = options;
  const run = (): void => {
    const { status, error } = spawnSync(program, words, { cwd, env, stdio: 'ignore' });
    if (status === null || !accepted.includes(status)) {
      throw new Error(`${name} failed: ${error?.message ?? `status ${status}`}`);
    }
  };
  return { name, run };
}

function seconds(contender: Contender): number {
  const start = performance.now();
  contender.run();
  return (performance.now() - start) / 1000;
}

function median(values: readonly number[]): number {
  return values.toSorted((left, right) => left - right)[Math.floor(values.length / 2)];
}

/** Times both in turn, so that they share the machine's mood, and prints how many times faster ours is. */
export function compare(title: string, ours: Contender, peer: Contender, rounds = 5): number {
  const samples = Array.from({ length: rounds }, () => [seconds(ours), seconds(peer)]);
  const ourTime = median(samples.map(([time]) => time));
  const peerTime = median(samples.map(([, time]) => time));
  const ratio = peerTime / ourTime;
  const times = `${ours.name} ${ourTime.toFixed(3)} s, ${peer.name} ${peerTime.toFixed(3)} s`;
  process.stdout.write(`${title}: ${times}, ratio ${ratio.toFixed(2)}\n`);
  return ratio;
}
