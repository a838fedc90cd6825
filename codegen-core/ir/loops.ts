import { DominatorTree } from './dominators.js';
import type { Graph, GraphNode } from './graph.js';

export interface Loop<Node> {
  readonly header: Node;
  /** The blocks that jump back to the header. */
  readonly latches: readonly Node[];
  /** In reverse postorder, those of inner loops included. */
  readonly blocks: Node[];
  parent: Loop<Node> | undefined;
  /** 1 for an outermost loop. */
  depth: number;
}

/** The natural loops. A cycle with several entries is none, and is optimized as plain code. */
export class LoopForest<Node extends GraphNode<Node>> {
  readonly dominators: DominatorTree<Node>;
  /** Inner loops come before those that hold them. */
  readonly loops: Loop<Node>[] = [];
  private readonly innermost: (Loop<Node> | undefined)[];

  constructor(graph: Graph<Node>) {
    this.dominators = new DominatorTree(graph);
    this.innermost = new Array<Loop<Node> | undefined>(graph.blockCount).fill(undefined);
    const order = this.dominators.reversePostorder;
    for (let index = order.length - 1; index >= 0; index--) this.discover(order[index]);
    for (const loop of this.loops.toReversed()) loop.depth = (loop.parent?.depth ?? 0) + 1;
    for (const block of order) {
      for (let loop = this.loopOf(block); loop; loop = loop.parent) loop.blocks.push(block);
    }
  }

  loopOf(block: Node): Loop<Node> | undefined {
    return this.innermost[block.id];
  }

  depthOf(block: Node): number {
    return this.innermost[block.id]?.depth ?? 0;
  }

  contains(loop: Loop<Node>, block: Node): boolean {
    let inner = this.loopOf(block);
    while (inner && inner.depth > loop.depth) inner = inner.parent;
    return inner === loop;
  }

  /** The one block that enters the loop, if it leads nowhere else. */
  preheaderOf(loop: Loop<Node>): Node | undefined {
    const { header, latches } = loop;
    if (header.predecessors.length !== latches.length + 1) return undefined;
    const entry = this.dominators.parent(header);
    return entry.successors.length === 1 ? entry : undefined;
  }

  private discover(header: Node): void {
    const isLatch = (block: Node): boolean => this.dominators.dominates(header, block);
    if (!header.predecessors.some(isLatch)) return;
    const latches = header.predecessors.filter(isLatch);
    const loop: Loop<Node> = { header, latches, blocks: [], parent: undefined, depth: 0 };
    this.loops.push(loop);
    this.innermost[header.id] = loop;
    const pending = latches.slice();
    for (let block = pending.pop(); block; block = pending.pop()) {
      let inner = this.loopOf(block);
      while (inner?.parent) inner = inner.parent;
      if (inner === loop) continue;
      if (inner) inner.parent = loop;
      else this.innermost[block.id] = loop;
      for (const predecessor of (inner?.header ?? block).predecessors) pending.push(predecessor);
    }
  }
}

/** Keeps a graph's loops and dominators for as long as its edges stay as they are. */
export class ForestCache<Node extends GraphNode<Node>> {
  private forest: LoopForest<Node> | undefined = undefined;
  /** For each block, its id, the number of its successors, and their ids. */
  private readonly shape: number[] = [];

  of(graph: Graph<Node>): LoopForest<Node> {
    const { shape } = this;
    let position = 0;
    const expect = (number: number): void => {
      if (position === shape.length || shape[position] !== number) this.forest = undefined;
      shape[position++] = number;
    };
    expect(graph.blockCount);
    expect(graph.blocks.length);
    for (const { id, successors } of graph.blocks) {
      expect(id);
      expect(successors.length);
      for (let index = 0; index < successors.length; index++) expect(successors[index].id);
    }
    return (this.forest ??= new LoopForest(graph));
  }
}

/** A quick test: a cycle needs an edge that goes backwards in the layout. */
export function mayHaveLoops<Node extends GraphNode<Node>>({
  blocks,
  blockCount,
}: Graph<Node>): boolean {
  const isPassed = new Uint8Array(blockCount);
  return blocks.some((block) => {
    isPassed[block.id] = 1;
    return block.successors.some(({ id }) => isPassed[id]);
  });
}
