import { type Graph, type GraphNode, reversePostorder } from './graph.js';

/** By Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm". */
export class DominatorTree<Node extends GraphNode<Node>> {
  readonly reversePostorder: readonly Node[];
  /** The tree, depth first. A block still follows all its predecessors but for back edges. */
  readonly preorder: readonly Node[];
  /** Positions in `reversePostorder`, by block id; -1 for an unreachable block. */
  private readonly rank: Int32Array;
  /** These three are indexed by rank. */
  private readonly parents: Int32Array;
  private readonly firstDescendant: Int32Array;
  private readonly subtreeSize: Int32Array;

  constructor(graph: Graph<Node>) {
    const order = reversePostorder(graph);
    this.reversePostorder = order;
    this.rank = new Int32Array(graph.blockCount).fill(-1);
    order.forEach((block, rank) => (this.rank[block.id] = rank));
    this.parents = new Int32Array(order.length).fill(-1);
    this.firstDescendant = new Int32Array(order.length);
    this.subtreeSize = new Int32Array(order.length).fill(1);
    this.findParents();
    this.preorder = this.numberTree();
  }

  /** The immediate dominator. The entry is its own. */
  parent(block: Node): Node {
    return this.reversePostorder[this.parents[this.rank[block.id]]];
  }

  /** A block dominates itself. */
  dominates(above: Node, below: Node): boolean {
    const rank = this.rank[above.id];
    const distance = this.firstDescendant[this.rank[below.id]] - this.firstDescendant[rank];
    return distance >= 0 && distance < this.subtreeSize[rank];
  }

  commonDominator(first: Node, second: Node): Node {
    return this.reversePostorder[this.meet(this.rank[first.id], this.rank[second.id])];
  }

  /** Whether the edge goes backwards, be the cycle a natural loop or not. */
  isRetreating(from: Node, to: Node): boolean {
    return this.rank[to.id] <= this.rank[from.id];
  }

  /** For each block id, the joins where its dominance ends. */
  frontiers(): (Node[] | undefined)[] {
    const frontiers = new Array<Node[] | undefined>(this.rank.length).fill(undefined);
    for (const join of this.reversePostorder) {
      if (join.predecessors.length < 2) continue;
      const parent = this.parent(join);
      for (let runner of join.predecessors) {
        for (; runner !== parent; runner = this.parent(runner)) {
          const frontier = (frontiers[runner.id] ??= []);
          if (frontier.at(-1) === join) break;
          frontier.push(join);
        }
      }
    }
    return frontiers;
  }

  private findParents(): void {
    const { parents, reversePostorder: order } = this;
    parents[0] = 0;
    for (let changed = true; changed;) {
      changed = false;
      for (let rank = 1; rank < order.length; rank++) {
        const { predecessors } = order[rank];
        let parent = -1;
        // Latest first: a long chain of tests with one common exit is then climbed only once.
        for (let index = predecessors.length - 1; index >= 0; index--) {
          const other = this.rank[predecessors[index].id];
          if (other < 0 || parents[other] < 0) continue;
          parent = parent < 0 ? other : this.meet(parent, other);
        }
        changed ||= parents[rank] !== parent;
        parents[rank] = parent;
      }
    }
  }

  private meet(first: number, second: number): number {
    while (first !== second) {
      if (first > second) first = this.parents[first];
      else second = this.parents[second];
    }
    return first;
  }

  private numberTree(): Node[] {
    const { parents, subtreeSize, firstDescendant, reversePostorder: order } = this;
    for (let rank = order.length - 1; rank > 0; rank--) {
      subtreeSize[parents[rank]] += subtreeSize[rank];
    }
    const preorder = order.slice();
    const nextFree = new Int32Array(order.length).fill(1);
    for (let rank = 1; rank < order.length; rank++) {
      const position = nextFree[parents[rank]];
      nextFree[parents[rank]] += subtreeSize[rank];
      firstDescendant[rank] = position;
      nextFree[rank] = position + 1;
      preorder[position] = order[rank];
    }
    return preorder;
  }
}
