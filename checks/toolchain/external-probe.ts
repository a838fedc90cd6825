import { devNull } from 'node:os';
import { delimiter, join } from 'node:path';
import { InputError } from '../errors.js';
import { digest, stampOf } from './cache.js';
import { joinWords } from './flags.js';
import { runProcess, whyNotStarted } from './process.js';

/** What an external compiler says about itself. */
export interface CompilerFacts {
  readonly family: 'gcc' | 'clang' | 'gnit';
  readonly target: string;
  readonly version: string;
  /** Its own search path for C and C++ headers. */
  readonly systemFolders: readonly string[];
  /** Changes when the compiler is rebuilt, replaced or set up otherwise. */
  readonly identity: string;
}

/** English messages, and the same `__DATE__` on both sides. */
export function compilerEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, LC_ALL: 'C', SOURCE_DATE_EPOCH: '0' };
}

async function describe(command: readonly string[], language: string): Promise<string> {
  const words = [...command, '-v', '-E', '-x', language, devNull];
  try {
    return (await runProcess(words, { env: compilerEnvironment(), seconds: 30 })).stderr;
  } catch (error) {
    throw new InputError(
      `cannot run the compiler '${joinWords(command)}': ${whyNotStarted(error)}`,
    );
  }
}

function searchPath(description: string): string[] {
  const list = /search starts here:\n((?: .*\n)*)End of search list/.exec(description)?.[1] ?? '';
  return list.match(/(?<=^ ).*?(?=(?: \(framework directory\))?$)/gm) ?? [];
}

/** Where the driver may lie, and the compilers proper and spec files that it says it uses. */
function programsBehind(driver: string, description: string): string[] {
  const folders = driver.includes('/') ? [''] : (process.env.PATH ?? '').split(delimiter);
  const named = description.match(/(?<=^ "?)\/[^\s"]+(?="? -)|(?<=^Reading specs from ).*/gm);
  return [...folders.map((folder) => join(folder, driver)), ...(named ?? [])];
}

export async function probeCompiler(command: readonly string[]): Promise<CompilerFacts> {
  const [c, cxx] = await Promise.all([describe(command, 'c'), describe(command, 'c++')]);
  const version = /^.*\b(gcc|clang|gnit) version .*$/m.exec(c);
  const target = /^Target: (\S+)/m.exec(c)?.[1];
  if (!version || !target) {
    throw new InputError(`'${joinWords(command)}' does not answer as gcc or clang does`);
  }
  const systemFolders = [...new Set([...searchPath(c), ...searchPath(cxx)])];
  const files = [...programsBehind(command[0], c + cxx), ...command.slice(1), ...systemFolders];
  return {
    family: version[1] as CompilerFacts['family'],
    target,
    version: version[0].trim(),
    systemFolders,
    identity: digest([...command, c, cxx, ...files.map(stampOf)]),
  };
}
