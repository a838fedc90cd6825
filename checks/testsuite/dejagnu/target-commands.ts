import { type Action, outputName } from '../../toolchain/job.js';
import { Undecidable } from '../tcl/errors.js';
import {
  type Command,
  type Commands,
  ensemble,
  type Interpreter,
  Jump,
  taking,
} from '../tcl/interpreter.js';
import { Pattern } from '../tcl/regexp.js';
import { parseList } from '../tcl/values.js';
import { builtInProbes, requirements } from './probes.js';
import { riscvCommands } from './riscv.js';
import { conditionHolds, select } from './selectors.js';
import type { Probe, Target } from './target.js';

const keywordPrefix = 'check_effective_target_';
const probeActions = new Map<string, Action>([
  ['assembly', 'compile'],
  ['object', 'assemble'],
  ['executable', 'link'],
]);

/** A keyword with one of these prefixes holds on no other architecture. */
const architectures = {
  arm_: 'arm*',
  aarch64_: 'aarch64*',
  powerpc_: 'powerpc*',
  mips: 'mips*',
  s390_: 's390*',
  riscv_: 'riscv*',
  rvv_: 'riscv*',
};

function probeOf([type, code = '', flags = '']: readonly string[]): Probe {
  if (type?.startsWith('rtl-'))
    return { action: 'compile', code, flags: `${flags} -fdump-${type}` };
  const action = probeActions.get(type);
  if (!action) throw new Undecidable(`gnit does not implement probes of the kind ${type}`);
  return { action, code, flags };
}

async function outputMatches(target: Target, [, pattern, ...words]: string[]): Promise<boolean> {
  const probe = probeOf(words);
  if (!(await target.accepts(probe))) return false;
  const { outputs } = await target.build(probe);
  const dump = Object.keys(outputs).find((name) => name.endsWith(`r.${words[0].slice(4)}`));
  const name = words[0].startsWith('rtl-') ? dump : outputName('probe', probe.action);
  if (name === undefined) throw new Undecidable(`${target.toolchain.name} writes no RTL dump`);
  return new Pattern(pattern.replace(/^!/, '')).test(outputs[name]) !== pattern.startsWith('!');
}

/** Probes are remembered by their text, so this only saves interpreting a script twice. */
async function cached([name, ...script]: string[], tcl: Interpreter): Promise<string> {
  const variable = `::et_cache(${name})`;
  const value = tcl.lookUp(variable) ?? (await tcl.evaluate(script.join(' ')).catch(returnedValue));
  tcl.set(variable, value);
  return value;
}

function returnedValue(error: unknown): string {
  if (error instanceof Jump) return error.value;
  throw error;
}

function probeCommands(target: Target): Commands {
  const commands: Commands = {
    check_no_compiler_messages: taking(3, 4, ([, ...words]) => target.accepts(probeOf(words))),
    check_no_messages_and_pattern: taking(4, 5, (words) => outputMatches(target, words)),
    check_runtime: taking(2, 3, ([, code, flags]) =>
      target.accepts({ action: 'run', code, flags }),
    ),
  };
  const uncached = Object.entries(commands).map(
    ([name, command]) => [`${name}_nocache`, command] as const,
  );
  return {
    ...commands,
    ...Object.fromEntries(uncached),
    check_cached_effective_target: cached,
    check_cached_effective_target_indexed: ([name, ...script], tcl) =>
      cached([`${tcl.lookUp('::et_index')} ${name}`, ...script], tcl),
    // GCC's own versions of these open files or start the compiler by hand.
    check_alias_available: async () => ((await target.accepts(builtInProbes.alias)) ? 2 : 0),
    check_effective_target_c99_runtime: () => target.accepts(builtInProbes.c99_runtime),
    check_gc_sections_available: () => target.accepts(builtInProbes.gc_sections),
    check_profiling_available: ([flags]) => target.accepts(requirements.profiling(flags)),
    check_effective_target_gas: () =>
      target.accepts({ action: 'assemble', code: 'asm (".ifndef .gasversion.\\n.err\\n.endif");' }),
  };
}

function isEffectiveTarget(
  target: Target,
  keyword: string,
  tcl: Interpreter,
): Promise<string> | false {
  const check = [keywordPrefix + keyword, `check_${keyword}_available`].find((name) =>
    tcl.find(name),
  );
  if (check) return tcl.call(check);
  const architecture = Object.entries(architectures).find(([prefix]) => keyword.startsWith(prefix));
  if (architecture && !target.matches(architecture[1])) return false;
  throw new Undecidable(`unknown effective target keyword ${keyword}`);
}

/** The board is plain `unix`, which sets nothing. */
const boardInformation: Command = (words) => (words.includes('exists') ? false : '');

/** What the harness tells a script about the target. */
export function targetCommands(target: Target): Commands {
  const objectFormat = target.matches('*-darwin*')
    ? 'mach-o'
    : /mingw|cygwin/.test(target.triplet)
      ? 'pe'
      : 'elf';
  return {
    ...probeCommands(target),
    istarget: taking(1, 1, ([pattern]) => target.matches(pattern)),
    isnative: () => target.toolchain.runner === 'native',
    is_remote: () => false,
    target_info: boardInformation,
    board_info: boardInformation,
    board_flags: () => target.flags.join(' '),
    gcc_target_object_format: () => objectFormat,
    current_target_name: () => target.variation,
    current_compiler_flags: (_, tcl) =>
      `${tcl.get('::dg-extra-tool-flags')} ${tcl.get('::tool_flags')}`,
    'check-flags': ([list], tcl) => conditionHolds(tcl, parseList(list).with(1, '*-*-*')),
    'is-effective-target': taking(1, 1, ([keyword], tcl) =>
      isEffectiveTarget(target, keyword, tcl),
    ),
    'dg-process-target': taking(1, 1, ([selector], tcl) => select(tcl, selector)),
    // No variable of gnit's own environment is a script's business.
    getenv: () => '',
    array: ensemble('array', { unset: () => undefined }),
  };
}

/** Defines the keywords and the `dg-add-options` features that a project's own library may replace. */
export function defineBuiltInKeywords(tcl: Interpreter, target: Target): void {
  for (const [keyword, probe] of Object.entries(builtInProbes)) {
    tcl.define(keywordPrefix + keyword, () => target.accepts(probe));
  }
  for (const [name, command] of Object.entries(riscvCommands(target))) tcl.define(name, command);
  const settled = {
    c: tcl.get('tool') === 'gcc',
    'c++': tcl.get('tool') === 'g++',
    run_expensive_tests: false,
    stack_size: false,
    freestanding: false,
  };
  for (const [keyword, holds] of Object.entries(settled))
    tcl.define(keywordPrefix + keyword, () => holds);
  // These add flags only on targets that no compiler of ours is for.
  const features = [
    'ieee',
    'stack_size',
    'c99_runtime',
    'tls',
    ...Object.keys(builtInProbes).filter((name) => /^float\d+x?$/.test(name)),
  ];
  for (const feature of features) tcl.define(`add_options_for_${feature}`, ([flags]) => flags);
  tcl.define('add_options_for_bind_pic_locally', async ([flags]) =>
    (await target.accepts(builtInProbes.nonpic)) ? flags : `${flags} -fPIE`,
  );
}
