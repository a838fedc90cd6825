/** Declarators and type names (C17 6.7.6 and 6.7.7). */
import type { Token } from '../preprocessor/token.js';
import { attributedType, reshapedType } from '../semantics/attributes.js';
import { valueOf } from '../semantics/conversions.js';
import type { Position } from '../source/source-map.js';
import type { Attribute } from '../tree/attribute.js';
import { assign, constant, convert, reference } from '../tree/build.js';
import type { Expression } from '../tree/expression.js';
import { isComplete, sizeOf } from '../types/properties.js';
import { quoted } from '../types/spelling.js';
import { arrayOf, type ArrayType, functionReturning, qualified, type Type } from '../types/type.js';
import { attributes, startsAttributes } from './attributes.js';
import { assignmentExpression } from './expressions.js';
import { type ParameterList, parameterList } from './parameters.js';
import type { Parser } from './parser.js';
import { attemptOperand } from './recovery.js';
import { declarationSpecifiers, type Specifiers, typeQualifier } from './specifiers.js';

/** One step from a type to the next: pointer to it, array of it, or function returning it. */
type Derivation =
  | { readonly kind: 'pointer'; readonly qualifiers: number }
  | { readonly kind: 'array'; readonly qualifiers: number; readonly length?: Expression | '*' }
  | { readonly kind: 'function'; readonly parameters: ParameterList };

export interface Declarator {
  readonly name: Token | undefined;
  readonly at: Position;
  readonly type: Type;
  /** With those of the specifiers. */
  readonly attributes: readonly Attribute[];
  /** What the name is declared as, if it is more than the specifiers say. */
  readonly outermost: Derivation | undefined;
  /** From `asm ("name")`. */
  readonly asmName?: string;
}

/** A parameter may have a name or none. */
type Naming = 'named' | 'abstract' | 'either';

interface Shape {
  name: Token | undefined;
  /** In the order in which they apply to the specifiers' type. */
  readonly derivations: Derivation[];
  readonly attributes: Attribute[];
}

/** type-qualifier-list, among which GNU C allows attributes. */
function qualifierList(parser: Parser, shape: Shape): number {
  let qualifiers = 0;
  for (;;) {
    const qualifier = typeQualifier(parser);
    qualifiers |= qualifier;
    if (qualifier !== 0) continue;
    if (!startsAttributes(parser)) return qualifiers;
    shape.attributes.push(...attributes(parser));
  }
}

/** [ static? type-qualifier-list? static? (assignment-expression | *)? ] */
function arraySuffix(parser: Parser, shape: Shape): Derivation {
  const { at } = parser.next();
  parser.accept('static');
  const qualifiers = qualifierList(parser, shape);
  parser.accept('static');
  let length: Expression | '*' | undefined;
  if (parser.peek().kind === ']' && parser.accept('*')) {
    length = '*';
  } else if (!parser.is(']')) {
    const parse = (): Expression =>
      valueOf(parser, parser.inConstantContext(assignmentExpression), at);
    length = attemptOperand(parser, parse) ?? constant(parser.types.int, 1n);
  }
  parser.expect(']');
  return { kind: 'array', qualifiers, length };
}

/** Whether the `(` here groups a declarator. If not, it opens the parameters of a nameless one. */
function opensGroup(parser: Parser, naming: Naming): boolean {
  if (!parser.is('(') || naming === 'named') return parser.is('(');
  const { index } = parser;
  parser.next();
  while (parser.accept('__attribute__')) parser.skipBalanced();
  const opensParameters =
    parser.is(')') || parser.is('...') || parser.startsSpecifiers(parser.token);
  parser.moveTo(index);
  return !opensParameters;
}

/** declarator: (* type-qualifier-list?)* (identifier | ( declarator )) ([...] | (...))* */
function parseShape(parser: Parser, naming: Naming): Shape {
  const shape: Shape = { name: undefined, derivations: [], attributes: [] };
  while (parser.accept('*')) {
    shape.derivations.push({ kind: 'pointer', qualifiers: qualifierList(parser, shape) });
  }
  let inner: Shape | undefined;
  if (opensGroup(parser, naming)) {
    parser.next();
    // Here these describe a function that is pointed to, and not what is declared.
    shape.attributes.push(
      ...attributes(parser).filter(({ name }) => !/^(?:noreturn|const|pure)$/.test(name)),
    );
    inner = parser.nested(() => parseShape(parser, naming));
    parser.expect(')');
    shape.name = inner.name;
    shape.attributes.push(...inner.attributes);
  } else if (naming !== 'abstract' && parser.is('identifier')) {
    shape.name = parser.next();
  } else if (naming === 'named') {
    parser.expected("identifier or '('");
  }
  const suffixes: Derivation[] = [];
  while (parser.is('[') || parser.is('(')) {
    if (startsAttributes(parser)) shape.attributes.push(...attributes(parser));
    else if (parser.is('[')) suffixes.unshift(arraySuffix(parser, shape));
    else suffixes.unshift({ kind: 'function', parameters: parser.nested(parameterList) });
  }
  shape.derivations.push(...suffixes, ...(inner?.derivations ?? []));
  if (shape.derivations.length > 1) parser.checkNesting(shape.derivations.length);
  return shape;
}

