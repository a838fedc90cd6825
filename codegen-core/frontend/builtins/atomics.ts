/** The `__atomic` and `__sync` built-ins, on objects of up to a word. */
import type { AtomicOperation, MemoryOrder } from '../../ir/instruction.js';
import { valueOf } from '../semantics/conversions.js';
import {
  assign,
  binary,
  conditional,
  convert,
  dereference,
  numeral,
  sequence,
  share,
  shareAll,
  unary,
} from '../tree/build.js';
import type { Atomic, Expression } from '../tree/expression.js';
import { isComplete, sizeOf } from '../types/properties.js';
import { type IntegerType, type Type, unqualified } from '../types/type.js';
import {
  type Builtins,
  type GenericBuiltin,
  misuse,
  operandOfKind,
  taking,
  type Use,
} from './builtin.js';

/** By the value of `__ATOMIC_RELAXED` and so on. `consume` is taken for `acquire`. */
const orders = ['relaxed', 'acquire', 'acquire', 'release', 'acq_rel', 'seq_cst'] as const;
const operators = { add: '+', sub: '-', and: '&', or: '|', xor: '^', nand: '&' } as const;

/** The object that a built-in's first operand points to. Its bits travel as a `word`. */
class AtomicObject {
  readonly word: IntegerType;
  readonly type: Type;

  constructor(
    private readonly use: Use,
    private readonly address: Expression,
    private readonly order: MemoryOrder,
  ) {
    const { session, at } = use;
    const { target } = operandOfKind(use, address, 'pointer').type;
    if (!isComplete(target)) misuse(use, 'pointer to an incomplete type');
    if (!session.types.isLockFree(sizeOf(target))) {
      session.reporter.sorry(at, `an atomic operation on ${sizeOf(target)} bytes`);
    }
    this.type = unqualified(target);
    this.word = { ...session.types.ofSize(sizeOf(target), false), mayAlias: true };
  }

  apply(operation: Atomic['operation'], ...operands: Expression[]): Expression {
    const type = operation === 'store' ? this.use.session.types.void : this.word;
    return {
      kind: 'atomic',
      type,
      operation,
      order: this.order,
      operands: [this.address, ...operands],
    };
  }

  /** The bits of an operand that is an integer or a pointer. */
  bits(operand: Expression): Expression {
    this.requireScalar(operand.type);
    return convert(this.value(operand), this.word);
  }

  value(bits: Expression): Expression {
    this.requireScalar(this.type);
    return convert(bits, this.type);
  }

  /** The bits that an operand points to. */
  behind(operand: Expression): Expression {
    const { target } = operandOfKind(this.use, operand, 'pointer').type;
    if (target.kind !== 'void' && sizeOf(target) !== this.word.size)
      misuse(this.use, 'size mismatch');
    return dereference(operand, this.word);
  }

  deliver(pointer: Expression, bits: Expression): Expression {
    return convert(assign(this.behind(pointer), bits), this.use.session.types.void);
  }

  areEqual(left: Expression, right: Expression): Expression {
    return binary('==', left, right, this.use.session.types.bool);
  }

  /** On failure, what was found replaces what `expected` points to. */
  compareExchange(expected: Expression, desired: Expression): Expression {
    const { bool } = this.use.session.types;
    const place = this.behind(expected);
    return share(place, (wanted) =>
      share(this.apply('compareExchange', wanted, desired), (found) => {
        const failure = sequence([assign(place, found)], numeral(bool, 0));
        return conditional(this.areEqual(found, wanted), numeral(bool, 1), failure);
      }),
    );
  }

  private requireScalar({ kind }: Type): void {
    if (kind !== 'integer' && kind !== 'pointer')
      misuse(this.use, 'operand that is no integer or pointer');
  }
}

type Action = (object: AtomicObject, ...operands: Expression[]) => Expression;

/** An order that is not a constant is taken for the strongest. */
function orderOf(operand: Expression | undefined): MemoryOrder {
  return (operand?.kind === 'constant' && orders.at(Number(operand.value))) || 'seq_cst';
}

function withValues(
  use: Use,
  operands: readonly Expression[],
  body: (...values: Expression[]) => Expression,
): Expression {
  return shareAll(
    operands.map((operand) => valueOf(use.session, operand, use.at)),
    body,
  );
}

/** `order` is an operand's index, or for a `__sync` built-in, which takes any extra operands, the order. */
function onObject(count: number, order: number | MemoryOrder, action: Action): GenericBuiltin {
  const isSync = typeof order === 'string';
  return taking([count, isSync ? Infinity : count], (use, ...operands) =>
    withValues(use, operands.slice(0, count), (...values) => {
      const object = new AtomicObject(use, values[0], isSync ? order : orderOf(values[order]));
      return action(object, ...values.slice(1));
    }),
  );
}

