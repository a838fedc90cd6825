import { limits } from '../limits.js';
import type { Session } from '../session.js';
import type { Macro } from './macro.js';
import { Substitution } from './substitution.js';
import { makeToken, type Token, TokenFlag } from './token.js';

/** Tokens to read before going back to the file. */
interface Frame {
  readonly tokens: readonly Token[];
  index: number;
  /** The macro that they replace, active until the frame is left. */
  readonly macro: Macro | undefined;
  /** Reading past the last token gives `end`, not what lies beneath. */
  readonly isClosed: boolean;
}

const end = makeToken('end', '', 0);

/** Macro replacement (C17 6.10.3), as a filter over a stream of tokens. */
export class Expander {
  private readonly frames: Frame[] = [];
  private depth = 0;
  private produced = 0;

  constructor(
    private readonly session: Session,
    private readonly readFromFile: () => Token,
  ) {}

  next(): Token {
    let owesSpace = false;
    for (;;) {
      let token = this.nextUnexpanded();
      if (owesSpace && token.kind !== 'end') token = token.copy(token.at, true);
      const macro = token.name?.macro;
      if (macro === undefined || token.flags & TokenFlag.painted) return token;
      if (macro.compute) return macro.compute(token).copy(token.at, token.hasSpaceBefore);
      const actuals = macro.parameters ? this.collectArguments(token, macro) : [];
      if (actuals === undefined) return token;
      const tokens = this.substitute(macro, token, actuals);
      owesSpace = tokens.length === 0 && token.hasSpaceBefore;
      if (tokens.length === 0) continue;
      tokens[0] = tokens[0].copy(tokens[0].at, token.hasSpaceBefore);
      macro.isActive = true;
      this.frames.push({ tokens, index: 0, macro, isClosed: false });
    }
  }

  nextUnexpanded(): Token {
    const { frames } = this;
    while (frames.length > 0) {
      const frame = frames[frames.length - 1];
      if (frame.index < frame.tokens.length) return paintIfActive(frame.tokens[frame.index++]);
      if (frame.isClosed) return end;
      if (frame.macro) frame.macro.isActive = false;
      frames.pop();
    }
    return this.readFromFile();
  }

  /** Lets `read` pull from these tokens as if they were all that is left of the file. */
  within<Result>(tokens: readonly Token[], read: () => Result): Result {
    if (++this.depth > limits.nesting) {
      this.session.reporter.fatal(tokens[0].at, `macros nest more than ${limits.nesting} deep`);
    }
    const height = this.frames.push({ tokens, index: 0, macro: undefined, isClosed: true }) - 1;
    const result = read();
    for (const { macro } of this.frames.splice(height)) if (macro) macro.isActive = false;
    this.depth--;
    return result;
  }

  readonly expandAll = (tokens: readonly Token[]): readonly Token[] => {
    if (!tokens.some((token) => token.name?.macro)) return tokens;
    return this.within(tokens, () => {
      const output: Token[] = [];
      for (let token = this.next(); token.kind !== 'end'; token = this.next()) output.push(token);
      return output;
    });
  };

  private substitute(macro: Macro, use: Token, actuals: readonly Token[][]): Token[] {
    const tokens = new Substitution(this.session, macro, use, actuals, this.expandAll).replace();
    this.produced += tokens.length + 1;
    if (this.produced > limits.expandedTokens) {
      const message = `macro expansion produces more than ${limits.expandedTokens} tokens`;
      this.session.reporter.fatal(use.at, message);
    }
    return tokens;
  }

  /** Nothing if the name is not followed by a well-formed argument list. */
  private collectArguments(use: Token, macro: Macro): Token[][] | undefined {
    const opening = this.nextUnexpanded();
    if (opening.kind !== '(') {
      if (opening.kind === 'end') return undefined;
      this.frames.push({ tokens: [opening], index: 0, macro: undefined, isClosed: false });
      return undefined;
    }
    const maximum = macro.isVariadic ? macro.parameters!.length : Infinity;
    const actuals: Token[][] = [[]];
    for (let depth = 0; ;) {
      const token = this.nextUnexpanded();
      if (token.kind === 'end') {
        const message = `unterminated argument list invoking macro "${use.text}"`;
        this.session.reporter.error(use.at, message);
        return undefined;
      }
      if (token.kind === '(') depth++;
      else if (token.kind === ')' && depth-- === 0) break;
      if (token.kind === ',' && depth === 0 && actuals.length < maximum) actuals.push([]);
      else actuals[actuals.length - 1].push(token);
    }
    return this.hasRightCount(use, macro, actuals) ? actuals : undefined;
  }

  private hasRightCount(use: Token, macro: Macro, actuals: readonly Token[][]): boolean {
    const wanted = macro.parameters!.length;
    const given = wanted === 0 && actuals.length === 1 && !actuals[0].length ? 0 : actuals.length;
    if (given === wanted || (macro.isVariadic && given === wanted - 1)) return true;
    const problem =
      given < wanted
        ? `requires ${wanted} arguments, but only ${given} given`
        : `passed ${given} arguments, but takes just ${wanted}`;
    this.session.reporter.error(use.at, `macro "${use.text}" ${problem}`);
    return false;
  }
}

function paintIfActive(token: Token): Token {
  if (!token.name?.macro?.isActive) return token;
  const painted = token.copy(token.at, token.hasSpaceBefore);
  painted.flags |= TokenFlag.painted;
  return painted;
}
