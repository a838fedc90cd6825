/** Gives every fragment its address. */
import { addressOf, type Fixup, type Padding } from '../assembler/object.js';
import { paddingSize, type Section, type SectionKind } from '../assembler/section.js';
import { fits } from '../isa/operands.js';
import { lack } from '../stops.js';
import { importArea, pageSize, Protection, type Range, roundUp, type Segment } from './image.js';

const segmentPlans: readonly { kinds: readonly SectionKind[]; protection: number }[] = [
  { kinds: ['code'], protection: Protection.read | Protection.execute },
  { kinds: ['constant'], protection: Protection.read },
  { kinds: ['thread', 'data'], protection: Protection.read | Protection.write },
];

/** `lui` and `auipc` reach no further. */
const highestAddress = 2 ** 31 - pageSize;

export interface Layout {
  readonly segments: readonly Segment[];
  /** In order of address. */
  readonly ranges: ReadonlyMap<Section, Range>;
}

function sizeOf(padding: Padding | undefined, address: number): number {
  if (padding?.kind === 'alignment') return paddingSize(padding, address);
  if (padding?.kind === 'branch') return padding.isLong ? 4 : 0;
  return padding?.size ?? 0;
}

function placeSection({ fragments, alignment, size }: Section, lowest: number): Range {
  const start = roundUp(lowest, alignment);
  let shift = start;
  for (const fragment of fragments) {
    shift += sizeOf(fragment.padding, shift + fragment.start);
    fragment.address = shift + fragment.start;
  }
  return { start, end: shift + size };
}

/** Sections of one name stay together, and the zero-filled ones come last. */
function inOrder(sections: readonly Section[], kind: SectionKind): Section[] {
  const byName = new Map<string, Section[]>();
  for (const section of sections.filter((section) => section.kind === kind)) {
    byName.set(section.name, [...(byName.get(section.name) ?? []), section]);
  }
  const rank = ({ name }: Section): number => Number(name.startsWith('.bss'));
  return [...byName.values()].flat().sort((left, right) => rank(left) - rank(right));
}

export function layOut(sections: readonly Section[]): Layout {
  const ranges = new Map<Section, Range>();
  let address: number = importArea.end;
  const segments = segmentPlans.map(({ kinds, protection }) => {
    const start = address;
    for (const section of kinds.flatMap((kind) => inOrder(sections, kind))) {
      const range = placeSection(section, address);
      ranges.set(section, range);
      address = range.end;
    }
    // A real program's last variable is followed by the C library's, so reading past it is safe.
    address = roundUp(address + 256, pageSize);
    return { start, end: address, protection };
  });
  if (address > highestAddress) lack('room for a program of 2 GiB or more');
  return { segments, ranges };
}

/** Marks the branches that cannot reach their targets, and tells whether there were new ones. */
export function lengthenBranches(
  sections: readonly Section[],
  targetOf: (fixup: Fixup) => number,
): boolean {
  let hasChanged = false;
  for (const { padding } of sections.flatMap(({ fragments }) => fragments)) {
    if (padding?.kind !== 'branch' || padding.isLong) continue;
    padding.isLong = !fits('branch', targetOf(padding.fixup) - addressOf(padding.fixup.location));
    hasChanged ||= padding.isLong;
  }
  return hasChanged;
}
