/** The effective targets and the `dg-add-options` features of RISC-V's extensions. */
import { splitExtensions } from '../../../codegen-core/targets/riscv64/architecture-string.js';
import { outputName } from '../../toolchain/job.js';
import { Undecidable } from '../tcl/errors.js';
import type { Command, Commands } from '../tcl/interpreter.js';
import { predefines, runs } from './probes.js';
import type { Target } from './target.js';

const extensions = [
  ...['a', 'd', 'v', 'zaamo', 'zabha', 'zacas', 'zalrsc', 'zba', 'zbb', 'zbc', 'zbs', 'zfh'],
  ...['ztso', 'zvbb', 'zvfh', 'xtheadvector'],
];

const halves = 'vsetivli zero, 2, e16, m1, ta, ma';

/**
 * Whether the machine runs an extension, whatever the flags say: what must be added to the
 * architecture, and code that leaves a 1 in `%0` if all goes well.
 */
const trials: Readonly<Record<string, readonly [added: string, code: string]>> = {
  riscv_v_ok: ['v', 'vsetivli %0, 1, e8, m1, ta, ma'],
  riscv_v_misalign_ok: ['v', `${halves}; addi %0, sp, 1; vle16.v v1, (%0); li %0, 1`],
  riscv_zfh_ok: ['zfh', 'fmv.h.x ft0, zero; feq.h %0, ft0, ft0'],
  riscv_zvfh_ok: ['v zvfh', `${halves}; vfsgnj.vv v1, v1, v1; li %0, 1`],
  riscv_zvbb_ok: ['v zvbb', `${halves}; vclz.v v1, v1; li %0, 1`],
  rvv_zvl256b_ok: ['v zvl256b', 'csrr %0, vlenb; addi %0, %0, -31'],
  rvv_zvl512b_ok: ['v zvl512b', 'csrr %0, vlenb; addi %0, %0, -63'],
};

/** Makes a new list of extensions from the one in an architecture string. */
type Edit = (components: readonly string[]) => string[];

function nameOf(component: string): string {
  return splitExtensions(component).components[0].name;
}

/** Compilers want the letters in this order, and the long names after them. */
function rank(component: string): number {
  const name = nameOf(component);
  return name.length === 1 ? 'iegmafdqcbvh'.indexOf(name) : 100 + 'zsx'.indexOf(name[0]);
}

function spelledOut(components: readonly string[]): string[] {
  const general = ['i', 'm', 'a', 'f', 'd', 'zicsr', 'zifencei'];
  return [...new Set(components.flatMap((one) => (nameOf(one) === 'g' ? general : one)))];
}

function adding(names: readonly string[]): Edit {
  return (components) => {
    const present = spelledOut(components).map(nameOf);
    return [...components, ...names.filter((name) => !present.includes(name))];
  };
}

/** The attribute of a compiler's output lists what V implies too. */
function removing(name: string): Edit {
  const isRemoved = (other: string): boolean =>
    other === name || (name === 'v' && other.startsWith('zv'));
  return (components) => spelledOut(components).filter((one) => !isRemoved(nameOf(one)));
}

function edited(architecture: string, edit: Edit): string {
  const [base] = /^rv\d+/.exec(architecture) ?? [''];
  const { components, rest } = splitExtensions(architecture.slice(base.length));
  if (base === '' || rest !== '') return architecture;
  const texts = edit(components.map(({ text }) => text));
  return base + texts.sort((left, right) => rank(left) - rank(right)).join('_');
}

/** What the compiler builds for, unless a test says otherwise. */
async function defaultArchitecture(target: Target): Promise<string> {
  const { outputs } = await target.build({ action: 'compile', code: 'int yes;' });
  const assembly = outputs[outputName('probe', 'compile')] ?? '';
  const [, architecture] = /\.attribute\s+(?:arch|5),\s*"(\w+)"/.exec(assembly) ?? [];
  if (architecture) return architecture;
  throw new Undecidable(`${target.toolchain.name} does not name its architecture`);
}

/** Edits each `-march` of a test's flags, or else adds one if the default does not suit. */
function changingFlags(target: Target, edit: Edit, name: string, isWanted: boolean): Command {
  return async ([flags]) => {
    if (!target.matches('riscv*')) return flags;
    if (flags.includes('-march=')) {
      return flags.replace(/(?<=-march=)\w+/g, (architecture) => edited(architecture, edit));
    }
    if ((await target.accepts(predefines(`__riscv_${name}`))) === isWanted) return flags;
    return `${flags} -march=${edited(await defaultArchitecture(target), edit)}`;
  };
}

async function machineRuns(target: Target, added: string, code: string): Promise<boolean> {
  if (!target.matches('riscv*')) return false;
  const architecture = edited(await defaultArchitecture(target), adding(added.split(' ')));
  const statement = `asm volatile ("${code}" : "=&r" (result) : : "ft0");`;
  const trial = `long trial (void) { long result; ${statement} return result; }`;
  return target.accepts(runs(trial, 'trial () == 1', `-march=${architecture}`));
}

export function riscvCommands(target: Target): Commands {
  const commands: Record<string, Command> = {};
  for (const name of extensions) {
    const feature = `riscv_${name}`;
    commands[`check_effective_target_${feature}`] = () =>
      target.accepts(predefines(`__riscv_${name}`));
    commands[`add_options_for_${feature}`] = changingFlags(target, adding([name]), name, true);
    commands[`remove_options_for_${feature}`] = changingFlags(target, removing(name), name, false);
  }
  for (const [keyword, [added, code]] of Object.entries(trials)) {
    commands[`check_effective_target_${keyword}`] = () => machineRuns(target, added, code);
  }
  return commands;
}
