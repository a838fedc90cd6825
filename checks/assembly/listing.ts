import { remember } from '../remember.js';
import { type Block, type Line, localLabelPattern, splitAssembly } from './blocks.js';
import type { SourcePosition, SplitAssembly } from './blocks.js';
import { referencesOf, stableNames } from './stable-names.js';
import { renameSymbols, symbolsIn } from './statements.js';

/**
 * One function or datum, followed by the constants and jump tables that it uses. Two listings have
 * the same text exactly when they differ at most in label numbers and debug information.
 */
export interface Listing {
  readonly kind: 'function' | 'data';
  readonly name: string;
  readonly source?: SourcePosition;
  /** Its own labels read `.L1`, `.L2` and so on, in order. */
  readonly lines: readonly Line[];
}

function directive(name: string, operand: string): Line {
  return { kind: 'directive', text: `${name}\t${operand}` };
}

class Normalizer {
  private readonly names: ReadonlyMap<string, string>;
  private readonly anonymous: ReadonlyMap<string, Block>;
  private readonly listed = new Set<Block>();

  constructor(
    private readonly split: SplitAssembly,
    private readonly isLocal: RegExp,
  ) {
    this.names = stableNames(split, isLocal);
    const anonymous = split.blocks.filter(({ kind }) => kind === 'anonymous');
    this.anonymous = new Map(anonymous.map((block) => [block.name, block]));
  }

  listings(): Listing[] {
    const symbols = this.split.blocks.filter(({ kind }) => kind !== 'anonymous');
    const listings = symbols.map((block) => this.list(block));
    const rest = [...this.strays(), ...this.anchorLayouts(), ...this.declarations()];
    return [...listings, ...rest.map((block) => this.list(block))];
  }

  private list(block: Block): Listing {
    const lines = this.withConstants([...this.heading(block), ...block.lines]);
    const used = new Set(referencesOf({ lines }));
    const kept = lines.filter(
      ({ kind, text }) => kind !== 'label' || !this.isLocal.test(text) || used.has(text),
    );
    const numbers = new Map<string, string>();
    const rename = (name: string): string | undefined => {
      if (this.names.has(name) || !this.isLocal.test(name)) return this.names.get(name);
      return remember(numbers, name, () => `.L${numbers.size + 1}`);
    };
    for (const { kind, text } of kept) if (kind === 'label') rename(text);
    return {
      kind: block.kind === 'function' ? 'function' : 'data',
      name: this.names.get(block.name) ?? block.name,
      source: block.source,
      lines: kept.map((line) => ({ ...line, text: renameSymbols(line.text, rename) })),
    };
  }

  private heading({ name, section }: Block): Line[] {
    const bindings = this.split.bindings.get(name) ?? [];
    const isPlain = ['', '.text', '__TEXT,__text'].includes(section);
    const lines = bindings.map((binding) => directive(binding, name));
    return isPlain ? lines : [directive('.section', section), ...lines];
  }

  /** The lines, and after them each anonymous block that they reach. */
  private withConstants(lines: Line[]): Line[] {
    const reached = new Set<Block>();
    for (let index = 0; index < lines.length; index++) {
      const { kind, text } = lines[index];
      for (const name of kind === 'label' ? [] : symbolsIn(text)) {
        const block = this.anonymous.get(name);
        if (!block || reached.has(block)) continue;
        reached.add(block);
        this.listed.add(block);
        for (const line of block.lines) lines.push(line);
      }
    }
    return lines;
  }

  /** Anonymous data that no symbol mentions, by section. Code may still reach it by an offset. */
  private strays(): Block[] {
    const bySection = new Map<string, Block>();
    for (const block of this.split.blocks) {
      if (block.kind !== 'anonymous' || this.listed.has(block)) continue;
      const name = `${block.section} (unnamed)`;
      const stray = remember(bySection, name, () => dataBlock(name, []));
      for (const line of block.lines) if (line.kind !== 'label') stray.lines.push(line);
    }
    return [...bySection.values()].filter(({ lines }) => lines.length > 0);
  }

  /** Code reaches anchored data by offset, so the order of that data decides what the code does. */
  private anchorLayouts(): Block[] {
    return [...new Set(this.split.anchors.values())].map((section) => {
      const members = this.split.blocks.filter((block) => block.section === section);
      const order = members.map(({ name }): Line => ({ kind: 'label', text: name }));
      return dataBlock(`.LANCHOR${section}`, order);
    });
  }

  /** Symbols defined elsewhere that this unit declares weak or hidden. */
  private declarations(): Block[] {
    const defined = new Set(this.split.blocks.map(({ name }) => name));
    return [...this.split.bindings]
      .filter(([name, bindings]) => !defined.has(name) && bindings.some((one) => one !== '.globl'))
      .map(([name]) => dataBlock(name, []));
  }
}

function dataBlock(name: string, lines: Line[]): Block {
  return { kind: 'data', name, section: '', lines };
}

export function listingsOf(assembly: string): Listing[] {
  return new Normalizer(splitAssembly(assembly), localLabelPattern(assembly)).listings();
}

export function countInstructions(listing: Listing | undefined): number {
  return listing?.lines.filter(({ kind }) => kind === 'instruction').length ?? 0;
}
