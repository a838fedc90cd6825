/**
 * Translates a run of instructions into one WebAssembly function.
 *
 * The function is a loop around nested blocks, one ending before each instruction that can be
 * entered. A forward jump leaves the blocks in between, and any other goes through the table at
 * the top of the loop.
 *
 * Only jumps count instructions. At instruction `index`, `fuel - index` more may run, so a jump
 * adds its distance to the fuel, and leaving subtracts the index.
 */
import { decode, type InstructionType } from '../isa/instructions.js';
import { extract, type Operand } from '../isa/operands.js';
import { Register } from '../isa/registers.js';
import { pageSize } from '../linker/image.js';
import { PageCache, State } from '../machine/storage.js';
import { HostSlot, type Loader, type Translation } from './module.js';
import { accessOf, atomicOperations, conditions, operations, widenings } from './operations.js';
import { type Code, control, f64, i32, i64, local, ValueType } from './wasm.js';

const Local = { index: 0, cacheEntry: 1, address: 2, result: 3 } as const;

const origin = i32.constant(0);
const fuel = i32.load(origin, State.fuel);
const address = local.get(Local.address);
const cacheEntry = local.get(Local.cacheEntry);

function addFuel(amount: Code): Code {
  return i32.store(origin, i32.add(fuel, amount), State.fuel);
}

function read(operand: Operand, word: number): Code {
  const value = extract(operand, word);
  switch (operand) {
    case 'rd':
    case 'rs1':
    case 'rs2':
    case 'base':
      return value === 0 ? i64.constant(0) : i64.load(origin, State.integers + 8 * value);
    case 'fd':
    case 'fs1':
    case 'fs2':
      return i64.load(origin, State.floats + 8 * value);
    default:
      return i64.constant(value);
  }
}

function write(operand: Operand, word: number, value: Code): Code {
  const number = extract(operand, word);
  if (operand === 'fd') return i64.store(origin, value, State.floats + 8 * number);
  return i64.store(origin, value, number === 0 ? State.discarded : State.integers + 8 * number);
}

/** The start, each target of a direct jump, and what follows a jump or a call. */
function evidentEntries(words: Int32Array): Set<number> {
  const entries = new Set([0]);
  words.forEach((word, index) => {
    const { name, operands } = decode(word) ?? {};
    const distance = operands?.find((operand) => operand === 'branch' || operand === 'jump');
    if (distance) entries.add(index + extract(distance, word) / 4);
    if (name === 'jal' || name === 'jalr') entries.add(index + 1);
  });
  return entries;
}

export interface TranslationMode {
  /**
   * Without it, which is quicker to compile, only evident entries work. At any other, such as a
   * jump table's target, the function returns that instruction's address.
   */
  readonly isOpenEverywhere: boolean;
  /** Every call and return leaves the function, recursive ones too, and tells where it does. */
  readonly isTraced: boolean;
}

class Translator {
  /** For each instruction that can be entered: the number of the block that ends before it. */
  private readonly blocks: ReadonlyMap<number, number>;
  /** Of the instruction in hand, and of the innermost block around it. */
  private index = 0;
  private block = 0;

  constructor(
    private readonly start: number,
    private readonly words: Int32Array,
    private readonly mode: TranslationMode,
  ) {
    const evident = evidentEntries(words);
    const entries = [...words.keys()].filter(
      (index) => mode.isOpenEverywhere || evident.has(index),
    );
    this.blocks = new Map(entries.map((index, block) => [index, block]));
  }

  body(): Code {
    const instructions = Array.from(this.words, (word, index) => {
      const isEntry = this.blocks.has(index);
      this.index = index;
      this.block += Number(isEntry);
      return [isEntry ? control.end : [], this.instruction(word)];
    });
    const entry = local.get(Local.index);
    const outside = this.blocks.size + 1;
    const depths = Array.from(this.words, (_, index) => this.blocks.get(index) ?? outside);
    const dispatch = [
      Array.from(this.blocks, () => control.block),
      control.branchTable(entry, depths),
    ];
    const loop = [
      control.loop,
      dispatch,
      instructions,
      this.leave(i64.constant(this.next)),
      control.end,
    ];
    const entryAddress = i64.add(
      i64.constant(this.start),
      i64.multiply(i64.fromUnsigned(entry), i64.constant(4)),
    );
    const refusal = [addFuel(i32.subtract(i32.constant(0), entry)), f64.fromUnsigned(entryAddress)];
    return [control.block, loop, control.end, refusal];
  }

  private get here(): number {
    return this.start + 4 * this.index;
  }

  private get next(): number {
    return this.here + 4;
  }

  private instruction(word: number): Code {
    const type = decode(word);
    return (type && this.inline(type, word)) ?? this.leaveToHost();
  }

  private inline({ name, operands, extension }: InstructionType, word: number): Code | undefined {
    const [first, second = first, third = first, fourth = first] = operands;
    const operation = operations.get(name);
    if (operation) {
      return write(
        first,
        word,
        operation(read(second, word), read(third, word), read(fourth, word)),
      );
    }
    const condition = conditions.get(name);
    if (condition) {
      const isTaken = condition(read(first, word), read(second, word));
      return control.when(isTaken, this.jump(extract('branch', word), 1));
    }
    const link = (): Code => write('rd', word, i64.constant(this.next));
    const locate = (): Code =>
      local.set(Local.address, i64.add(read('base', word), read(second, word)));
    switch (name) {
      case 'lui':
        return write('rd', word, i64.constant(word & ~0xfff));
      case 'auipc':
        return write('rd', word, i64.constant(this.here + (word & ~0xfff)));
      case 'jal':
        return this.mode.isTraced && extract('rd', word) === Register.ra
          ? [link(), this.leave(i64.constant(this.here + extract('jump', word)))]
          : [link(), this.jump(extract('jump', word), 0)];
      case 'jalr':
        return [locate(), link(), this.jumpIndirectly(word)];
    }
    // One thread has nothing to order, and code that may change is compared before it runs.
    if (name.startsWith('fence')) return [];
    if (extension === 'a') return this.atomic(name.slice(0, -2), word);
    if (third !== 'base') return undefined;
    if (second === 'storeOffset') return [locate(), this.store(word, read(first, word))];
    const loaded = this.load(word);
    return [locate(), write(first, word, widenings.get(name)?.(loaded) ?? loaded)];
  }

