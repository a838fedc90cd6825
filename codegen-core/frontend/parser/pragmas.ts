import type { Attribute } from '../tree/attribute.js';
import { unquote, type Token } from '../preprocessor/token.js';
import type { Parser } from './parser.js';

/** What the pragmas so far have said. As with gcc, one that means nothing here is ignored. */
export class Pragmas {
  /** `#pragma pack` */
  maximumAlignment = Infinity;
  /** By name, for whatever is or will be declared so: `weak` and `redefine_extname`. */
  readonly attributes = new Map<string, Attribute[]>();
  private readonly savedAlignments: { readonly id?: string; readonly alignment: number }[] = [];
  private readonly visibilities: Attribute[] = [];

  constructor(private readonly parser: Parser) {}

  /** `#pragma GCC visibility`, as the attribute that new declarations get. */
  get visibility(): Attribute[] {
    return this.visibilities.slice(-1);
  }

  /** Obeys those that the parser has passed. */
  catchUp(): void {
    for (let token = this.parser.takePragma(); token; token = this.parser.takePragma()) {
      this.obey(token);
    }
  }

  private obey({ text, at }: Token): void {
    const { reporter, language } = this.parser;
    const [name, ...words] = text.replace(/^GCC /, 'GCC_').match(/"[^"]*"|[\w$-]+/g) ?? [];
    switch (name) {
      case 'pack':
        return this.pack(words);
      case 'weak':
        this.add(words[0], { name, at });
        if (words.length > 1) this.add(words[0], { name: 'alias', at, text: words[1] });
        return;
      case 'redefine_extname':
        return this.add(words[0], { name: 'symbol', at, text: words[1] });
      case 'GCC_visibility':
        if (words[0] === 'pop') this.visibilities.pop();
        else this.visibilities.push({ name: 'visibility', at, text: words[1] });
        return;
      case 'GCC_diagnostic':
        return reporter.obeyPragma(words[0], unquote(words.at(1) ?? '""').replace(/^-W/, ''));
      case 'GCC_optimize':
        // Either is safe for the whole unit, since it only takes an assumption away.
        language.wrapping ||= /(?<!no-)wrapv/.test(text);
        language.strictAliasing &&= !text.includes('no-strict-aliasing');
        return;
      case 'scalar_storage_order':
        if (words[0] === 'big-endian') reporter.sorry(at, `#pragma ${text}`);
        return;
    }
  }

  private add(name: string, attribute: Attribute): void {
    this.attributes.set(name, [...(this.attributes.get(name) ?? []), attribute]);
  }

  /** `pack (n)`, `pack ()`, `pack (push, id, n)` and `pack (pop, id)` */
  private pack([action, ...rest]: readonly string[]): void {
    const saved = this.savedAlignments;
    const id = rest.find((word) => !/^\d/.test(word));
    if (action === 'pop') {
      const index = saved.findLastIndex((entry) => id === undefined || entry.id === id);
      if (index >= 0) this.maximumAlignment = saved.splice(index)[0].alignment;
      return;
    }
    if (action === 'push') saved.push({ id, alignment: this.maximumAlignment });
    const value = action === 'push' ? rest.find((word) => word !== id) : (action ?? '0');
    if (/^(?:[01248]|16)$/.test(value ?? '')) this.maximumAlignment = Number(value) || Infinity;
  }
}
