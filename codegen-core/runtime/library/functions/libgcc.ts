/** The integer helpers that compilers call: libgcc's, and libatomic's for one thread. */
import { bitLength } from '../../../simulator/float/format.js';
import { Fault, Signal } from '../../../simulator/stops.js';
import type { Call } from '../call.js';
import { family, type Functions, type PlainFunction } from '../definition.js';
import type { Process } from '../process.js';

/** GCC's names for the integer modes, with their widths. */
export const integerModes: Readonly<Record<string, number>> = { si: 32, di: 64, ti: 128 };

export function takeUnsigned(call: Call, width: number): bigint {
  return width === 128 ? call.pair() : BigInt.asUintN(width, call.long());
}

export function takeSigned(call: Call, width: number): bigint {
  return BigInt.asIntN(width, takeUnsigned(call, width));
}

/** A word is sign-extended whatever its type. A narrower result here is always unsigned. */
export function give(call: Call, width: number, value: bigint): bigint | void {
  if (width === 128) return call.returnPair(value);
  return width < 32 ? BigInt.asUintN(width, value) : BigInt.asIntN(width, value);
}

type Binary = (left: bigint, right: bigint) => bigint;

// Division by zero gives what the instructions give.
const quotient: Binary = (left, right) => (right === 0n ? -1n : left / right);
const remainder: Binary = (left, right) => (right === 0n ? left : left % right);
const countOnes = (value: bigint): number => value.toString(2).replaceAll('0', '').length;
const firstSet = (value: bigint): number => bitLength(value & -value);

function modeFunctions(mode: string, width: number): Functions {
  const signed =
    (operate: Binary): PlainFunction =>
    (call) =>
      give(call, width, operate(takeSigned(call, width), takeSigned(call, width)));
  const unsigned =
    (operate: Binary): PlainFunction =>
    (call) =>
      give(call, width, operate(takeUnsigned(call, width), takeUnsigned(call, width)));
  const checked = (value: bigint): bigint => {
    if (value === BigInt.asIntN(width, value)) return value;
    throw new Fault(Signal.abort, 'signed overflow');
  };
  const count = (call: Call): bigint => BigInt(call.int() & (width - 1));
  return {
    [`__mul${mode}3`]: signed((left, right) => left * right),
    [`__div${mode}3`]: signed(quotient),
    [`__mod${mode}3`]: signed(remainder),
    [`__udiv${mode}3`]: unsigned(quotient),
    [`__umod${mode}3`]: unsigned(remainder),
    [`__addv${mode}3`]: signed((left, right) => checked(left + right)),
    [`__subv${mode}3`]: signed((left, right) => checked(left - right)),
    [`__mulv${mode}3`]: signed((left, right) => checked(left * right)),
    [`__negv${mode}2`]: signed((value) => checked(-value)),
    [`__absv${mode}2`]: signed((value) => checked(value < 0n ? -value : value)),
    [`__neg${mode}2`]: signed((value) => -value),
    [`__ashl${mode}3`]: (call) => give(call, width, takeSigned(call, width) << count(call)),
    [`__ashr${mode}3`]: (call) => give(call, width, takeSigned(call, width) >> count(call)),
    [`__lshr${mode}3`]: (call) => give(call, width, takeUnsigned(call, width) >> count(call)),
    [`__clz${mode}2`]: (call) => width - bitLength(takeUnsigned(call, width)),
    [`__ctz${mode}2`]: (call) => firstSet(takeUnsigned(call, width)) - 1,
    [`__ffs${mode}2`]: (call) => firstSet(takeUnsigned(call, width)),
    [`__popcount${mode}2`]: (call) => countOnes(takeUnsigned(call, width)),
    [`__parity${mode}2`]: (call) => countOnes(takeUnsigned(call, width)) % 2,
    [`__clrsb${mode}2`]: (call) => {
      const value = takeSigned(call, width);
      return width - 1 - bitLength(value < 0n ? ~value : value);
    },
    [`__bswap${mode}2`]: (call) => {
      const bytes = Buffer.from(
        takeUnsigned(call, width)
          .toString(16)
          .padStart(width / 4, '0'),
        'hex',
      );
      return give(call, width, BigInt(`0x${bytes.reverse().toString('hex')}`));
    },
  };
}

