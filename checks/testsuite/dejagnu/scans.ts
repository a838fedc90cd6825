import { posix } from 'node:path';
import { demangle } from '../../assembly/demangle.js';
import { outputName } from '../../toolchain/job.js';
import { Undecidable } from '../tcl/errors.js';
import { type Command, type Commands, taking } from '../tcl/interpreter.js';
import { Pattern } from '../tcl/regexp.js';
import { matchesGlob, toBoolean, toNumber } from '../tcl/values.js';
import { checkFile, type FinalContext, outputText, printablePattern } from './finals.js';

const dumpLetters = { tree: 't', rtl: 'r', ipa: 'i', lang: 'l' };
const linkTimeSection =
  /^\s*\.section\s+"?\.gnu\.lto_.*\n(?:(?!\s*\.(?:section|text|data|bss)).*\n)*/gm;

function presence(pattern: string, isWanted: boolean): (text: string) => boolean {
  return (text) => new Pattern(pattern).test(text) === isWanted;
}

function count(
  { recorder }: FinalContext,
  pattern: string,
  text: string,
  countsGroups: boolean,
): number {
  const matches = new Pattern(pattern).all(text);
  const found = countsGroups ? matches.flat().length : matches.length;
  recorder.log(`${recorder.name}: ${printablePattern(pattern)} found ${found} times`);
  return found;
}

/** `NAME pattern [selector]` and `NAME-not pattern [selector]` on one text. */
function scanPair(context: FinalContext, name: string, text: string | undefined): Commands {
  const scan = (title: string, isWanted: boolean): Command =>
    taking(1, 2, ([pattern, selector]) =>
      checkFile(context, {
        title: `${title} ${printablePattern(pattern)}`,
        selector,
        text,
        passes: presence(pattern, isWanted),
      }),
    );
  return { [name]: scan(name, true), [`${name}-not`]: scan(`${name}-not`, false) };
}

async function demangled(text: string): Promise<string> {
  const mangled = /\b_Z\w+/g;
  const names = [...new Set(text.match(mangled))];
  const readable = await demangle(names);
  if (names.length > 0 && readable.size === 0) throw new Undecidable('it needs c++filt');
  return text.replace(mangled, (name) => readable.get(name) ?? name);
}

function assemblyScans(context: FinalContext): Commands {
  const { file, harness } = context.test;
  const raw = outputText(context, outputName(file, 'compile'));
  // Link-time bytecode is random text, which any short pattern may match.
  const text = raw?.includes('.gnu.lto_') ? raw.replace(linkTimeSection, '') : raw;
  const hidden = (name: string, isWanted: boolean): Command =>
    taking(1, 2, ([symbol, selector]) => {
      const pattern = `hidden[ \t_]*${symbol}`;
      return checkFile(context, {
        title: `${name} ${printablePattern(pattern)}`,
        selector,
        text,
        passes: presence(pattern, isWanted),
      });
    });
  const readably =
    (name: string): Command =>
    async (words, tcl) =>
      scanPair(context, 'scan-assembler-dem', text && (await demangled(text)))[name](words, tcl);
  return {
    'scan-assembler-dem': readably('scan-assembler-dem'),
    'scan-assembler-dem-not': readably('scan-assembler-dem-not'),
    ...scanPair(context, 'scan-assembler', text),
    ...scanPair(context, 'scan-raw-assembler', raw),
    'scan-hidden': hidden('scan-hidden', true),
    'scan-not-hidden': hidden('scan-not-hidden', false),
    'scan-assembler-times': taking(2, 3, ([pattern, times, selector]) =>
      checkFile(context, {
        title: `scan-assembler-times ${printablePattern(pattern)} ${times}`,
        selector,
        text,
        passes: (text) =>
          count(context, pattern, text, harness.dialect.countsGroups) === toNumber(times),
      }),
    ),
    'scan-assembler-bound': taking(3, 4, async ([pattern, order, bound, selector], tcl) => {
      const holds = toBoolean(
        await tcl.expression(`${count(context, pattern, text ?? '', false)} ${order} ${bound}`),
      );
      const title = `scan-assembler-bound ${printablePattern(pattern)} ${order} ${bound}`;
      return checkFile(context, { title, selector, text, passes: () => holds });
    }),
  };
}

function dumpText(context: FinalContext, letter: string, suffix: string): string | undefined {
  const { file, harness } = context.test;
  const pattern = `${posix.basename(file)}.[0-9][0-9][0-9]${letter}.${suffix}`;
  const names = Object.keys(context.result.outputs).filter((name) => matchesGlob(pattern, name));
  if (names.length === 0 && harness.target.toolchain.name === 'embedded') {
    throw new Undecidable(`the embedded backend has no ${suffix} dump`);
  }
  return names.length === 1 ? outputText(context, names[0]) : undefined;
}

function dumpScans(context: FinalContext, kind: string, letter: string): Commands {
  const name = `scan-${kind}-dump`;
  const scan = (
    variant: string,
    [pattern, suffix, selector]: string[],
    passes: (text: string) => boolean,
    times = '',
  ): Promise<void> => {
    const title = `${name}${variant} ${suffix} "${printablePattern(pattern)}"${times}`;
    return checkFile(context, { title, selector, text: dumpText(context, letter, suffix), passes });
  };
  return {
    [name]: taking(2, 3, (words) => scan('', words, presence(words[0], true))),
    [`${name}-not`]: taking(2, 3, (words) => scan('-not', words, presence(words[0], false))),
    [`${name}-times`]: taking(3, 4, ([pattern, times, ...rest]) =>
      scan(
        '-times',
        [pattern, ...rest],
        (text) => count(context, pattern, text, true) === toNumber(times),
        ` ${times}`,
      ),
    ),
  };
}

function fileScans(context: FinalContext): Commands {
  const { test, outputFile } = context;
  const named = (name: string): Command =>
    taking(2, 3, ([file, ...words], tcl) =>
      scanPair(context, 'scan-file', outputText(context, file))[name](words, tcl),
    );
  const exists = (name: string, isWanted: boolean): Command =>
    taking(0, 1, ([selector]) => {
      const passes = (): boolean =>
        (outputText(context, posix.basename(outputFile)) !== undefined) === isWanted;
      return checkFile(context, { title: `${name} ${outputFile}`, selector, text: '', passes });
    });
  return {
    ...scanPair(
      context,
      'scan-stack-usage',
      outputText(context, `${posix.parse(test.file).name}.su`),
    ),
    'scan-file': named('scan-file'),
    'scan-file-not': named('scan-file-not'),
    'output-exists': exists('output-exists', true),
    'output-exists-not': exists('output-exists-not', false),
  };
}

/** The commands that look for a pattern in what the compiler left. */
export function scanCommands(context: FinalContext): Commands {
  const dumps = Object.entries(dumpLetters).flatMap(([kind, letter]) =>
    Object.entries(dumpScans(context, kind, letter)),
  );
  return { ...assemblyScans(context), ...fileScans(context), ...Object.fromEntries(dumps) };
}
