import { escapePattern, Pattern, replaceMatches } from '../tcl/regexp.js';
import type { Dialect } from './harness.js';
import type { ExpectedBlock, ExpectedMessage, Plan } from './plan.js';
import type { Recorder } from './recorder.js';

/** Lines that only frame a message, or that tell of the tools rather than of the test. */
const framing = [
  /(?:^|: )[Ii]n (?:(?:static member |lambda )?function|member|method|(?:copy )?constructor|destructor|instantiation|substitution)/,
  /At (?:top level|global scope):/,
  /: {3}(?:(?:recursively )?required |in .constexpr. expansion |in requirements |. skipping \d+ )/,
  /^(?:In file)? +(?:included |inlined )?from /,
  /: error: ld returned |: Assembler messages:|linker input file unused/,
  /^(?:Please submit |Please include |See <.*> for instructions|\d+ (?:errors?|warnings?)\b.*\.$)/,
  /: warning: (?:.*requires executable stack|-f(?:pic|PIC) .*(?:ignored|not supported)|using serial compilation)/,
  /: NOTE: This behaviour is deprecated|[Ww]arning: STABS debugging information is obsolete/,
];

function blockPattern(lines: readonly string[], isFirst: boolean): string {
  const patterns = lines.map((line) => {
    // `$` is left as it is, because the test's name quotes the pattern.
    const literal = escapePattern(line).replaceAll('\\$', '$');
    const pattern = literal.replace(/\\\{re:(.*?):re(?:\\(\?))?\\\}/g, '($1)$2');
    // A quoted source line may go on with a directive; an underline may not go on at all.
    return line === '' || /[~^]$/.test(line) ? `${pattern}\n` : `${pattern}[^\\n\\r]*\n`;
  });
  return isFirst ? `\\s*${patterns.join('').trimStart()}` : patterns.join('');
}

/** The compiler's messages, from which each check takes what it expected. The rest is excess. */
export class Messages {
  constructor(
    private text: string,
    private readonly plan: Plan,
    private readonly recorder: Recorder,
  ) {}

  check(source: string, dialect: Dialect, prunes: readonly string[]): void {
    const { plan, recorder } = this;
    this.checkCrash();
    for (const message of plan.messages) this.checkMessage(message);
    if (!dialect.quotesMultiline) this.checkBlocks(source, dialect);
    const blankLines = this.text.split('\n\n').length - 1;
    if (blankLines > 0 && !plan.allowsBlankLines) {
      recorder.check(false, `${recorder.finalName} ${blankLines} blank line(s) in output`);
    }
    for (const { line, pattern } of plan.regexps) this.checkFreeForm(`dg-regexp ${line}`, pattern);
    this.dropLines((line) => framing.some((pattern) => pattern.test(line)));
    if (!plan.checksNotes) this.dropLines((line) => line.includes(': note: '));
    if (dialect.quotesMultiline) this.checkBlocks(source, dialect);
    for (const pattern of [...plan.prunes, ...prunes].filter(Boolean)) {
      this.take(`(^|\n)[^\n]*${pattern}[^\n]*`, '');
    }
    const excess = this.text.replace(/^\n+/gm, '');
    recorder.check(
      excess === '',
      `${recorder.name} (test for excess errors)`,
      plan.expectsExcessErrors,
    );
    if (excess !== '') recorder.log(`Excess errors:\n${excess}`);
  }

  private checkCrash(): void {
    const { plan, recorder } = this;
    const crash = /[Ii]nternal compiler error.*/.exec(this.text)?.[0];
    if (crash === undefined && !plan.expectsCrash) return;
    recorder.check(
      !crash,
      `${recorder.name} (${crash ?? 'internal compiler error'})`,
      plan.expectsCrash,
    );
    if (plan.expectsCrash) this.text = this.text.replace(/^.*[Ii]nternal compiler error:[^]*/m, '');
  }

  private checkMessage({ kind, line, pattern, comment, shouldFail }: ExpectedMessage): void {
    const place = line === '' ? '' : `:${line}:`;
    const found = this.take(`(?:^|\n)(?:[^\n]+${place}[^\n]*(?:${pattern})[^\n]*\n?)+`, '\n');
    if (found) this.text = this.text.trimStart();
    const name = `${this.recorder.name} ${comment} (test for ${kind}, line ${line})`;
    this.recorder.check(found !== (kind === 'bogus messages'), name, shouldFail);
  }

  private checkBlocks(source: string, { quotesMultiline }: Dialect): void {
    if (this.plan.hidesLineNumbers) this.text = this.text.replace(/(?:^| +)\d+ \|/g, '   NN |');
    const lines = source.split('\n');
    this.plan.blocks.forEach(({ first, last, shouldFail }: ExpectedBlock, index) => {
      const pattern = blockPattern(lines.slice(first - 1, last), index === 0);
      this.checkFreeForm(
        `expected multiline pattern lines ${first}-${last}`,
        pattern,
        shouldFail,
        quotesMultiline,
      );
    });
  }

  private checkFreeForm(title: string, pattern: string, shouldFail = false, quotes = true): void {
    const match = new Pattern(pattern, { line: true }).first(this.text);
    if (match) this.text = replaceMatches(this.text, [match]);
    const quotation = ` ${match ? 'was' : 'not'} found: "${pattern.replaceAll('\n', '\\n')}"`;
    const name = `${this.recorder.finalName} ${title}${quotes ? quotation : ''}`;
    this.recorder.check(match !== undefined, name, shouldFail);
  }

  private take(pattern: string, replacement: string): boolean {
    const matches = new Pattern(pattern).all(this.text);
    this.text = replaceMatches(this.text, matches, () => replacement);
    return matches.length > 0;
  }

  private dropLines(isDropped: (line: string) => boolean): void {
    this.text = this.text
      .split('\n')
      .filter((line) => !isDropped(line))
      .join('\n');
  }
}
