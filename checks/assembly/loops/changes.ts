import type { Remark } from '../../../codegen-core/compilation.js';
import { groupBy } from '../../groups.js';
import { readText } from '../../patch/read.js';
import type { Tree } from '../../patch/tree.js';
import { onBothSides, type Sides } from '../../sides.js';
import { splitLines } from '../../text/decode.js';
import { LinePlaces } from '../../text/line-places.js';
import { isInsideTree } from '../../toolchain/paths.js';
import type { LoopChange, Vectorization } from '../report.js';
import { matchLoops } from './matching.js';
import { encloses, findLoops, loopAround, type SourceLoop } from './source-loops.js';

type Remarks = readonly Remark[];
type Judgement = Pick<LoopChange, 'status' | 'reason' | 'isPartial'>;

function ofKind(remarks: Remarks, wanted: Remark['kind']): Remark[] {
  return remarks.filter(({ kind }) => kind === wanted);
}

/**
 * A loop has a copy wherever it is inlined. One that is added, removed or wholly unrolled moves a
 * single count, so it takes a vector copy less and a scalar copy more to show a loss.
 */
function turnsScalar(from: Remarks, to: Remarks): Omit<Judgement, 'status'> | undefined {
  const [missed, missedAlready] = [ofKind(to, 'missed'), ofKind(from, 'missed')];
  const vectorized = ofKind(to, 'optimized').length;
  if (vectorized >= ofKind(from, 'optimized').length || missed.length <= missedAlready.length) {
    return undefined;
  }
  const gist = ({ message }: Remark): string => message.replace(/\d+/g, '');
  const known = new Set(missedAlready.map(gist));
  const { message } = missed.find((remark) => !known.has(gist(remark))) ?? missed[0];
  const isPartial = vectorized + missedAlready.length > 0;
  return { reason: message || undefined, isPartial: isPartial || undefined };
}

function judge({ before, after }: Sides<Remarks>): Judgement | undefined {
  const [loss, gain] = [turnsScalar(before, after), turnsScalar(after, before)];
  return loss ? { status: 'lost', ...loss } : gain && { status: 'gained', ...gain };
}

/** A miss at a macro's call that the other side knows no loop by is an exit of the loop around. */
function passMissesOutward(loops: readonly SourceLoop[], known: ReadonlySet<SourceLoop>): void {
  for (const loop of loops.filter((one) => one.isCall && !known.has(one))) {
    loopAround(loop, loops)?.remarks.push(...ofKind(loop.remarks, 'missed'));
  }
}

function changesInFile(file: string, texts: Sides<string>, remarks: Sides<Remarks>): LoopChange[] {
  const lines = { before: splitLines(texts.before), after: splitLines(texts.after) };
  const loops = {
    before: findLoops(lines.before.join('\n'), remarks.before),
    after: findLoops(lines.after.join('\n'), remarks.after),
  };
  const pairs = matchLoops(loops, new LinePlaces(lines));
  const paired = new Set(pairs.flatMap(({ before, after }) => [before, after]));
  passMissesOutward(loops.before, paired);
  passMissesOutward(loops.after, paired);
  const changes = pairs.flatMap((pair) => {
    const judgement = judge({ before: pair.before.remarks, after: pair.after.remarks });
    if (!judgement) return [];
    // The statements of a nest are vector code, whichever of its loops the compiler chose.
    const side = judgement.status === 'lost' ? 'after' : 'before';
    const scalar = pair[side];
    const isRelated = (other: SourceLoop): boolean =>
      other !== scalar && (encloses(other, scalar) || encloses(scalar, other));
    const nest = loops[side].filter(isRelated).flatMap((other) => other.remarks);
    if (ofKind(nest, 'optimized').length > 0) return [];
    const { line, column, excerpt, owner } = pair.after;
    const oldLine = pair.before.line;
    return { ...judgement, file, line, column, oldLine, function: owner, excerpt };
  });
  return changes.sort((left, right) => left.line - right.line);
}

/** A system header is the same on both sides, so a position there names its loop. */
function changesOutsideTree(remarks: Sides<Remarks>): LoopChange[] {
  const placeOf = ({ location }: Remark): string => `${location.line}:${location.column}`;
  const old = groupBy(remarks.before, placeOf);
  return [...groupBy(remarks.after, placeOf)].flatMap(([place, after]) => {
    const judgement = judge({ before: old.get(place) ?? [], after });
    const [{ location }] = after;
    return judgement ? { ...judgement, ...location, oldLine: location.line } : [];
  });
}

function mayDiffer({ before, after }: Sides<Remarks>): boolean {
  const has = (remarks: Remarks, kind: Remark['kind']): boolean => ofKind(remarks, kind).length > 0;
  return (
    (has(before, 'optimized') && has(after, 'missed')) ||
    (has(before, 'missed') && has(after, 'optimized'))
  );
}

function countVectorized(remarks: Remarks): number {
  return new Set(ofKind(remarks, 'optimized').map(({ location }) => JSON.stringify(location))).size;
}

/** Undefined where neither side vectorizes a loop. `oldPaths` has those of the renamed files. */
export async function compareVectorization(
  remarks: Sides<Remarks>,
  trees: Sides<Tree>,
  oldPaths: ReadonlyMap<string, string>,
): Promise<Vectorization | undefined> {
  const counts = { before: countVectorized(remarks.before), after: countVectorized(remarks.after) };
  if (counts.before + counts.after === 0) return undefined;
  const old = groupBy(remarks.before, ({ location }) => location.file);
  const loops: LoopChange[] = [];
  for (const [file, after] of groupBy(remarks.after, ({ location }) => location.file)) {
    const paths = { before: oldPaths.get(file) ?? file, after: file };
    const inFile = { before: old.get(paths.before) ?? [], after };
    if (!mayDiffer(inFile)) continue;
    if (!isInsideTree(file)) {
      loops.push(...changesOutsideTree(inFile));
      continue;
    }
    const texts = await onBothSides(
      paths,
      async (path, side) => (await readText(trees[side], path)) ?? '',
    );
    loops.push(...changesInFile(file, texts, inFile));
  }
  return { ...counts, loops };
}
