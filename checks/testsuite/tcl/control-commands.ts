import { TclError, Undecidable } from './errors.js';
import {
  type Commands,
  ensemble,
  type Interpreter,
  Jump,
  procedure,
  takeSwitches,
  taking,
} from './interpreter.js';
import { Pattern } from './regexp.js';
import { Reader } from './syntax.js';
import { formatList, matchesGlob, parseList, toNumber } from './values.js';

const any = Infinity;

async function ifCommand([condition, ...rest]: string[], tcl: Interpreter): Promise<string> {
  const [body, keyword, ...others] = rest[0] === 'then' ? rest.slice(1) : rest;
  if (body === undefined) throw new TclError('wrong # args: no script following "if"');
  if (await tcl.holds(condition)) return tcl.evaluate(body);
  if (keyword === 'elseif') return ifCommand(others, tcl);
  return tcl.evaluate((keyword === 'else' ? others.at(0) : keyword) ?? '');
}

/** Runs a loop's body once, and tells whether the loop goes on. */
async function iterate(body: string, tcl: Interpreter): Promise<boolean> {
  try {
    // As a command, so that even an empty loop counts toward the interpreter's limit.
    await tcl.call('eval', body);
    return true;
  } catch (error) {
    if (!(error instanceof Jump) || error.kind === 'return') throw error;
    return error.kind === 'continue';
  }
}

async function forCommand(
  [start, condition, step, body]: string[],
  tcl: Interpreter,
): Promise<void> {
  await tcl.evaluate(start);
  while ((await tcl.holds(condition)) && (await iterate(body, tcl))) await tcl.evaluate(step);
}

async function foreachCommand(words: string[], tcl: Interpreter): Promise<void> {
  if (words.length > 3) throw new Undecidable('gnit does not implement foreach over several lists');
  const [names, values] = words.slice(0, 2).map(parseList);
  if (names.length === 0) throw new TclError('foreach varlist is empty');
  for (let start = 0; start < values.length; start += names.length) {
    names.forEach((name, index) => tcl.set(name, values.at(start + index) ?? ''));
    if (!(await iterate(words[2], tcl))) return;
  }
}

function switchCommand(words: string[], tcl: Interpreter): Promise<string> | undefined {
  const switches = takeSwitches(words, ['-exact', '-glob', '-regexp']);
  const [value, ...rest] = words;
  const arms = rest.length === 1 ? parseList(rest[0]) : rest;
  const matches = (pattern: string): boolean => {
    if (switches.has('-regexp')) return new Pattern(pattern).test(value);
    return switches.has('-glob') ? matchesGlob(pattern, value) : pattern === value;
  };
  const chosen = arms.findIndex(
    (arm, index) => index % 2 === 0 && (arm === 'default' || matches(arm)),
  );
  if (chosen === -1) return undefined;
  // A body of `-` falls through to the next one.
  return tcl.evaluate(
    arms.find((arm, index) => index > chosen && index % 2 === 1 && arm !== '-') ?? '',
  );
}

async function catchCommand([script, name]: string[], tcl: Interpreter): Promise<number> {
  let code = 0;
  let result: string;
  try {
    result = await tcl.evaluate(script);
  } catch (error) {
    if (error instanceof TclError) [code, result] = [1, error.message];
    else if (!(error instanceof Jump)) throw error;
    else [code, result] = [{ return: 2, break: 3, continue: 4 }[error.kind], error.value];
  }
  if (name !== undefined) tcl.set(name, result);
  return code;
}

function takeLevel(words: string[]): string {
  return /^#?\d+$/.test(words[0]) ? words.splice(0, 1)[0] : '1';
}

function raise(error: Error): never {
  throw error;
}

export const controlCommands: Commands = {
  if: taking(2, any, ifCommand),
  for: taking(4, 4, forCommand),
  while: taking(2, 2, ([condition, body], tcl) => forCommand(['', condition, '', body], tcl)),
  foreach: taking(3, any, foreachCommand),
  switch: taking(2, any, switchCommand),
  catch: taking(1, 2, catchCommand),
  error: ([message]) => raise(new TclError(message)),
  break: () => raise(new Jump('break')),
  continue: () => raise(new Jump('continue')),
  return: (words) =>
    raise(
      words.length > 1
        ? new Undecidable('gnit does not implement return -code')
        : new Jump('return', words[0]),
    ),
  proc: taking(3, 3, ([name, parameters, body], tcl) =>
    tcl.define(name, procedure(name, parameters, body)),
  ),
  eval: (words, tcl) => tcl.evaluate(words.join(' ')),
  expr: (words, tcl) => tcl.expression(words.join(' ')),
  subst: taking(1, any, (words, tcl) => {
    takeSwitches(words, []);
    return tcl.substitute(new Reader(words[0] ?? '').parts(/$/y));
  }),
  uplevel: (words, tcl) => tcl.atLevel(takeLevel(words), () => tcl.evaluate(words.join(' '))),
};

export const variableCommands: Commands = {
  set: taking(1, 2, ([name, value], tcl) =>
    value === undefined ? tcl.get(name) : tcl.set(name, value),
  ),
  unset: (names, tcl) => names.forEach((name) => tcl.set(name, undefined)),
  append: taking(1, any, ([name, ...values], tcl) =>
    tcl.set(name, (tcl.lookUp(name) ?? '') + values.join('')),
  ),
  lappend: taking(1, any, ([name, ...values], tcl) =>
    tcl.set(name, formatList([...parseList(tcl.lookUp(name) ?? ''), ...values])),
  ),
  incr: taking(1, 2, ([name, step = '1'], tcl) =>
    tcl.set(name, String(toNumber(tcl.lookUp(name) ?? '0') + toNumber(step))),
  ),
  global: (names, tcl) => names.forEach((name) => tcl.link('#0', name, name)),
  upvar: taking(2, any, (words, tcl) => {
    const level = takeLevel(words);
    for (let index = 0; index + 1 < words.length; index += 2)
      tcl.link(level, words[index], words[index + 1]);
  }),
  info: ensemble('info', {
    exists: taking(1, 1, ([name], tcl) => tcl.lookUp(name) !== undefined),
    procs: taking(1, 1, ([name], tcl) => (tcl.find(name) ? name : '')),
  }),
};