function fetchFirst(operation: AtomicOperation): Action {
  return (object, operand) => object.value(object.apply(operation, object.bits(operand)));
}

function fetchAfter(operation: keyof typeof operators): Action {
  return (object, operand) => {
    const result = binary(
      operators[operation],
      object.apply(operation, object.bits(operand)),
      object.bits(operand),
    );
    return object.value(operation === 'nand' ? unary('~', result) : result);
  };
}

/** `__atomic_test_and_set` and `__atomic_clear` work on one byte, whatever the pointer's type. */
function onFlag(isSetting: boolean): GenericBuiltin {
  return taking(2, (use, ...operands) =>
    withValues(use, operands, (address, order) => {
      const { types } = use.session;
      const byte = convert(operandOfKind(use, address, 'pointer'), types.pointerTo(types.char));
      const flag = new AtomicObject(use, byte, orderOf(order));
      const result = flag.apply(
        isSetting ? 'exchange' : 'store',
        numeral(flag.word, Number(isSetting)),
      );
      return isSetting ? convert(result, types.bool) : result;
    }),
  );
}

function fence(use: Use, ...operands: Expression[]): Expression {
  return withValues(use, operands, (order) => {
    return {
      kind: 'atomic',
      type: use.session.types.void,
      operation: 'fence',
      order: orderOf(order),
      operands: [],
    };
  });
}

function lockFreedom(use: Use, operand: Expression): Expression {
  const { types } = use.session;
  return share(convert(operandOfKind(use, operand, 'integer'), types.size), (size) => {
    const below = binary('-', size, numeral(types.size, 1));
    const fits = binary('<', below, numeral(types.size, types.layout.pointer.size), types.bool);
    return binary('&', fits, unary('!', binary('&', size, below), types.bool));
  });
}

const swap: Action = (object, old, next) =>
  object.apply('compareExchange', object.bits(old), object.bits(next));

export const atomicBuiltins: Builtins = {
  __atomic_load_n: onObject(2, 1, (object) => object.value(object.apply('load'))),
  __atomic_load: onObject(3, 2, (object, to) => object.deliver(to, object.apply('load'))),
  __atomic_store_n: onObject(3, 2, (object, value) => object.apply('store', object.bits(value))),
  __atomic_store: onObject(3, 2, (object, from) => object.apply('store', object.behind(from))),
  __atomic_exchange_n: onObject(3, 2, fetchFirst('exchange')),
  __atomic_exchange: onObject(4, 3, (object, from, to) =>
    object.deliver(to, object.apply('exchange', object.behind(from))),
  ),
  __atomic_compare_exchange_n: onObject(6, 4, (object, expected, value) =>
    object.compareExchange(expected, object.bits(value)),
  ),
  __atomic_compare_exchange: onObject(6, 4, (object, expected, from) =>
    object.compareExchange(expected, object.behind(from)),
  ),
  __atomic_test_and_set: onFlag(true),
  __atomic_clear: onFlag(false),
  __atomic_thread_fence: taking(1, fence),
  __atomic_signal_fence: taking(1, fence),
  __atomic_is_lock_free: taking(2, lockFreedom),
  __atomic_always_lock_free: taking(2, lockFreedom),
  __sync_synchronize: taking(0, fence),
  __sync_val_compare_and_swap: onObject(3, 'seq_cst', (object, old, next) =>
    object.value(swap(object, old, next)),
  ),
  __sync_bool_compare_and_swap: onObject(3, 'seq_cst', (object, old, next) =>
    object.areEqual(swap(object, old, next), object.bits(old)),
  ),
  __sync_lock_test_and_set: onObject(2, 'acquire', fetchFirst('exchange')),
  __sync_lock_release: onObject(1, 'release', (object) =>
    object.apply('store', numeral(object.word, 0)),
  ),
  ...Object.fromEntries(
    (Object.keys(operators) as (keyof typeof operators)[]).flatMap((operation) => [
      [`__atomic_fetch_${operation}`, onObject(3, 2, fetchFirst(operation))],
      [`__atomic_${operation}_fetch`, onObject(3, 2, fetchAfter(operation))],
      [`__sync_fetch_and_${operation}`, onObject(2, 'seq_cst', fetchFirst(operation))],
      [`__sync_${operation}_and_fetch`, onObject(2, 'seq_cst', fetchAfter(operation))],
    ]),
  ),
};
