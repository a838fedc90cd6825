import { TclError, Undecidable } from './errors.js';
import { evaluateExpression } from './expression.js';
import { parseScript, type Part, type Script, type Word } from './syntax.js';
import { formatList, parseList, toBoolean } from './values.js';

/** A truth value or a number stands for its Tcl spelling, and nothing for the empty string. */
type Result = string | number | boolean | void;
export type Command = (words: string[], tcl: Interpreter) => Result | Promise<Result>;
export type Commands = Readonly<Record<string, Command>>;

/** `global` and `upvar` give one variable several names. An array's elements are `name(key)`. */
interface Variable {
  value?: string;
  readonly elements: Map<string, string>;
}
type Frame = Map<string, Variable>;

/** `return`, `break` and `continue` on their way out. */
export class Jump extends Error {
  constructor(
    readonly kind: 'return' | 'break' | 'continue',
    readonly value = '',
  ) {
    super(`invoked "${kind}" out of place`);
  }
}

const limits = { commands: 1_000_000, calls: 200, characters: 16 * 1024 * 1024 };

function bounded(value: string): string {
  if (value.length <= limits.characters) return value;
  throw new Undecidable(`a Tcl value is longer than ${limits.characters} characters`);
}

function splitName(name: string): [base: string, key?: string] {
  const element = /^([^(]*)\(([^]*)\)$/.exec(name);
  return element ? [element[1], element[2]] : [name];
}

/**
 * As much of Tcl as tests and their drivers use. A script reaches the world only through the
 * commands that it is given, and none of those writes a file or starts a program of its choice.
 */
export class Interpreter {
  private frames: Frame[] = [new Map<string, Variable>()];
  private readonly procedures = new Map<string, Command>();
  private commandsRun = 0;
  private calls = 0;

  /** A script cannot redefine `commands`: they stand in for parts of the harness that it loads. */
  constructor(
    private readonly commands: Commands,
    private readonly parent?: Interpreter,
  ) {}

  /** An interpreter with more commands, this one's procedures, and a copy of its globals. */
  fork(commands: Commands): Interpreter {
    const child = new Interpreter(commands, this);
    for (const [name, { value, elements }] of this.frames[0]) {
      child.frames[0].set(name, { value, elements: new Map(elements) });
    }
    return child;
  }

  find(name: string): Command | undefined {
    return this.findCommand(name) ?? this.findProcedure(name);
  }

  private findCommand(name: string): Command | undefined {
    return Object.hasOwn(this.commands, name)
      ? this.commands[name]
      : this.parent?.findCommand(name);
  }

  private findProcedure(name: string): Command | undefined {
    return this.procedures.get(name) ?? this.parent?.findProcedure(name);
  }

  /** Unlike a command, a procedure gives way to a later `proc` of the same name. */
  define(name: string, procedure: Command): void {
    this.procedures.set(name, procedure);
  }

  async call(name: string, ...words: string[]): Promise<string> {
    const command = this.find(name);
    if (!command) throw new Undecidable(`gnit does not implement ${name}`);
    if (++this.commandsRun > limits.commands || this.calls >= limits.calls) {
      throw new Undecidable('a Tcl script does not come to an end');
    }
    this.calls++;
    try {
      const result = await command(words, this);
      return bounded(typeof result === 'boolean' ? String(Number(result)) : String(result ?? ''));
    } finally {
      this.calls--;
    }
  }

  async evaluate(script: string | Script): Promise<string> {
    let result = '';
    for (const command of typeof script === 'string' ? parseScript(script) : script) {
      const [name, ...words] = await this.words(command);
      result = await this.call(name, ...words);
    }
    return result;
  }

  /** Evaluates the body of a procedure or a file, which `return` ends. */
  async evaluateBody(script: string | Script): Promise<string> {
    try {
      return await this.evaluate(script);
    } catch (error) {
      if (!(error instanceof Jump)) throw error;
      if (error.kind !== 'return') throw new TclError(error.message);
      return error.value;
    }
  }

  async words(command: readonly Word[]): Promise<string[]> {
    const words: string[] = [];
    for (const { parts, expands } of command) {
      const value = await this.substitute(parts);
      words.push(...(expands ? parseList(value) : [value]));
    }
    return words;
  }

  async substitute(parts: readonly Part[]): Promise<string> {
    let text = '';
    for (const part of parts) {
      if (typeof part === 'string') text += part;
      else if ('script' in part) text += await this.evaluate(part.script);
      else if (!part.index) text += this.get(part.variable);
      else text += this.get(`${part.variable}(${await this.substitute(part.index)})`);
      bounded(text);
    }
    return text;
  }

  expression(text: string): Promise<string> {
    return evaluateExpression(text, (parts) => this.substitute(parts));
  }

  async holds(condition: string): Promise<boolean> {
    return toBoolean(await this.expression(condition));
  }

  lookUp(name: string): string | undefined {
    const [base, key] = splitName(name);
    const variable = this.variable(base);
    return key === undefined ? variable.value : variable.elements.get(key);
  }

  get(name: string): string {
    const value = this.lookUp(name);
    if (value === undefined) throw new TclError(`can't read "${name}": no such variable`);
    return value;
  }

  /** Undefined unsets. */
  set(name: string, value: string | undefined): string | undefined {
    const [base, key] = splitName(name);
    const variable = this.variable(base);
    if (key === undefined) variable.value = value;
    else if (value === undefined) variable.elements.delete(key);
    else variable.elements.set(key, value);
    return value;
  }

  /** Makes `alias` another name for a variable of the frame at `level`. */
  link(level: string, name: string, alias: string): void {
    const frame = this.frames[this.depthOf(level) - 1];
    this.frames[this.frames.length - 1].set(alias, this.variable(name, frame));
  }

  /** Runs `work` as seen from a caller's frame. */
  atLevel(level: string, work: () => Promise<string>): Promise<string> {
    return this.withFrames(this.frames.slice(0, this.depthOf(level)), work);
  }

  inNewFrame(work: () => Promise<string>): Promise<string> {
    return this.withFrames([...this.frames, new Map<string, Variable>()], work);
  }

  private async withFrames(frames: Frame[], work: () => Promise<string>): Promise<string> {
    const saved = this.frames;
    this.frames = frames;
    try {
      return await work();
    } finally {
      this.frames = saved;
    }
  }

  private depthOf(level: string): number {
    const depth =
      level[0] === '#' ? Number(level.slice(1)) + 1 : this.frames.length - Number(level);
    if (depth >= 1 && depth <= this.frames.length) return depth;
    throw new Undecidable(`a script reaches into DejaGnu's own variables (level ${level})`);
  }

  private variable(name: string, frame = this.frames[this.frames.length - 1]): Variable {
    if (name.startsWith('::')) return this.variable(name.slice(2), this.frames[0]);
    const variable = frame.get(name) ?? { elements: new Map<string, string>() };
    frame.set(name, variable);
    return variable;
  }
}

/** What `proc` defines. The body is parsed on the first call: most are never called. */
export function procedure(name: string, parameterList: string, body: string): Command {
  let script: Script | undefined;
  return (words, tcl) =>
    tcl.inNewFrame(() => {
      const parameters = parseList(parameterList).map(parseList);
      const isVariadic = parameters.at(-1)?.[0] === 'args';
      if (isVariadic) parameters.pop();
      const values = parameters.map(([, fallback], index) => words.at(index) ?? fallback);
      if (
        values.some((value) => value === undefined) ||
        (!isVariadic && words.length > values.length)
      ) {
        throw new TclError(`wrong # args: should be "${name} ${parameterList}"`);
      }
      parameters.forEach(([parameter], index) => tcl.set(parameter, values[index]));
      if (isVariadic) tcl.set('args', formatList(words.slice(values.length)));
      return tcl.evaluateBody((script ??= parseScript(body)));
    });
}

/** Guards a command against a wrong number of words. */
export function taking(least: number, most: number, command: Command): Command {
  return (words, tcl) => {
    if (words.length < least) throw new TclError('too few arguments');
    if (words.length > most) throw new TclError('too many arguments');
    return command(words, tcl);
  };
}

/** A command whose first word chooses among `members`. */
export function ensemble(name: string, members: Commands): Command {
  return ([member, ...words], tcl) => {
    if (Object.hasOwn(members, member)) return members[member](words, tcl);
    throw new Undecidable(`gnit does not implement ${name} ${member}`);
  };
}

/** Takes the leading `-switches` off `words`. */
export function takeSwitches(words: string[], known: readonly string[]): Set<string> {
  const switches = new Set<string>();
  while (words.at(0)?.startsWith('-')) {
    const [word] = words.splice(0, 1);
    if (word === '--') break;
    if (!known.includes(word)) throw new Undecidable(`gnit does not implement the switch ${word}`);
    switches.add(word);
  }
  return switches;
}
