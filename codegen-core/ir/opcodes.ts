/** Both operands and the result have one type, but a shift count may be any integer. */
export type IntegerBinary =
  | 'add'
  | 'sub'
  | 'mul'
  | 'smulh' // The high half of the double-width product.
  | 'umulh'
  | 'sdiv'
  | 'udiv'
  | 'srem'
  | 'urem'
  | 'and'
  | 'or'
  | 'xor'
  | 'shl'
  | 'sar'
  | 'shr';
export type FloatBinary = 'fadd' | 'fsub' | 'fmul' | 'fdiv' | 'fcopysign';

/** A comparison gives an `i32`, 0 or 1. */
export type IntegerComparison =
  'eq' | 'ne' | 'slt' | 'sle' | 'sgt' | 'sge' | 'ult' | 'ule' | 'ugt' | 'uge';
/** With a NaN, only `fne` and `funordered` hold. */
export type FloatComparison = 'feq' | 'fne' | 'flt' | 'fle' | 'fgt' | 'fge' | 'funordered';

/** Extends the low 8 or 16 bits over the rest of the same type: a cast to `char` or `short`. */
export type Narrowing = 'sext8' | 'zext8' | 'sext16' | 'zext16';

/** The result has the operand's type. `clz` and `ctz` of zero are undefined. */
export type Unary =
  'neg' | 'not' | Narrowing | 'clz' | 'ctz' | 'popcount' | 'bswap' | 'fneg' | 'fabs' | 'fsqrt';

export type Conversion =
  | 'sext'
  | 'zext'
  | 'trunc'
  | 'sitof'
  | 'uitof'
  | 'ftosi'
  | 'ftoui'
  | 'fconvert' // Between floating types, in either direction.
  | 'bitcast'; // Between an integer and a float of one size.

/** Constants belong to no block, and a function has each only once. */
export type Constant =
  | 'const' // `value`: an integer, sign-extended from its type, or the bits of a float.
  | 'undefined' // What a variable holds before it is set.
  | 'address' // `symbol` plus `value`.
  | 'slot'; // The address of `slot`, plus `value`.

export type Terminator =
  | 'jump'
  | 'branch' // To the first successor if the operand is not zero.
  | 'switch' // By `cases`; the first successor is the default.
  | 'jumpTable' // By `table`, with an index that is in range.
  | 'indirectJump'
  | 'return'
  | 'tailCall'
  | 'trap'
  | 'unreachable';

export type Opcode =
  | Constant
  | IntegerBinary
  | FloatBinary
  | IntegerComparison
  | FloatComparison
  | Unary
  | Conversion
  | Terminator
  | 'parameter' // Number `index`, in the entry block.
  | 'phi' // One operand for each predecessor, in their order.
  | 'copy' // What a replaced value becomes until its pass ends.
  | 'get' // Variable number `index`, until `Variables.resolve` ends the pass.
  | 'set' // value
  | 'isConstant' // An `i32`: whether optimization has made the operand a number.
  | 'select' // condition, if true, if false
  | 'pair' // low, high: joins two words into a value twice as wide.
  | 'low'
  | 'high'
  | 'load' // address
  | 'store' // address, value
  | 'copyMemory' // destination, source: of one place or disjoint.
  | 'clearMemory' // destination
  | 'vector' // These three are made by `VectorEmitter`, and read by `partsOf`.
  | 'vectorLoad'
  | 'vectorStore'
  | 'checkRead' // address, size: a sanitizer's test of an access whose alignment is `index`.
  | 'checkWrite'
  | 'enterScope' // a slot: for a sanitizer, its variable's lifetime starts.
  | 'leaveScope'
  | 'call' // callee, arguments, then the place for an aggregate result
  | 'result' // Output number `index` of the `asm` that is its operand.
  | 'register' // What register `index` holds on entry, or after the call that is its operand.
  | 'asm'
  | 'alloca' // size
  | 'stackTop' // The lowest address of what `alloca` has taken.
  | 'stackSave'
  | 'stackRestore'
  | 'frameAddress'
  | 'returnAddress'
  | 'vaStart' // the list's address
  | 'vaArg' // the list's address
  | 'atomicLoad' // address
  | 'atomicStore' // address, value
  | 'atomicUpdate' // address, operand: gives the old value.
  | 'compareExchange' // address, expected, desired: gives the old value.
  | 'fence';