  private leaveToHost(): Code {
    return control.callSlot(HostSlot.execute, i32.constant(this.index));
  }

  private leave(target: Code): Code {
    const trace = this.mode.isTraced
      ? i32.store(origin, i32.constant(this.index), State.departure)
      : [];
    return [trace, addFuel(i32.constant(-this.index - 1)), control.leave(f64.fromUnsigned(target))];
  }

  /** `nesting` is how many constructs of the instruction's own lie around the jump. */
  private jump(distance: number, nesting: number): Code {
    const target = this.index + distance / 4;
    const targetAddress = i64.constant(this.here + distance);
    if (distance % 4 !== 0 || target < 0 || target >= this.words.length)
      return this.leave(targetAddress);
    if (distance < 4)
      return [this.repeat(i32.constant(target), nesting), this.leave(targetAddress)];
    const skipped = target - this.index - 1;
    return [
      addFuel(i32.constant(skipped)),
      control.branch(this.blocks.get(target)! - this.block + nesting),
    ];
  }

  /** Goes to `target` through the table, or falls through if the fuel has run out. */
  private repeat(target: Code, nesting: number): Code {
    return control.when(i32.greater(fuel, i32.constant(this.index)), [
      local.set(Local.index, target),
      addFuel(i32.add(local.get(Local.index), i32.constant(-this.index - 1))),
      control.branch(this.blocks.size - this.block + 1 + nesting),
    ]);
  }

  private jumpIndirectly(word: number): Code {
    const usesLink = extract('rd', word) === Register.ra || extract('base', word) === Register.ra;
    // The rotation makes an offset that is no multiple of four huge.
    const target = i64.rotateRight(
      i64.subtract(address, i64.constant(this.start)),
      i64.constant(2),
    );
    const isInside = i64.lessUnsigned(target, i64.constant(this.words.length));
    return [
      this.mode.isTraced && usesLink
        ? []
        : control.when(isInside, this.repeat(i32.wrap(target), 1)),
      this.leave(i64.and(address, i64.constant(-2))),
    ];
  }

  /** From `address`, without a sign. */
  private load(word: number): Code {
    const { size, load } = accessOf(word);
    const slow = control.callSlot(
      HostSlot.load,
      i32.constant(this.index),
      address,
      i32.constant(size),
    );
    return control.choose(
      ValueType.i64,
      isCached(PageCache.readTag, size),
      load(cachedOffset),
      slow,
    );
  }

  private store(word: number, value: Code): Code {
    const { size, store } = accessOf(word);
    const slow = control.callSlot(
      HostSlot.store,
      i32.constant(this.index),
      address,
      i32.constant(size),
      value,
    );
    return control.choose(
      ValueType.none,
      isCached(PageCache.writeTag, size),
      store(cachedOffset, value),
      slow,
    );
  }

  private atomic(name: string, word: number): Code {
    const { size } = accessOf(word);
    const widen = (value: Code): Code => (size === 4 ? i64.extend32(value) : value);
    const [result, operand] = [local.get(Local.result), widen(read('rs2', word))];
    const reserve = (value: Code): Code => i64.store(origin, value, State.reservation);
    const fetch = local.set(Local.result, widen(this.load(word)));
    const isLost = i64.differ(address, i64.load(origin, State.reservation));
    const operation = atomicOperations.get(name);
    const work = operation
      ? [fetch, this.store(word, operation(result, operand, []))]
      : name === 'lr'
        ? [fetch, reserve(address)]
        : [
            local.set(Local.result, i64.fromUnsigned(isLost)),
            control.when(i64.isZero(result), this.store(word, operand)),
            reserve(i64.constant(0)),
          ];
    return [
      local.set(Local.address, read('base', word)),
      control.when(i32.and(i32.wrap(address), i32.constant(size - 1)), this.leaveToHost()),
      work,
      write('rd', word, result),
    ];
  }
}

const findCacheEntry = local.set(
  Local.cacheEntry,
  i32.and(
    i32.shiftRightUnsigned(
      i32.wrap(address),
      i32.constant(Math.log2(pageSize / PageCache.entrySize)),
    ),
    i32.constant((PageCache.entryCount - 1) * PageCache.entrySize),
  ),
);

const cachedOffset = i32.add(
  i32.wrap(address),
  i32.load(cacheEntry, PageCache.start + PageCache.shift),
);

/** The first byte picks the entry and the last must match it, so crossing a page is a miss. */
function isCached(tag: number, size: number): Code {
  const page = i64.or(i64.add(address, i64.constant(size - 1)), i64.constant(pageSize - 1));
  return [findCacheEntry, i64.equal(page, i64.load(cacheEntry, PageCache.start + tag))];
}

export function translate(
  start: number,
  words: Int32Array,
  loader: Loader,
  mode: TranslationMode,
): Translation {
  return loader.load(
    [ValueType.i32, ValueType.i64, ValueType.i64],
    new Translator(start, words, mode).body(),
  );
}
