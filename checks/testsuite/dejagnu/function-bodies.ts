import { outputName } from '../../toolchain/job.js';
import { TclError } from '../tcl/errors.js';
import { Pattern } from '../tcl/regexp.js';
import { parseList } from '../tcl/values.js';
import { type FinalContext, outputText } from './finals.js';
import { flagsMatch, select } from './selectors.js';

interface ExpectedBody {
  readonly name: string;
  readonly selector?: string;
  pattern: string;
}

/** Lines that shape the pattern rather than stand for an instruction. */
const operators = new Map([
  ['(', '(?:'],
  ['|', '|'],
  [')', ')'],
  ['...', '.*'],
]);

function heading(line: string): ExpectedBody {
  const [, name, selector] = /^(\S+):(?:\s+\{(.*)\})?$/.exec(line) ?? [];
  if (name === undefined)
    throw new TclError(`check-function-bodies: "${line}" is no function label`);
  return { name, selector, pattern: '' };
}

function expectedBodies(source: string, prefix: string, terminator: string): ExpectedBody[] {
  const bodies: ExpectedBody[] = [];
  let open: ExpectedBody | undefined;
  for (const line of source.split('\n')) {
    const text = line.slice(prefix.length).trim();
    if (line.startsWith(prefix)) {
      if (!open) open = heading(text);
      else open.pattern += operators.get(text) ?? `${text.startsWith('.L') ? '' : '\t'}${text}\n`;
    } else if (open && line.startsWith(terminator)) {
      bodies.push(open);
      open = undefined;
    }
  }
  if (open) throw new TclError(`check-function-bodies: missing "${terminator}"`);
  if (bodies.length === 0) throw new TclError('check-function-bodies: no matches found');
  return bodies;
}

/** Each function's lines, without directives, labels and comments unless `kept` matches them. */
function actualBodies(assembly: string, kept: string): Map<string, string> {
  const bodies = new Map<string, string>();
  const keeper = kept === '' ? undefined : new Pattern(kept);
  let open: { name: string; body: string } | undefined;
  for (const line of assembly.split('\n')) {
    if (/^[A-Za-z_]\S*:$/.test(line)) {
      open = { name: line.slice(0, -1), body: '' };
    } else if (open && /^\s*\.size/.test(line)) {
      bodies.set(open.name, open.body);
      open = undefined;
    } else if (open && (!/^\s*(?:\.|\/\/|@|$)/.test(line) || keeper?.test(line))) {
      open.body += `${line}\n`;
    }
  }
  return bodies;
}

/** `check-function-bodies prefix terminator [options [selector [kept]]]` */
export async function checkFunctionBodies(
  context: FinalContext,
  [prefix, terminator, options = '', selector, kept = '']: string[],
): Promise<void> {
  const { tcl, recorder, source, test } = context;
  if (!(await flagsMatch(tcl, [parseList(options).join(' ')], []))) return;
  const overall = await select(tcl, selector);
  if (overall === 'N') return;
  const assembly = outputText(context, outputName(test.file, 'compile'));
  const bodies = actualBodies(assembly ?? '', kept);
  for (const expected of expectedBodies(source, prefix, terminator || '*/')) {
    const selection = await select(tcl, expected.selector);
    const name = `${recorder.finalName} check-function-bodies ${expected.name}`;
    if (selection === 'N') continue;
    if (assembly === undefined) {
      recorder.record('UNRESOLVED', name);
      continue;
    }
    const body = bodies.get(expected.name);
    const passes = body !== undefined && new Pattern(`^${expected.pattern}$`).test(body);
    if (!passes) recorder.log(`body: ${expected.pattern}\nagainst: ${body ?? 'no such function'}`);
    recorder.check(passes, name, overall === 'F' || selection === 'F');
  }
}
