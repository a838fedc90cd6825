import type { MachineBlock, MachineFunction } from './machine.js';

/** Blocks that run less often than this for each call go to the end. */
const COLD = 1 / 25;

interface Candidate {
  readonly from: MachineBlock;
  readonly to: MachineBlock;
  /** How many executed jumps it saves if `to` follows `from`. */
  readonly gain: number;
}

/** A branch needs no jump if either successor follows it, and else one on its rarer way. */
function candidatesOf(from: MachineBlock, next: MachineBlock | undefined): Candidate[] {
  const { terminator, successors, chances, frequency } = from;
  if (terminator.kind !== 'jump' && terminator.kind !== 'branch') return [];
  const gain = frequency * Math.min(...chances);
  return successors.map((to, index) => {
    // The small terms break ties: for the likelier way, then for the order of the source.
    return { from, to, gain: gain * (1 + chances[index] / 64 + (to === next ? 1 / 1024 : 0)) };
  });
}

/** Chains blocks so that the busiest edges fall through. Chains keep the order of the source. */
export function layOutBlocks(code: MachineFunction): void {
  const candidates = code.blocks.flatMap((block, index) =>
    candidatesOf(block, code.blocks[index + 1]),
  );
  const following = new Map<MachineBlock, MachineBlock>();
  const isFollower = new Set<MachineBlock>();
  // For the first and the last block of each chain, the block at the other end.
  const otherEnd = new Map(code.blocks.map((block) => [block, block]));
  for (const { from, to } of candidates.sort((left, right) => right.gain - left.gain)) {
    if (following.has(from) || isFollower.has(to) || otherEnd.get(from) === to) continue;
    following.set(from, to);
    isFollower.add(to);
    const [first, last] = [otherEnd.get(from)!, otherEnd.get(to)!];
    otherEnd.set(first, last).set(last, first);
  }
  const chains = code.blocks
    .filter((block) => !isFollower.has(block))
    .map((first) => {
      const chain = [first];
      for (let next = following.get(first); next; next = following.get(next)) chain.push(next);
      return chain;
    });
  const isCold = (chain: MachineBlock[]): boolean => chain.every((block) => block.frequency < COLD);
  code.blocks = [...chains.filter((chain) => !isCold(chain)), ...chains.filter(isCold)].flat();
}
