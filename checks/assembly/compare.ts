import { readText } from '../patch/read.js';
import type { Tree } from '../patch/tree.js';
import { onBothSides, type Sides } from '../sides.js';
import { splitLines } from '../text/decode.js';
import { editsBetween } from './edits.js';
import { countInstructions, type Listing, listingsOf } from './listing.js';
import { firstDifferingPasses } from './passes.js';
import type { AssemblyDifference, DataChange, FunctionChange, Size } from './report.js';
import { formatEdits, type SourceText } from './unified.js';

/** One symbol on both sides. At least one of them has it. */
interface Pair extends Partial<Sides<Listing>> {
  readonly kind: Listing['kind'];
  readonly name: string;
}

function pairUp({ before, after }: Sides<readonly Listing[]>): Pair[] {
  const pairs = new Map<string, Pair>();
  const add = (side: keyof Sides<unknown>, listing: Listing): void => {
    const { kind, name } = listing;
    const key = `${kind} ${name}`;
    // A name defined twice (`.set` allows it) has all of its definitions in one listing.
    const lines = [...(pairs.get(key)?.[side]?.lines ?? []), ...listing.lines];
    pairs.set(key, { ...pairs.get(key), kind, name, [side]: { ...listing, lines } });
  };
  for (const listing of after) add('after', listing);
  for (const listing of before) add('before', listing);
  return [...pairs.values()];
}

function differs({ before, after }: Pair): boolean {
  if (!before || !after || before.lines.length !== after.lines.length) return true;
  return before.lines.some(({ text }, index) => text !== after.lines[index].text);
}

async function loadSources(pairs: readonly Pair[], trees: Sides<Tree>): Promise<SourceText> {
  const files = await onBothSides(trees, async (tree, side) => {
    const lines = pairs.flatMap((pair) => pair[side]?.lines ?? []);
    const paths = [...new Set(lines.flatMap(({ source }) => source?.file ?? []))];
    const texts = await Promise.all(paths.map((path) => readText(tree, path)));
    return new Map(paths.map((path, index) => [path, splitLines(texts[index] ?? '')]));
  });
  return (side, { file, line }) =>
    files[side]
      .get(file)
      ?.at(line - 1)
      ?.slice(0, 200);
}

function describe({ name, before, after }: Pair, sourceText: SourceText): DataChange {
  const status = before && after ? 'changed' : after ? 'added' : 'removed';
  const edits = editsBetween(before?.lines ?? [], after?.lines ?? []);
  return { name, status, diff: formatEdits(edits, sourceText) };
}

function sizeOf(listings: readonly (Listing | undefined)[]): Size {
  return { instructions: listings.reduce((sum, listing) => sum + countInstructions(listing), 0) };
}

function describeFunction(pair: Pair, sourceText: SourceText): FunctionChange {
  const { name, status, diff } = describe(pair, sourceText);
  const source = (pair.after ?? pair.before)?.source;
  return { name, status, before: sizeOf([pair.before]), after: sizeOf([pair.after]), source, diff };
}

/** What differs between two assemblies of one unit. The trees give the text of source lines. */
export async function compareAssembly(
  assembly: Sides<string>,
  trees: Sides<Tree>,
): Promise<AssemblyDifference> {
  const before = listingsOf(assembly.before);
  const after = assembly.after === assembly.before ? before : listingsOf(assembly.after);
  const pairs = pairUp({ before, after });
  const changed = pairs.filter(differs);
  const sourceText = await loadSources(changed, trees);
  const functions = changed.filter(({ kind }) => kind === 'function');
  const firstDifferenceOf = firstDifferingPasses(assembly);
  return {
    before: sizeOf(before),
    after: sizeOf(after),
    unchangedFunctions: pairs.filter(({ kind }) => kind === 'function').length - functions.length,
    functions: functions.map((pair) => ({
      ...describeFunction(pair, sourceText),
      firstDifference: firstDifferenceOf(pair.name),
    })),
    data: changed.filter(({ kind }) => kind === 'data').map((pair) => describe(pair, sourceText)),
  };
}
