/** Which attributes there are, and what those that make new types do. */
import { limits } from '../limits.js';
import type { Session } from '../session.js';
import { type Attribute, hasAttribute, requestedAlignment } from '../tree/attribute.js';
import { isBoolean, isComplete, isReal, isUnion, sizeOf } from '../types/properties.js';
import { complexOf, qualified, type Type, unqualified } from '../types/type.js';
import { vectorOf } from './vectors.js';

/** An attribute's argument if it bears on the code, or else why it is not read. */
export type AttributeKind = 'flag' | 'number' | 'string' | 'word' | 'function' | 'hint' | 'missing';

const namesByKind: Record<AttributeKind, string> = {
  flag: `packed may_alias transparent_union noreturn const pure returns_twice noinline noipa
    always_inline gnu_inline used weak common nocommon deprecated unavailable no_sanitize_address
    no_address_safety_analysis`,
  number: 'aligned vector_size constructor destructor',
  string: 'section alias weakref visibility optimize scalar_storage_order no_sanitize',
  word: 'mode',
  function: 'cleanup',
  hint: `access alloc_align alloc_size artificial assume assume_aligned cold counted_by
    designated_init error expected_throw externally_visible fallthrough fd_arg fd_arg_read
    fd_arg_write flag_enum flatten format format_arg gcc_struct hot leaf malloc
    no_icf no_instrument_function no_profile_instrument_function no_reorder
    no_sanitize_coverage no_sanitize_thread no_sanitize_undefined no_split_stack
    no_stack_limit no_stack_protector noclone nonnull nonstring noplt nothrow
    null_terminated_string_arg retain returns_nonnull sentinel simd stack_protect strict_flex_array
    tainted_args tls_model uninitialized unused warn_if_not_aligned warn_unused
    warn_unused_result warning zero_call_used_regs`,
  missing: `copy hardbool ifunc interrupt ms_struct musttail naked noinit patchable_function_entry
    persistent symver target target_clones`,
};

const kinds = new Map(
  Object.entries(namesByKind).flatMap(([kind, names]) =>
    names.split(/\s+/).map((name) => [name, kind as AttributeKind] as const),
  ),
);

/** The attributes of C23 6.7.13, by the date that `__has_c_attribute` gives. */
const standardDates = new Map([
  ['deprecated', 201904],
  ['fallthrough', 201904],
  ['maybe_unused', 201904],
  ['nodiscard', 202003],
  ['noreturn', 202202],
  ['_Noreturn', 202202],
  ['unsequenced', 202207],
  ['reproducible', 202207],
]);

export function plainName(spelling: string): string {
  return /^__\w+__$/.test(spelling) ? spelling.slice(2, -2) : spelling;
}

export function attributeKind(spelling: string): AttributeKind | undefined {
  return kinds.get(plainName(spelling));
}

export function standardAttributeDate(spelling: string): number {
  return standardDates.get(plainName(spelling)) ?? 0;
}

const integerModes: Readonly<Record<string, number>> = { QI: 1, HI: 2, SI: 4, DI: 8, TI: 16 };
const floatingModes: Readonly<Record<string, string>> = { S: 'float', D: 'double', T: '_Float128' };

function scalarOfMode({ types }: Session, type: Type, mode: string): Type | undefined {
  const size = /^(?:word|pointer|unwind_word)$/.test(mode)
    ? types.layout.pointer.size
    : integerModes[mode === 'byte' ? 'QI' : mode];
  if (type.kind === 'integer' && size) return types.ofSize(size, type.isSigned);
  if (type.kind === 'pointer' && size === type.size) return type;
  if (!/^[SDT][FC]$/.test(mode)) return undefined;
  const longDouble = types.floating('long double');
  const named = types.floating(floatingModes[mode[0]]);
  const real = mode[0] === 'T' && longDouble.format === named.format ? longDouble : named;
  if (mode[1] === 'C') return type.kind === 'complex' ? complexOf(real) : undefined;
  return type.kind === 'floating' ? real : undefined;
}

function withMode(session: Session, type: Type, { text = '', at }: Attribute): Type {
  const [, length, mode] = /^(?:V(\d+))?(.*)/.exec(plainName(text))!;
  const scalar = scalarOfMode(session, type, mode);
  if (!scalar) return session.reporter.sorry(at, `machine mode '${text}' for this type`);
  return length && isReal(scalar) ? vectorOf(session.types, scalar, Number(length)) : scalar;
}

function withVectorSize(session: Session, type: Type, { number = 0, at }: Attribute): Type {
  const { reporter, types } = session;
  const length = number / sizeOf(type);
  if (!isReal(type) || isBoolean(type) || !isComplete(type)) {
    reporter.error(at, "invalid vector type for attribute 'vector_size'");
  } else if (length < 1 || !Number.isInteger(length)) {
    reporter.error(at, 'vector size not an integral multiple of component size');
  } else if (!Number.isInteger(Math.log2(length))) {
    reporter.error(at, `number of vector components ${length} not a power of two`);
  } else if (length > limits.vectorLength) {
    reporter.sorry(at, `a vector of more than ${limits.vectorLength} elements`);
  } else {
    return vectorOf(types, type, length);
  }
  return type;
}

/** Applies `mode` and `vector_size` to the type that a declaration's specifiers name. */
export function reshapedType(session: Session, base: Type, attributes: readonly Attribute[]): Type {
  let type = base;
  for (const attribute of attributes) {
    const { name } = attribute;
    if (name !== 'mode' && name !== 'vector_size') continue;
    const reshape = name === 'mode' ? withMode : withVectorSize;
    type = qualified(reshape(session, unqualified(type), attribute), base.qualifiers);
  }
  return type;
}

/** Applies the attributes that a typedef or a type name passes on to its type. */
export function attributedType(type: Type, attributes: readonly Attribute[]): Type {
  if (attributes.length === 0) return type;
  if (type.kind === 'record' && isUnion(type) && hasAttribute(attributes, 'transparent_union')) {
    type.record.isTransparent = true;
  }
  const declaredAlignment = requestedAlignment(attributes) || type.declaredAlignment;
  const mayAlias = type.mayAlias || hasAttribute(attributes, 'may_alias');
  const isSame = declaredAlignment === type.declaredAlignment && mayAlias === type.mayAlias;
  return isSame ? type : { ...type, declaredAlignment, mayAlias };
}
