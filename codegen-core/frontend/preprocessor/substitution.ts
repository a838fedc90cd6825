import { limits } from '../limits.js';
import type { Session } from '../session.js';
import { lexSingle } from './lexer.js';
import type { Macro } from './macro.js';
import { makeToken, type Token } from './token.js';

/** One use of a macro, turned into the tokens to rescan (C17 6.10.3.1 to 6.10.3.3). */
export class Substitution {
  private readonly expandedArguments: (readonly Token[] | undefined)[] = [];

  constructor(
    private readonly session: Session,
    private readonly macro: Macro,
    private readonly use: Token,
    /** One short if the variable arguments were left out, comma and all. */
    private readonly actuals: readonly (readonly Token[])[],
    private readonly expand: (tokens: readonly Token[]) => readonly Token[],
  ) {}

  replace(body: readonly Token[] = this.macro.body): Token[] {
    const output: Token[] = [];
    /** Where in `output` the left operand of a `##` starts. At the very end, it is empty. */
    let operandStart = 0;
    for (let index = 0; index < body.length;) {
      const isPasted = body[index].kind === '##';
      if (!isPasted) operandStart = output.length;
      while (index < body.length - 1 && body[index].kind === '##') index++;
      const first = body[index];
      const end = this.operandEnd(body, index);
      if (!isPasted && end === index + 1 && this.parameterIndex(first) < 0) {
        output.push(first.copy(this.use.at, first.hasSpaceBefore));
      } else {
        const operand = this.operand(body, index, end, isPasted || body.at(end)?.kind === '##');
        if (!isPasted || output.length === operandStart) append(output, operand, first);
        else if (this.isOptionalComma(output, first)) this.keepOrDropComma(output, operand);
        else this.paste(output, operand);
      }
      index = end;
    }
    return output;
  }

  private parameterIndex({ name }: Token): number {
    return name && this.macro.parameters ? this.macro.parameters.indexOf(name) : -1;
  }

  /** An operand is a token, `__VA_OPT__(...)`, or either after `#`. */
  private operandEnd(body: readonly Token[], start: number): number {
    const isStringized = body[start].kind === '#' && this.macro.parameters !== undefined;
    const index = isStringized ? start + 1 : start;
    if (!this.macro.isVariadic || body[index].text !== '__VA_OPT__') return index + 1;
    for (let end = index + 1, depth = 0; end < body.length; end++) {
      if (body[end].kind === '(') depth++;
      else if (depth === 0) break;
      else if (body[end].kind === ')' && --depth === 0) return end + 1;
    }
    return this.session.reporter.fatal(this.macro.at, 'unterminated __VA_OPT__');
  }

  private operand(
    body: readonly Token[],
    start: number,
    end: number,
    isRaw: boolean,
  ): readonly Token[] {
    const first = body[start];
    if (end > start + 1) {
      if (first.kind === '#') return [this.stringize(this.operand(body, start + 1, end, true))];
      const hasExtras = this.expandedArgument(this.macro.parameters!.length - 1).length > 0;
      return hasExtras ? this.replace(body.slice(start + 2, end - 1)) : [];
    }
    const index = this.parameterIndex(first);
    if (index < 0) return [first.copy(this.use.at, first.hasSpaceBefore)];
    return isRaw ? (this.actuals.at(index) ?? []) : this.expandedArgument(index);
  }

  private expandedArgument(index: number): readonly Token[] {
    return (this.expandedArguments[index] ??= this.expand(this.actuals.at(index) ?? []));
  }

  /** GNU's `, ## __VA_ARGS__`. */
  private isOptionalComma(output: readonly Token[], operand: Token): boolean {
    const { isVariadic, parameters } = this.macro;
    return isVariadic && output.at(-1)?.kind === ',' && operand.name === parameters?.at(-1);
  }

  private keepOrDropComma(output: Token[], extras: readonly Token[]): void {
    const count = this.macro.parameters!.length;
    const isLeftOut = count === 1 ? extras.length === 0 : this.actuals.length < count;
    if (isLeftOut) output.pop();
    for (const token of extras) output.push(token);
  }

  private paste(output: Token[], right: readonly Token[]): void {
    if (right.length === 0) return;
    const left = output[output.length - 1];
    const joined = lexSingle(this.session, this.checked(left.text + right[0].text), this.use.at);
    if (joined) {
      output[output.length - 1] = joined.copy(this.use.at, left.hasSpaceBefore);
    } else {
      const pair = `"${left.text}" and "${right[0].text}"`;
      const message = `pasting ${pair} does not give a valid preprocessing token`;
      this.session.reporter.error(this.use.at, message);
    }
    for (let index = joined ? 1 : 0; index < right.length; index++) output.push(right[index]);
  }

  private stringize(tokens: readonly Token[]): Token {
    const parts = tokens.map(({ kind, text, hasSpaceBefore }, index) => {
      const isQuoted = kind === 'string' || kind === 'character';
      const escaped = isQuoted ? text.replace(/["\\]/g, '\\$&') : text;
      return index > 0 && hasSpaceBefore ? ` ${escaped}` : escaped;
    });
    return makeToken('string', this.checked(`"${parts.join('')}"`), this.use.at);
  }

  private checked(spelling: string): string {
    if (spelling.length <= limits.tokenLength) return spelling;
    const message = `macro expansion makes a token longer than ${limits.tokenLength} characters`;
    return this.session.reporter.fatal(this.use.at, message);
  }
}

/** The first token takes the spacing of the parameter that it replaces. */
function append(output: Token[], tokens: readonly Token[], replaced: Token): void {
  if (tokens.length === 0) return;
  output.push(tokens[0].copy(tokens[0].at, replaced.hasSpaceBefore));
  for (let index = 1; index < tokens.length; index++) output.push(tokens[index]);
}
