import { limits } from '../limits.js';
import type { Session } from '../session.js';
import { toByteText } from '../source/encoding.js';
import { SourceFile } from '../source/source-file.js';
import type { Position } from '../source/source-map.js';
import { obeyDirective } from './directives.js';
import { operandOf } from './dynamic-macros.js';
import { Expander } from './expander.js';
import { type FoundHeader, Header, type HeaderSearch } from './headers.js';
import { Lexer } from './lexer.js';
import { type Macro, parseMacro } from './macro.js';
import { OpenFile } from './open-file.js';
import { pragma } from './pragmas.js';
import type { PredefinedMacros } from './predefined.js';
import { type Name, type Token, TokenFlag, unquote } from './token.js';

/** Translation phase 4: files go in, and tokens come out with directives obeyed and macros gone. */
export class Preprocessor {
  /** The include stack. */
  readonly files: OpenFile[] = [];
  readonly expander: Expander;
  readonly variadicName: Name;
  /** The stack of `#pragma push_macro`. */
  readonly savedMacros: { readonly name: string; readonly macro: Macro | undefined }[] = [];
  readonly poisoned = new Set<Name>();
  private inclusions = 0;

  constructor(
    readonly session: Session,
    readonly headers: HeaderSearch,
    /** Hears of each file that an `#include` opens, and how deep it lies. */
    private readonly onInclude?: (path: string, depth: number) => void,
  ) {
    this.expander = new Expander(session, () => this.nextFromFile());
    this.variadicName = session.names.intern('__VA_ARGS__');
  }

  get file(): OpenFile {
    return this.files[this.files.length - 1];
  }

  /** Reads this file next, and then goes on with the current one. */
  enter(found: FoundHeader, at?: Position): void {
    const { source, guard, isOnce } = found.header;
    if (isOnce || guard?.macro) return;
    if (this.files.length > limits.includeDepth) {
      this.session.reporter.fatal(at, `#include nested depth exceeds ${limits.includeDepth}`);
    }
    if (++this.inclusions > limits.inclusions) {
      this.session.reporter.fatal(at, `more than ${limits.inclusions} files are included`);
    }
    if (at !== undefined) this.onInclude?.(source.path, this.files.length);
    const base = this.session.sources.add(source, found.isSystem);
    this.files.push(new OpenFile(found, new Lexer(this.session, source.text, base)));
  }

  /** As `enter`, for text that the compiler made up. */
  enterText(name: string, text: string): void {
    const header = new Header(new SourceFile(name, toByteText(text)));
    this.enter({ header, isSystem: false, nextFolder: undefined });
  }

  /** Has each of these macros defined when its name is first met. */
  predefine(macros: PredefinedMacros): void {
    const { names, sources, reporter } = this.session;
    const at = sources.add(new SourceFile('<built-in>', ''), true);
    names.onNewName = (name) => {
      const definition = macros.definitionOf(name.text);
      if (definition === undefined) return;
      const tokens = new Lexer(this.session, definition, at).restOfLine();
      name.macro = parseMacro(at, tokens, this.variadicName, reporter);
    };
  }

  /** All tokens of the entered files. The last is `end`. */
  run(): Token[] {
    const tokens: Token[] = [];
    const pragmaOperator = this.session.names.intern('_Pragma');
    for (;;) {
      const token = this.expander.next();
      const result = token.name === pragmaOperator ? this.pragmaOperator(token) : token;
      if (result && tokens.push(result) > limits.unitTokens) {
        this.session.reporter.fatal(token.at, `the unit has more than ${limits.unitTokens} tokens`);
      }
      if (token.kind === 'end') return tokens;
    }
  }

  /** The operand of a directive that takes a macro's name. */
  macroName(directive: Token, operand: Token | undefined): Name | undefined {
    const { reporter } = this.session;
    if (!operand) {
      reporter.error(directive.at, `no macro name given in #${directive.text} directive`);
    } else if (!operand.name) {
      reporter.error(operand.at, 'macro names must be identifiers');
    } else if (operand.text === 'defined' && !directive.text.includes('if')) {
      reporter.error(operand.at, '"defined" cannot be used as a macro name');
    } else {
      return operand.name;
    }
    return undefined;
  }

  expectEnd(directive: Token, rest: readonly Token[], warningGroup?: string): void {
    if (rest.length === 0) return;
    const message = `extra tokens at end of #${directive.text} directive`;
    this.session.reporter.violation(rest[0].at, message, warningGroup);
  }

  private nextFromFile(): Token {
    for (;;) {
      const { file } = this;
      const token = file.lexer.next();
      if (token.kind === 'end') {
        if (this.leave(file)) continue;
        return token;
      }
      if (file.conditionals.length === 0) file.outerItems++;
      if (token.kind !== '#' || !(token.flags & TokenFlag.startsLine)) {
        if (this.poisoned.size > 0) this.checkPoison(token);
        return token;
      }
      file.lexer.inDirective = true;
      const result = obeyDirective(this);
      file.lexer.inDirective = false;
      if (result) return result;
    }
  }

  /** Returns whether there is a file to go back to. */
  private leave(file: OpenFile): boolean {
    for (const { directive } of file.conditionals.splice(0)) {
      this.session.reporter.error(directive.at, `unterminated #${directive.text}`);
    }
    if (file.outerItems === 1) file.found.header.guard = file.guard;
    return this.files.length > 1 && this.files.pop() !== undefined;
  }

  private checkPoison({ name, at }: Token): void {
    if (!name || !this.poisoned.has(name)) return;
    this.session.reporter.error(at, `attempt to use poisoned "${name.text}"`);
  }

  /** `_Pragma ( string-literal )` */
  private pragmaOperator(operator: Token): Token | undefined {
    const operand = operandOf(this, operator);
    if (operand.length !== 1 || operand[0].kind !== 'string') {
      this.session.reporter.error(operator.at, '_Pragma takes a parenthesized string literal');
      return undefined;
    }
    const lexer = new Lexer(this.session, unquote(operand[0].text), operator.at);
    return pragma(this, operator, lexer.restOfLine());
  }
}
