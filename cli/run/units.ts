import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../../checks/errors.js';
import { decodeText } from '../../checks/text/decode.js';
import { isSimulated } from '../../checks/toolchain/runner.js';
import { parseFlags, takesNextWord } from '../../codegen-core/driver/flags.js';
import type { AssemblyUnit } from '../../codegen-core/simulator/simulation.js';

/** Every program is linked statically, with the whole C library. */
const linkerFlag = /^-(?:l[mc]|latomic|static|(?:no-)?pie)$/;

function checkFile(file: string): void {
  const status = statSync(file, { throwIfNoEntry: false });
  if (!status) throw new InputError(`${file}: no such file (the program's arguments go after --)`);
  if (status.isDirectory()) throw new InputError(`${file} is a folder`);
  if (!/\.[cis]$/.test(file))
    throw new InputError(`${file} is neither C (.c, .i) nor assembly (.s)`);
}

/** As with gcc, `-march=` holds for assembly that does not name an architecture itself. */
function readAssembly(file: string, flags: readonly string[]): string {
  const architecture = flags
    .findLast((flag) => flag.startsWith('-march='))
    ?.slice('-march='.length);
  const prefix = architecture === undefined ? '' : `.option arch, ${architecture};`;
  return prefix + decodeText(readFileSync(file));
}

async function compileFile(file: string, flags: readonly string[]): Promise<string> {
  const { compileAloud } = await import('../compile.js');
  const { triple } = parseFlags(flags).options;
  if (triple !== undefined && !isSimulated(triple)) {
    throw new InputError(`the simulator runs RV64 code, not code for ${triple}`);
  }
  // Line tables change no instruction, and give a sanitizer's report its places.
  const { status, output } = compileAloud(file, ['-g', ...flags]);
  if (status !== 'ok') throw new InputError(`${file} did not compile`);
  return output;
}

/** The assembly of the files among the words, built with the flags among them. */
export async function buildUnits(words: readonly string[]): Promise<AssemblyUnit[]> {
  const isFlag = (word: string, index: number): boolean =>
    word.startsWith('-') || (index > 0 && takesNextWord(words[index - 1]));
  const files = words.filter((word, index) => !isFlag(word, index));
  const flags = words.filter((word, index) => isFlag(word, index) && !linkerFlag.test(word));
  if (files.length === 0) throw new InputError('no input files');
  files.forEach(checkFile);
  const unused = flags.find(
    (flag) => !/^-(?:march=|mabi=lp64d$|[Og]|fsanitize=address$)/.test(flag),
  );
  if (unused && files.every((file) => file.endsWith('.s'))) {
    throw new InputError(`'${unused}' is no option of run, and there is no C file to take it`);
  }
  const units: AssemblyUnit[] = [];
  for (const file of files) {
    if (file.endsWith('.s')) units.push({ name: file, text: readAssembly(file, flags) });
    else units.push({ name: file.replace(/.$/, 's'), text: await compileFile(file, flags) });
  }
  return units;
}
