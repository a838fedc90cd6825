import type { Emitter } from '../../ir/emitter.js';
import type { Block } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import type { LoopForest } from '../../ir/loops.js';
import { type MemoryType, type ValueType, valueTypeOf } from '../../ir/types.js';
import { VectorEmitter } from '../../ir/vector-emitter.js';
import { isVectorInstruction } from '../../ir/vector-operations.js';
import { isVector, type VectorType } from '../../ir/vector-types.js';
import {
  addWrites,
  type Aliases,
  type Extent,
  extentOf,
  isSameExtent,
  isVolatile,
  type Writes,
  writesOf,
} from '../analysis/aliases.js';
import { extendNarrow, reinterpret } from '../lowering/bytes.js';

/** What some bytes hold. Above the bytes of a narrow type, the value may have any bits. */
interface Content {
  readonly extent: Extent;
  readonly type: MemoryType | VectorType;
  /** Absent until a phi is made of `join`. */
  value: Value | undefined;
  /** A store of another type may have hit it. No valid load could tell, but a store must happen. */
  isDoubtful?: boolean;
  readonly join?: { readonly block: Block; readonly incoming: readonly Content[] };
}

/** How many contents are remembered at once. */
const CAPACITY = 32;
/** With more ways into a block, a load is cheaper than a phi. */
const MAXIMUM_JOINED = 4;

/** For a load or a store, of a scalar or of a fixed vector. */
function typeAccessedBy(access: Instruction): Content['type'] {
  return isVectorInstruction(access) ? access.vector.shape : access.access.type;
}

/** Follows what loads and stores reveal about memory, for a walk that visits predecessors first. */
export class KnownMemory {
  private readonly emitter: Emitter;
  private readonly forest: LoopForest<Block>;
  private readonly aliases: Aliases;
  /** By block id. */
  private readonly atEnd: (Content[] | undefined)[];
  private contents: Content[] = [];

  constructor(emitter: Emitter, forest: LoopForest<Block>, aliases: Aliases) {
    this.emitter = emitter;
    this.forest = forest;
    this.aliases = aliases;
    this.atEnd = new Array<Content[] | undefined>(emitter.function.blockCount).fill(undefined);
  }

  enter(block: Block): void {
    const { predecessors } = block;
    if (predecessors.length === 1) {
      this.contents = this.atEnd[block.id] = this.atEnd[predecessors[0].id]!.slice();
      return;
    }
    const loop = this.forest.loopOf(block);
    const latches = new Set(loop?.header === block ? loop.latches : []);
    const states = predecessors
      .filter((other) => !latches.has(other))
      .map(({ id }) => this.atEnd[id]);
    this.contents = this.atEnd[block.id] = [];
    if (states.length === 0 || states.includes(undefined)) return;
    const mayJoin = latches.size === 0 && states.length <= MAXIMUM_JOINED;
    for (const content of states[0]!) {
      const met = states.length === 1 ? content : meet(content, states as Content[][], block);
      if (met && (met === content || mayJoin)) this.contents.push(met);
    }
    if (latches.size > 0 && this.contents.length > 0) this.forget(writesOf(loop!.blocks));
  }

  /** For an instruction that is neither a load nor a store. */
  pass(instruction: Instruction): void {
    if (this.contents.length === 0) return;
    this.forget(addWrites(instruction, { extents: [], isOpaque: false }));
  }

  /** The value of a load that need not happen. Otherwise the load is remembered. */
  load(load: Instruction): Value | undefined {
    const type = typeAccessedBy(load);
    const extent = extentOf(load);
    // What is known under another type may have outlived a store of this one.
    const content = this.contents.find(
      ({ extent: known, type: held }) =>
        isSameExtent(known, extent) &&
        isVector(held) === isVector(type) &&
        (known.aliasSet === 0 || known.aliasSet === extent.aliasSet),
    );
    if (!content) return this.remember({ extent, type, value: load });
    if (isVector(type))
      return new VectorEmitter(this.emitter).reinterpret(type, this.valueOf(content));
    const value = reinterpret(this.emitter, this.valueOf(content), load.type as ValueType);
    return extendNarrow(this.emitter, value, type, load.access.signed);
  }

  /** Tells whether memory already holds the value. */
  store(store: Instruction): boolean {
    const [type, volatile] = [typeAccessedBy(store), isVolatile(store)];
    const extent = extentOf(store);
    const value = store.operands[1];
    // A store of another type changes what may read the bytes, though not the bytes.
    const isSame = (other: Content): boolean =>
      other.value === value &&
      !other.isDoubtful &&
      isSameExtent(other.extent, extent) &&
      other.extent.aliasSet === extent.aliasSet;
    if (!volatile && this.contents.some(isSame)) return true;
    this.forget({ extents: [extent], isOpaque: false });
    if (!volatile) this.remember({ extent, type, value });
    return false;
  }

  private remember(content: Content): undefined {
    if (this.contents.push(content) > CAPACITY) this.contents.shift();
  }

  private forget(writes: Writes): void {
    const { contents } = this;
    let kept = 0;
    for (const content of contents) {
      const { extent } = content;
      if (this.aliases.mayChange(extent, writes)) continue;
      if (extent.aliasSet !== 0)
        content.isDoubtful ||= this.aliases.mayChange({ ...extent, aliasSet: 0 }, writes);
      contents[kept++] = content;
    }
    if (kept < contents.length) contents.length = kept;
  }

  private valueOf(content: Content): Value {
    // With a list of its own: a chain of joins can be longer than the call stack.
    const unfinished: Content[] = [];
    const begin = (pending: Content): Value => {
      if (pending.value) return pending.value;
      const { block } = pending.join!;
      const type = isVector(pending.type) ? pending.type : valueTypeOf(pending.type);
      const phi = this.emitter.function.newInstruction('phi', type, []);
      phi.block = block;
      block.instructions.unshift(phi);
      unfinished.push(pending);
      return (pending.value = phi);
    };
    const value = begin(content);
    for (let next = unfinished.pop(); next; next = unfinished.pop()) {
      next.value!.operands = next.join!.incoming.map(begin);
    }
    return value;
  }
}

function meet(first: Content, states: readonly Content[][], block: Block): Content | undefined {
  const incoming: Content[] = [];
  let { extent } = first;
  for (const state of states) {
    const content = state.find((other) => isSameExtent(other.extent, extent));
    if (content?.type !== first.type) return undefined;
    if (content.extent.aliasSet !== extent.aliasSet) extent = { ...extent, aliasSet: 0 };
    incoming.push(content);
  }
  if (incoming.every((content) => content === first)) return first;
  const isDoubtful = incoming.some((content) => content.isDoubtful);
  return { extent, type: first.type, value: undefined, isDoubtful, join: { block, incoming } };
}
