import { addressOf, type Fixup, type ObjectFile } from '../assembler/object.js';
import { Section } from '../assembler/section.js';
import { placeRefusal, reject } from '../stops.js';
import { type FunctionRange, type Image, importArea, Protection, type Range } from './image.js';
import { type Layout, layOut, lengthenBranches } from './layout.js';
import { longBranch, needsTableEntry, Relocator, tableEntrySize } from './relocate.js';
import { type IsImportable, Resolver } from './resolver.js';

const noOperation = Uint8Array.of(0x13, 0, 0, 0);

export function link(objects: readonly ObjectFile[], isImportable: IsImportable): Image {
  const resolver = new Resolver(objects, isImportable);
  const table = createOffsetTable(objects);
  const sections = [...objects.flatMap((object) => object.sections), table, resolver.commons];
  const targetOf = ({ value }: Fixup): number => Number(resolver.evaluate(value));
  let layout: Layout;
  do layout = layOut(sections);
  while (lengthenBranches([...layout.ranges.keys()], targetOf));

  for (const [{ name }, { start, end }] of layout.ranges) {
    resolver.sectionRanges.set(name, {
      start: resolver.sectionRanges.get(name)?.start ?? start,
      end,
    });
  }
  const threadPointer = layout.segments[2].start;
  relocate(objects, new Relocator(resolver, table, threadPointer));
  return {
    segments: [
      { ...importArea, protection: Protection.read | Protection.write },
      ...layout.segments,
    ],
    contents: [...layout.ranges.keys()].flatMap((section) => contentsOf(section, targetOf)),
    functions: findFunctions(objects, layout),
    lines: objects
      .flatMap(({ lines }) => lines)
      .sort((left, right) => addressOf(left.location) - addressOf(right.location)),
    entry: findEntry(resolver),
    imports: resolver.imports,
    constructors: byPriority(layout, /^\.(?:preinit_array|init_array|ctors)\b/),
    destructors: byPriority(layout, /^\.(?:fini_array|dtors)\b/),
    threadPointer,
    hasExecutableStack: sections.some(
      ({ name, flags }) => name === '.note.GNU-stack' && flags?.includes('x'),
    ),
  };
}

function createOffsetTable(objects: readonly ObjectFile[]): Section {
  const table = new Section('.got', 'a');
  const uses = objects.flatMap(({ fixups }) => fixups.filter(needsTableEntry));
  table.alignment = tableEntrySize;
  table.append(new Uint8Array(uses.length * tableEntrySize));
  return table;
}

function relocate(objects: readonly ObjectFile[], relocator: Relocator): void {
  const isLow = ({ relocation }: Fixup): boolean => relocation === 'pcrel_lo';
  for (const { name, fixups } of objects) {
    for (const fixup of [...fixups.filter((fixup) => !isLow(fixup)), ...fixups.filter(isLow)]) {
      try {
        relocator.apply(fixup);
      } catch (error) {
        throw placeRefusal(error, name, fixup.line);
      }
    }
  }
}

function contentsOf(section: Section, targetOf: (fixup: Fixup) => number): Image['contents'] {
  const { fragments, bytes, kind } = section;
  const contents: Image['contents'][number][] = [];
  let end = 0;
  fragments.forEach(({ start, address, padding }, index) => {
    if (padding?.kind === 'branch' && padding.isLong) {
      contents.push({
        address: end - 4,
        bytes: longBranch(padding.fixup, targetOf(padding.fixup)),
      });
    } else if (padding?.kind === 'alignment' && (padding.fill || kind === 'code')) {
      const gap = Buffer.alloc(address - end);
      if (padding.fill !== undefined) gap.fill(padding.fill);
      else gap.fill(noOperation, gap.length % 4);
      contents.push({ address: end, bytes: gap });
    }
    const piece = bytes.subarray(start, fragments[index + 1]?.start);
    contents.push({ address, bytes: piece });
    end = address + piece.length;
  });
  return contents;
}

/** A function runs to the next one. Where a section declares none, any named label starts one. */
function findFunctions(objects: readonly ObjectFile[], { ranges }: Layout): FunctionRange[] {
  const names = new Map<number, string>();
  for (const { symbols } of objects) {
    const hasTypes = symbols.some(({ type }) => type === 'function');
    for (const { name, value, type, binding } of symbols) {
      if (typeof value !== 'object' || value.kind !== 'location') continue;
      const isNamed =
        type === 'function' || binding !== 'local' || !(hasTypes || name.startsWith('.L'));
      const isInCode =
        value.section.kind === 'code' && addressOf(value) < ranges.get(value.section)!.end;
      if (isNamed && isInCode) names.set(addressOf(value), name);
    }
  }
  let last = 0;
  for (const [{ name, kind }, { start, end }] of ranges) {
    if (kind !== 'code' || start === end) continue;
    if (!names.has(start)) names.set(start, name);
    last = end;
  }
  const starts = [...names.keys()].sort((left, right) => left - right);
  return starts.map((start, index) => ({
    name: names.get(start)!,
    start,
    end: starts[index + 1] ?? last,
  }));
}

function findEntry(resolver: Resolver): Image['entry'] {
  for (const name of ['_start', 'main'] as const) {
    const address = resolver.global(name);
    if (address !== undefined) return { name, address };
  }
  reject("undefined reference to 'main'");
}

/** `.init_array.00101` comes before `.init_array`. */
function byPriority({ ranges }: Layout, pattern: RegExp): Range[] {
  const priority = (name: string): number =>
    name.startsWith('.preinit') ? -1 : Number(/\d+$/.exec(name)?.[0] ?? 65536);
  return [...ranges]
    .filter(([{ name }]) => pattern.test(name))
    .sort(([left], [right]) => priority(left.name) - priority(right.name))
    .map(([, range]) => range);
}