const atomicOperations: Readonly<Record<string, Binary>> = {
  add: (old, operand) => old + operand,
  sub: (old, operand) => old - operand,
  and: (old, operand) => old & operand,
  or: (old, operand) => old | operand,
  xor: (old, operand) => old ^ operand,
  nand: (old, operand) => ~(old & operand),
};

function sizedAtomics(size: number): Functions {
  const width = 8 * size;
  const update =
    (operate: Binary, givesNew = false): PlainFunction =>
    (call, { memory }) => {
      const address = call.pointer();
      const old = memory.load(address, size);
      const value = operate(old, takeUnsigned(call, width));
      memory.store(address, size, value);
      return give(call, width, givesNew ? value : old);
    };
  /** Returns what was there. */
  const swapIf = (
    { memory }: Process,
    address: number,
    expected: bigint,
    value: bigint,
  ): bigint => {
    const old = memory.load(address, size);
    if (old === expected) memory.store(address, size, value);
    return old;
  };
  return {
    ...family(atomicOperations, (name, operate) => ({
      [`__atomic_fetch_${name}_${size} __sync_fetch_and_${name}_${size}`]: update(operate),
      [`__atomic_${name}_fetch_${size} __sync_${name}_and_fetch_${size}`]: update(operate, true),
    })),
    [`__atomic_load_${size}`]: (call, { memory }) =>
      give(call, width, memory.load(call.pointer(), size)),
    [`__atomic_store_${size} __atomic_exchange_${size} __sync_lock_test_and_set_${size}`]: update(
      (_, value) => value,
    ),
    [`__sync_val_compare_and_swap_${size}`]: (call, process) =>
      give(
        call,
        width,
        swapIf(process, call.pointer(), takeUnsigned(call, width), takeUnsigned(call, width)),
      ),
    [`__sync_bool_compare_and_swap_${size}`]: (call, process) => {
      const [address, expected] = [call.pointer(), takeUnsigned(call, width)];
      return swapIf(process, address, expected, takeUnsigned(call, width)) === expected;
    },
    [`__atomic_compare_exchange_${size}`]: (call, process) => {
      const [address, expectation] = [call.pointer(), call.pointer()];
      const expected = process.memory.load(expectation, size);
      const old = swapIf(process, address, expected, takeUnsigned(call, width));
      process.memory.store(expectation, size, old);
      return old === expected;
    },
  };
}

/** For objects of any size, which these take first. */
const genericAtomics: Functions = {
  __atomic_load: (call, { memory }) => {
    const [size, address] = [call.size(), call.pointer()];
    memory.copy(call.pointer(), address, size);
  },
  __atomic_store: (call, { memory }) => {
    const size = call.size();
    memory.copy(call.pointer(), call.pointer(), size);
  },
  __atomic_exchange: (call, { memory }) => {
    const [size, address] = [call.size(), call.pointer()];
    const old = memory.read(address, size);
    memory.copy(address, call.pointer(), size);
    memory.write(call.pointer(), old);
  },
  __atomic_compare_exchange: (call, { memory }) => {
    const [size, address, expected, value] = [
      call.size(),
      call.pointer(),
      call.pointer(),
      call.pointer(),
    ];
    const matches = memory.read(address, size).equals(memory.read(expected, size));
    memory.copy(matches ? address : expected, matches ? value : address, size);
    return matches;
  },
  __atomic_is_lock_free: (call) => [1, 2, 4, 8].includes(call.size()),
};

export const libgccFunctions: Functions = {
  ...family(integerModes, modeFunctions),
  ...family({ 1: 1, 2: 2, 4: 4, 8: 8, 16: 16 }, (_, size) => sizedAtomics(size)),
  ...genericAtomics,
  ffs: (call) => firstSet(takeUnsigned(call, 32)),
  'ffsl ffsll': (call) => firstSet(takeUnsigned(call, 64)),
  // With one thread, the linker can put the variable's own address into the table.
  __tls_get_addr: (call, { memory }) => memory.pointer(call.pointer()),
};
