import type { DominatorTree } from './dominators.js';
import type { Emitter } from './emitter.js';
import type { Block, IrFunction } from './function.js';
import type { Instruction, Value } from './instruction.js';
import { resolveCopies } from './rewrite.js';
import type { Type } from './types.js';

/** For each variable, the blocks that read it before setting it, and those that set it. */
interface Summary {
  readonly readers: Block[][];
  readonly writers: Block[][];
}

/**
 * Lets a pass leave SSA for a while: it reads and sets variables anywhere, and `resolve` puts in
 * the phis (Cytron et al., pruned by liveness). Every block must then be reachable.
 */
export class Variables {
  private readonly owner: IrFunction;
  private readonly types: Type[] = [];

  constructor(owner: IrFunction) {
    this.owner = owner;
  }

  create(type: Type): number {
    return this.types.push(type) - 1;
  }

  get(emitter: Emitter, variable: number): Value {
    return emitter.emit('get', this.types[variable], [], variable);
  }

  set(emitter: Emitter, variable: number, value: Value): void {
    emitter.emit('set', 'void', [value], variable);
  }

  resolve(): void {
    if (this.types.length === 0) return;
    const dominators = this.owner.forest().dominators;
    const phis = this.placePhis(dominators);
    this.rename(dominators, phis);
    for (const block of this.owner.blocks) {
      const added = phis[block.id];
      if (!added) continue;
      for (const phi of added) phi.detail = undefined;
      block.instructions = added.concat(block.instructions);
    }
    resolveCopies(this.owner);
  }

  private summarize(): Summary {
    const readers = this.types.map((): Block[] => []);
    const writers = this.types.map((): Block[] => []);
    for (const block of this.owner.blocks) {
      for (const instruction of block.instructions) {
        if (instruction.op !== 'get' && instruction.op !== 'set') continue;
        if (writers[instruction.index].at(-1) === block) continue;
        const list = (instruction.op === 'get' ? readers : writers)[instruction.index];
        if (list.at(-1) !== block) list.push(block);
      }
    }
    return { readers, writers };
  }

  /** By block id. Until the end, a phi's `index` is its variable. */
  private placePhis(dominators: DominatorTree<Block>): (Instruction[] | undefined)[] {
    const { owner } = this;
    const { readers, writers } = this.summarize();
    const frontiers = dominators.frontiers();
    const phis = new Array<Instruction[] | undefined>(owner.blockCount).fill(undefined);
    // Each holds the last variable for which it was true of the block.
    const [isWriter, isLiveIn, hasPhi] = [0, 1, 2].map(() =>
      new Int32Array(owner.blockCount).fill(-1),
    );
    this.types.forEach((type, variable) => {
      const live = readers[variable];
      const defining = writers[variable];
      if (live.length === 0) return;
      for (const { id } of defining) isWriter[id] = variable;
      for (const { id } of live) isLiveIn[id] = variable;
      for (let block = live.pop(); block; block = live.pop()) {
        for (const predecessor of block.predecessors) {
          const { id } = predecessor;
          if (isLiveIn[id] === variable || isWriter[id] === variable) continue;
          isLiveIn[id] = variable;
          live.push(predecessor);
        }
      }
      for (let block = defining.pop(); block; block = defining.pop()) {
        for (const join of frontiers[block.id] ?? []) {
          if (hasPhi[join.id] === variable || isLiveIn[join.id] !== variable) continue;
          hasPhi[join.id] = variable;
          const phi = owner.newInstruction(
            'phi',
            type,
            join.predecessors.map(() => join.terminator),
          );
          phi.detail = variable;
          phi.block = join;
          (phis[join.id] ??= []).push(phi);
          if (isWriter[join.id] !== variable) defining.push(join);
        }
      }
    });
    return phis;
  }

  private rename(dominators: DominatorTree<Block>, phis: (Instruction[] | undefined)[]): void {
    // For each variable, its `set`s and phis on the way down the tree. Stale ones go when met.
    const definitions = this.types.map((): Instruction[] => []);
    const current = (variable: number, block: Block): Value => {
      const stack = definitions[variable];
      while (stack.length > 0) {
        const last = stack[stack.length - 1];
        if (dominators.dominates(last.block!, block)) {
          return last.op === 'phi' ? last : last.operands[0];
        }
        stack.pop();
      }
      return this.owner.undefinedValue(this.types[variable]);
    };
    for (const block of dominators.preorder) {
      for (const phi of phis[block.id] ?? []) definitions[phi.index].push(phi);
      for (const instruction of block.instructions) {
        if (instruction.op === 'get') instruction.replaceWith(current(instruction.index, block));
        else if (instruction.op === 'set') {
          definitions[instruction.index].push(instruction);
          instruction.op = 'copy';
        }
      }
      for (const successor of block.successors) {
        const waiting = phis[successor.id];
        if (!waiting) continue;
        const position = successor.predecessors.indexOf(block);
        for (const phi of waiting) phi.operands[position] = current(phi.index, block);
      }
    }
  }
}
