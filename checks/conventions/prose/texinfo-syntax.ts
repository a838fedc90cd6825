import { wordSet } from '../../text/words.js';
import { code, markup, overwrite } from './prose.js';

/** Environments that hold no English, or none that Texinfo formats. */
const literalEnvironments = wordSet(`
  example smallexample lisp smalllisp verbatim display smalldisplay format smallformat displaymath
  tex latex html xml docbook ignore macro rmacro menu detailmenu direntry`);
const lists = wordSet('itemize enumerate table ftable vtable multitable');
/** Commands whose argument, in braces or on the rest of the line, is still English. */
const proseCommands = wordSet(`
  emph strong dfn i b r w asis footnote caption center noindent indent tab refill
  chapter section subsection subsubsection heading subheading subsubheading
  unnumbered unnumberedsec unnumberedsubsec appendix appendixsec appendixsubsec`);

const syntax = /@(?:([A-Za-z]+)(\{)?|[^\n])|[{}]|\n[ \t]*(?=\n)/g;

/** Reads Texinfo once from left to right, and overwrites what is not English. */
class Masker {
  private readonly parts: string[] = [];
  private position = 0;
  /** For each open brace, whether what it holds is code. */
  private braces: boolean[] = [];
  private readonly openLists: string[] = [];

  constructor(private readonly source: string) {}

  run(): string {
    const pattern = new RegExp(syntax);
    for (let match = pattern.exec(this.source); match; match = pattern.exec(this.source)) {
      this.advance(match.index, this.inCode ? code : undefined);
      this.read(match);
      pattern.lastIndex = this.position;
    }
    this.advance(this.source.length, this.inCode ? code : undefined);
    return this.parts.join('');
  }

  private get inCode(): boolean {
    return this.braces.at(-1) ?? false;
  }

  private advance(end: number, filler?: string): void {
    const text = this.source.slice(this.position, end);
    this.parts.push(filler === undefined ? text : overwrite(text, filler));
    this.position = end;
  }

  private read({ 0: token, 1: name, 2: brace, index }: RegExpExecArray): void {
    const end = index + token.length;
    if (token === '{' || brace) {
      this.braces.push(this.inCode || !proseCommands.has(name));
      this.advance(end, this.inCode ? code : markup);
    } else if (token === '}') {
      this.advance(end, this.braces.pop() === false ? markup : code);
    } else if (token.startsWith('\n')) {
      // A brace left open must not hide the rest of the manual. An option summary spans paragraphs.
      if (!/^\n\s*-/.test(this.source.slice(end, end + 20))) this.braces = [];
      this.advance(end);
    } else if (name) {
      this.readLineCommand(name, end);
    } else {
      this.advance(end, code);
    }
  }

  private readLineCommand(name: string, end: number): void {
    const isListItem =
      name === 'item' && /^(?:itemize|enumerate)$/.test(this.openLists.at(-1) ?? '');
    if (proseCommands.has(name) || isListItem) return this.advance(end, markup);
    if (literalEnvironments.has(name)) {
      const closing = this.source.indexOf(`@end ${name}`, end);
      return this.advance(closing < 0 ? this.source.length : closing, code);
    }
    const lineEnd = this.lineEnd(end);
    if (lists.has(name)) this.openLists.push(name);
    if (name === 'end' && lists.has(this.source.slice(end, lineEnd).trim())) this.openLists.pop();
    this.advance(lineEnd, code);
  }

  /** A final `@` continues the line of a definition. */
  private lineEnd(from: number): number {
    let end = this.source.indexOf('\n', from);
    while (end > 0 && this.source[end - 1] === '@') end = this.source.indexOf('\n', end + 1);
    return end < 0 ? this.source.length : end;
  }
}

/** Where a fragment leaves the literal environment that it starts in, or 0. */
function literalPrefixEnd(fragment: string): number {
  for (const match of fragment.matchAll(/^[ \t]*@(end )?([a-z]+)/gm)) {
    if (literalEnvironments.has(match[2])) return match[1] ? match.index : 0;
  }
  return 0;
}

/** Texinfo source with all but its English overwritten. It may start inside an example. */
export function maskTexinfo(source: string): string {
  const start = literalPrefixEnd(source);
  return overwrite(source.slice(0, start), code) + new Masker(source.slice(start)).run();
}
