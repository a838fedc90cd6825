import { machine, platform } from 'node:os';
import type { VectorOptions } from '../../codegen-core/simulator/simulation.js';
import { InputError } from '../errors.js';
import { joinWords } from './flags.js';
import type { Execution, Job } from './job.js';
import { whyNotStarted } from './process.js';
import type { Scratch } from './scratch.js';
import type { Toolchain, ToolchainOptions } from './toolchain.js';

function isHost(target: string): boolean {
  const cpu = target.split('-')[0].replace('arm64', 'aarch64');
  return cpu === machine().replace('arm64', 'aarch64') && target.includes(platform());
}

export function isSimulated(target: string): boolean {
  return target.startsWith('riscv64');
}

/** Unless the user says otherwise, a patch's code runs in the simulator or not at all. */
export function chooseRunner(
  target: string,
  { runner, trusted }: ToolchainOptions,
): readonly string[] | undefined {
  if (runner?.[0] === 'simulator' && !isSimulated(target)) {
    throw new InputError(`the simulator runs RV64 code, and this compiler is for ${target}`);
  }
  if (runner) return runner;
  if (isSimulated(target)) return ['simulator'];
  return trusted && isHost(target) ? ['native'] : undefined;
}

/** Another runner would ignore them, and its results would pass for theirs. */
export function checkVectorOptions(
  vectors: VectorOptions | undefined,
  toolchains: readonly Toolchain[],
): void {
  if (!vectors || toolchains.some(({ runner }) => runner === 'simulator')) return;
  throw new InputError(
    '--vlen, --agnostic-ones and --halve-vl are for the simulator, which runs none of these programs',
  );
}

/** Runs a program that lies in `folder`, by itself or under a command such as qemu. */
export async function runProgram(
  runner: readonly string[],
  folder: string,
  program: string,
  { seconds, programEnvironment }: Job,
  scratch: Scratch,
): Promise<Execution> {
  const command = [...(runner[0] === 'native' ? [] : runner), `./${program}`];
  const env = { ...process.env, LC_ALL: 'C', ...programEnvironment };
  try {
    const { status, stdout, stopped } = await scratch.run(command, {
      cwd: folder,
      env,
      seconds,
      mergesOutput: true,
    });
    const reason = stopped ?? `exited with status ${status}`;
    return { status: status === 0 ? 'passed' : 'failed', reason, output: stdout };
  } catch (error) {
    throw new InputError(`cannot run a test with '${joinWords(runner)}': ${whyNotStarted(error)}`);
  }
}
