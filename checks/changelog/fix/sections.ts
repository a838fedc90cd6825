import type { Context } from '../context.js';
import { linesOf, type MessageLine } from '../gcc/lines.js';
import type { Block, Message } from '../gcc/parse.js';
import { headingFor } from '../locations.js';

/** One block of a message that is being rewritten. */
export interface Section {
  readonly folder: string;
  readonly heading: readonly string[];
  /** Author and PR lines. */
  readonly preamble: Map<string, MessageLine>;
  /** Text that the author put between the PR lines and the first file. */
  readonly remarks: readonly string[];
  readonly entries: string[][];
}

function isPreamble({ kind }: MessageLine): boolean {
  return kind === 'author' || kind === 'bug';
}

function byText(lines: Iterable<MessageLine>): Map<string, MessageLine> {
  return new Map([...lines].map((line) => [line.text, line]));
}

function textsOf(lines: readonly MessageLine[]): string[] {
  return lines.map(({ text }) => text);
}

function paragraphs(...parts: (readonly string[])[]): string[] {
  const present = parts.filter((part) => part.length > 0);
  return present.flatMap((part, index) => (index === 0 ? part : ['', ...part]));
}

/**
 * A message whose entries can be moved between blocks. It starts with every block emptied. Each
 * block is written with a heading, so that nothing is left for the server to deduce.
 */
export class Sections {
  private readonly sections: Section[] = [];
  private readonly top: MessageLine[];

  constructor(
    private readonly message: Message,
    readonly context: Context,
  ) {
    const firstBlock = message.blocks.at(0)?.lines[0].number ?? Infinity;
    this.top = message.shared.filter(({ number }) => number < firstBlock);
  }

  /** Adds the section of one of the message's blocks. */
  open(block: Block, folder: string): Section {
    const { blocks, shared } = this.message;
    const index = blocks.indexOf(block);
    const from = blocks[Math.max(index - 1, 0)].lines[0].number;
    const to = index === blocks.length - 1 ? Infinity : block.lines[0].number;
    const loose = shared.filter(({ number }) => number > from && number < to);
    const firstEntry = block.entries.at(0)?.lines[0].number ?? Infinity;
    const remarks = linesOf(block.lines, 'text').filter(({ number }) => number < firstEntry);
    const isTight = block.heading && block.lines.at(1)?.number === block.heading.number + 1;
    const heading = block.heading?.text ?? headingFor(folder);
    return this.add({
      folder,
      heading: isTight ? [heading] : [heading, ''],
      preamble: byText([...loose, ...block.lines.filter(isPreamble)]),
      remarks: textsOf(remarks),
      entries: [],
    });
  }

  find(folder: string): Section | undefined {
    return this.sections.find((section) => section.folder === folder);
  }

  /** The first section for a folder, made if need be. It takes on the given authors and bugs. */
  sectionFor(folder: string, preamble: Iterable<MessageLine>): Section {
    const heading = [headingFor(folder), ''];
    const section =
      this.find(folder) ??
      this.add({ folder, heading, preamble: new Map(), remarks: [], entries: [] });
    for (const line of preamble) section.preamble.set(line.text, line);
    return section;
  }

  /** Whether writing the draft will remove a heading. */
  get hasEmptySection(): boolean {
    return this.sections.some(isEmpty);
  }

  write(): string[] {
    const { description, log } = this.message;
    const kept = this.sections.filter((section) => !isEmpty(section));
    const placed = new Set(kept.flatMap(({ preamble }) => [...preamble.keys()]));
    const orphans = this.sections.flatMap(({ preamble }) => [...preamble.values()]);
    const top = [...this.top, ...orphans.filter(({ text }) => !placed.has(text))];
    const trailers = log.filter(({ kind }) =>
      ['co-author', 'trailer', 'cherry-pick'].includes(kind),
    );
    const lastWords = description.findLastIndex(({ text }) => text !== '');
    return paragraphs(
      textsOf(description.slice(0, Math.max(lastWords, 0) + 1)),
      textsOf(linesOf(top, 'author')),
      textsOf(linesOf(top, 'bug')),
      ...kept.map(writeSection),
      textsOf(trailers),
    );
  }

  private add(section: Section): Section {
    this.sections.push(section);
    return section;
  }
}

function isEmpty({ entries, remarks }: Section): boolean {
  return entries.length === 0 && remarks.length === 0;
}

function writeSection({ heading, preamble, remarks, entries }: Section): string[] {
  const lines = [...preamble.values()];
  const body = [...textsOf(linesOf(lines, 'bug')), ...remarks, ...entries.flat()];
  return [...heading, ...paragraphs(textsOf(linesOf(lines, 'author')), body)];
}
