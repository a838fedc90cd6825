import { TclError, Undecidable } from './errors.js';

/** Literal text, `$variable(index)` or `[script]`. */
export type Part =
  | string
  | { readonly variable: string; readonly index?: readonly Part[] }
  | { readonly script: Script };

export interface Word {
  readonly parts: readonly Part[];
  /** `{*}word`: the value is a list of words. */
  readonly expands?: boolean;
}

export type Script = readonly (readonly Word[])[];

const maximumNesting = 200;
const controlEscapes = new Map(
  Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }),
);

/** A cursor over Tcl text. The rules are the twelve of Tcl(n). */
export class Reader {
  position = 0;
  private nesting = 0;

  constructor(readonly text: string) {}

  /** Empty at the end. */
  get next(): string {
    return this.text.charAt(this.position);
  }

  /** Consumes and returns what a sticky pattern matches here. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }

  /** script: commands, apart by line ends and semicolons, up to the end or a `]`. */
  script(inBrackets = false): Script {
    const commands: Word[][] = [];
    for (;;) {
      this.take(/(?:[\s;]|\\\n)*/y);
      if (this.take(/#(?:\\[^]|[^\n\\])*/y) !== undefined) continue;
      if (this.next === '' && inBrackets) throw new TclError('missing close-bracket');
      if (this.next === '' || (inBrackets && this.take(/\]/y))) return commands;
      commands.push(this.command(inBrackets));
    }
  }

  private command(inBrackets: boolean): Word[] {
    const words: Word[] = [];
    const endsCommand = inBrackets ? /[\n;\]]|$/y : /[\n;]|$/y;
    const endsWord = inBrackets ? /[ \t\r\f\v\n;\]]|\\\n|$/y : /[ \t\r\f\v\n;]|\\\n|$/y;
    while (!this.sees(endsCommand)) {
      const expands = this.take(/\{\*\}(?=[^\s;\]])/y) !== undefined;
      const opener = this.next;
      words.push({ parts: this.delimited() ?? this.parts(endsWord), expands });
      if (!this.sees(endsWord)) {
        throw new TclError(`extra characters after close-${opener === '{' ? 'brace' : 'quote'}`);
      }
      this.take(/(?:[ \t\r\f\v]|\\\n)*/y);
    }
    return words;
  }

  /** A word in braces or quotes, if one starts here. */
  delimited(): Part[] | undefined {
    if (this.next === '{') return [this.braced().replace(/\\\n[ \t]*|\\[^]/g, joinLines)];
    if (!this.take(/"/y)) return undefined;
    const parts = this.parts(/"|$/y);
    if (!this.take(/"/y)) throw new TclError('missing "');
    return parts;
  }

  /** The text between matching braces, untouched. */
  braced(): string {
    const start = this.position + 1;
    const marks = /\\[^]|[{}]/g;
    marks.lastIndex = start;
    for (let depth = 1; depth > 0;) {
      const mark = marks.exec(this.text)?.[0];
      if (mark === undefined) throw new TclError('missing close-brace');
      if (mark.length === 1) depth += mark === '{' ? 1 : -1;
    }
    this.position = marks.lastIndex;
    return this.text.slice(start, this.position - 1);
  }

  /** Text with its three kinds of substitution, up to `end`. */
  parts(end: RegExp): Part[] {
    const parts: Part[] = [];
    while (!this.sees(end)) {
      const part = this.substitution() ?? this.take(/[\w.-]+|[^]/y) ?? '';
      const last = parts.at(-1);
      if (typeof part === 'string' && typeof last === 'string')
        parts[parts.length - 1] = last + part;
      else parts.push(part);
    }
    return parts;
  }

  /** A backslash, variable or command substitution, if one starts here. */
  substitution(): Part | undefined {
    if (this.next === '\\') return this.backslash();
    if (this.take(/\[/y)) return { script: this.nested(() => this.script(true)) };
    const name = this.take(/\$(?:\{[^}]*\}|(?:\w|::)+)/y);
    if (name === undefined) return undefined;
    if (name[1] === '{') return { variable: name.slice(2, -1) };
    if (!this.take(/\(/y)) return { variable: name.slice(1) };
    const index = this.nested(() => this.parts(/\)|$/y));
    if (!this.take(/\)/y)) throw new TclError('missing )');
    return { variable: name.slice(1), index };
  }

  backslash(): string {
    const escape =
      this.take(/\\(?:x\p{AHex}{1,2}|u\p{AHex}{1,4}|[0-7]{1,3}|\n[ \t]*|[^]|$)/uy) ?? '';
    const body = escape.slice(1);
    if (/^[xu]./.test(body)) return String.fromCharCode(parseInt(body.slice(1), 16));
    if (/^[0-7]/.test(body)) return String.fromCharCode(parseInt(body, 8) & 0xff);
    if (body.startsWith('\n')) return ' ';
    return controlEscapes.get(body) ?? (body || '\\');
  }

  nested<T>(read: () => T): T {
    if (++this.nesting > maximumNesting) {
      throw new Undecidable(`Tcl text is nested more than ${maximumNesting} deep`);
    }
    const result = read();
    this.nesting--;
    return result;
  }

  private sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    return pattern.test(this.text);
  }
}

/** The one substitution that happens even in braces. */
function joinLines(escape: string): string {
  return escape[1] === '\n' ? ' ' : escape;
}

export function parseScript(text: string): Script {
  return new Reader(text).script();
}
