export type Statement =
  | { readonly kind: 'label'; readonly name: string }
  | {
      readonly kind: 'directive' | 'instruction';
      readonly name: string;
      readonly operands: string;
    };

const label = /^([\w.$\u0080-\uffff]+|"[^"]*"):\s*/;
const wholeLineComment = /^(#|\/\/|;|@)/;
const stringOrSymbol = /"(?:[^"\\]|\\.)*"|[\w.\u0080-\uffff][\w.$\u0080-\uffff]*/g;

/** The statements of assembly text, as gcc, clang and the embedded backend write it. */
export function* statementsOf(assembly: string): Generator<Statement> {
  for (const line of assembly.split('\n')) {
    let rest = line.trim();
    for (let match; (match = label.exec(rest)); rest = rest.slice(match[0].length)) {
      yield { kind: 'label', name: match[1] };
    }
    if (rest === '' || wholeLineComment.test(rest)) continue;
    const [name] = rest.split(/\s/, 1);
    const kind = name.startsWith('.') ? 'directive' : 'instruction';
    yield { kind, name, operands: rest.slice(name.length).trimStart() };
  }
}

/** Each name that a compiler counts out has a dot or is a Mach-O label. Most lines have none. */
const mayHaveMadeName = /[.L]|\bl[_CJ]/;

/** The words of a line among which its compiler-made names are. A string's inside never is one. */
export function symbolsIn(text: string): string[] {
  return (mayHaveMadeName.test(text) && text.match(stringOrSymbol)) || [];
}

export function renameSymbols(text: string, rename: (name: string) => string | undefined): string {
  if (!mayHaveMadeName.test(text)) return text;
  return text.replace(stringOrSymbol, (word) => rename(word) ?? word);
}