/** Reports a fault of the declarator, for whose name the message has a `%`. */
type Complain = (message: string) => void;

function arrayLength(
  parser: Parser,
  written: Expression | '*' | undefined,
  element: Type,
  at: Position,
  complain: Complain,
): ArrayType['length'] {
  const { size } = parser.types;
  if (written === undefined) return undefined;
  if (written === '*') return parser.temporary(size, at);
  if (written.type.kind !== 'integer') {
    complain('size of array % has non-integer type');
  } else if (written.kind !== 'constant') {
    const length = parser.temporary(size, at);
    parser.pendingLengths.push(assign(reference(length), convert(written, size)));
    return length;
  } else if (written.value < 0n) {
    complain('size of array % is negative');
  } else if (written.value * BigInt(sizeOf(element) || 1) >= 1n << BigInt(size.bits - 1)) {
    complain('size of array % is too large');
  } else if (Number.isSafeInteger(Number(written.value) * (sizeOf(element) || 1))) {
    return Number(written.value);
  } else {
    parser.reporter.sorry(at, 'a type of 2**53 bytes or more');
  }
  return 1;
}

function derive(
  parser: Parser,
  base: Type,
  step: Derivation,
  at: Position,
  complain: Complain,
): Type {
  const { types } = parser;
  if (step.kind === 'pointer') return qualified(types.pointerTo(base), step.qualifiers);
  if (step.kind === 'function') {
    const isInvalid = base.kind === 'array' || base.kind === 'function';
    const what = base.kind === 'array' ? 'an array' : 'a function';
    if (isInvalid) complain(`% declared as function returning ${what}`);
    const { variables, isPrototype, isVariadic } = step.parameters;
    const parameters = isPrototype ? variables.map(({ type }) => type) : undefined;
    return functionReturning(isInvalid ? types.int : base, parameters, isVariadic);
  }
  const isValid = isComplete(base) && base.kind !== 'function';
  if (base.kind === 'void' || base.kind === 'function') {
    complain(`declaration of % as array of ${base.kind}s`);
  } else if (!isValid) {
    complain(`array type has incomplete element type ${quoted(base)}`);
  } else if (base.declaredAlignment !== 0 && sizeOf(base) % base.declaredAlignment !== 0) {
    complain('alignment of array elements is greater than element size');
  }
  const element = isValid ? base : types.int;
  return arrayOf(element, arrayLength(parser, step.length, element, at, complain));
}

/** A declarator, and after it what `readAsmName` takes and any attributes. */
export function declarator(
  parser: Parser,
  specifiers: Specifiers,
  naming: Naming,
  readAsmName?: (parser: Parser) => string | undefined,
): Declarator {
  const start = parser.at;
  const leading = attributes(parser);
  const shape = parseShape(parser, naming);
  const { name, derivations } = shape;
  const at = name?.at ?? start;
  const asmName = readAsmName?.(parser);
  const all = [...specifiers.attributes, ...leading, ...shape.attributes, ...attributes(parser)];
  const complain: Complain = (message) => {
    const named = message.replace('%', () => (name ? `'${name.text}'` : 'type name'));
    parser.reporter.error(at, named.replace('array type name', 'unnamed array'));
  };
  const applicable = derivations.length > 0 ? all.filter((each) => each.name !== 'mode') : all;
  let type = reshapedType(parser, specifiers.type, applicable);
  for (const step of derivations) type = derive(parser, type, step, at, complain);
  return { name, at, type, attributes: all, outermost: derivations.at(-1), asmName };
}

/** type-name: specifier-qualifier-list abstract-declarator? */
export function typeName(parser: Parser): Type {
  return parser.nested(() => {
    if (!parser.startsTypeName(parser.token)) parser.expected('specifier-qualifier-list');
    const { type, attributes } = declarator(parser, declarationSpecifiers(parser), 'abstract');
    return attributedType(type, attributes);
  });
}
