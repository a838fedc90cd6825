/** Constant expressions in static initializers (C17 6.6p7), with what gcc accepts beyond them. */
import { hasAttribute } from '../tree/attribute.js';
import type { Anchor, Image, LinkConstant } from '../tree/entity.js';
import {
  type Binary,
  type Conversion,
  type Expression,
  isComparison,
  isLvalue,
} from '../tree/expression.js';
import { isBoolean, isNumberLike, sizeOf } from '../types/properties.js';
import { hasQualifier, type Type } from '../types/type.js';
import { foldBinary, foldConversion, foldUnary, wrapTo } from './fold.js';
import { truth } from './integer.js';

function addressOf(object: Expression): LinkConstant | undefined {
  switch (object.kind) {
    case 'string':
      return { anchor: object, value: 0n };
    case 'reference': {
      const { entity } = object;
      const isFixed =
        entity.kind === 'function' ? entity.captures.length === 0 : entity.storage === 'static';
      return isFixed ? { anchor: entity, value: 0n } : undefined;
    }
    case 'dereference':
      return evaluate(object.operand);
    case 'member': {
      const base = addressOf(object.operand);
      return base && { anchor: base.anchor, value: base.value + BigInt(object.offset) };
    }
    default:
      return undefined;
  }
}

function unchangingImage(anchor: Anchor | undefined): Image | undefined {
  if (anchor?.kind === 'string') {
    return { size: anchor.bytes.length, bytes: anchor.bytes, addresses: new Map() };
  }
  if (anchor?.kind !== 'variable' || hasQualifier(anchor.type, 'volatile')) return undefined;
  return anchor.isLiteral || hasQualifier(anchor.type, 'const') ? anchor.image : undefined;
}

/** Where the value of an lvalue lies, if it is in an object whose value is known for good. */
export function constantStorage(object: Expression): { image: Image; offset: number } | undefined {
  const address = addressOf(object);
  const image = unchangingImage(address?.anchor);
  if (!address || !image) return undefined;
  const offset = Number(address.value);
  return offset >= 0 && offset + sizeOf(object.type) <= image.size ? { image, offset } : undefined;
}

function read(object: Expression): LinkConstant | undefined {
  const storage = constantStorage(object);
  if (!storage || !isNumberLike(object.type)) return undefined;
  const { image, offset } = storage;
  const shift = (object.kind === 'member' && object.bitField?.shift) || 0;
  const size = sizeOf(object.type) + Math.ceil(shift / 8);
  for (const [start, address] of image.addresses) {
    if (start === offset && address.size === size) return address;
    if (start < offset + size && offset < start + address.size) return undefined;
  }
  const bytes = image.bytes.subarray(offset, offset + size);
  const bits = bytes.reduceRight((all, byte) => (all << 8n) | BigInt(byte), 0n);
  return { value: wrapTo(object.type, bits >> BigInt(shift)) };
}

/** Nothing if it is unknown, as for a weak symbol, which may be missing. */
function isTrue(condition: LinkConstant | undefined): boolean | undefined {
  if (!condition?.anchor) return condition && condition.value !== 0n;
  const { anchor, minus } = condition;
  const isWeak = 'attributes' in anchor && hasAttribute(anchor.attributes, 'weak');
  return isWeak || minus ? undefined : true;
}

function isOwnObject(anchor: Anchor | undefined): boolean {
  return (
    anchor !== undefined && 'attributes' in anchor && !hasAttribute(anchor.attributes, 'alias')
  );
}

function fromTruth(holds: boolean | undefined): LinkConstant | undefined {
  return holds === undefined ? undefined : { value: truth(holds) };
}

function evaluateConversion({ operand, type }: Conversion): LinkConstant | undefined {
  const from = evaluate(operand);
  if (!from || !isNumberLike(type)) return undefined;
  if (!from.anchor) return { value: foldConversion(from.value, operand.type, type) };
  if (isBoolean(type)) return fromTruth(isTrue(from));
  const fits = from.minus !== undefined || sizeOf(type) === sizeOf(operand.type);
  return fits && type.kind !== 'floating' ? from : undefined;
}

function evaluateBinary(node: Binary): LinkConstant | undefined {
  const { operator } = node;
  const [left, right] = [evaluate(node.left), evaluate(node.right)];
  if (!left || !right) return undefined;
  const fold = (type: Type): LinkConstant | undefined => {
    const value = foldBinary(operator, left.value, right.value, type);
    return value === undefined ? undefined : { value };
  };
  if (!left.anchor && !right.anchor) return fold(node.left.type);
  if (operator === '+' && !(left.anchor && right.anchor)) {
    return {
      ...left,
      ...right,
      anchor: left.anchor ?? right.anchor,
      value: left.value + right.value,
    };
  }
  if (operator === '-' && !right.anchor) return { ...left, value: left.value - right.value };
  if (left.minus || right.minus) return undefined;
  if (left.anchor === right.anchor) {
    return operator === '-' || isComparison(operator) ? fold(node.left.type) : undefined;
  }
  if (operator === '-' && left.anchor?.kind === 'label' && right.anchor?.kind === 'label') {
    return { anchor: left.anchor, minus: right.anchor, value: left.value - right.value };
  }
  const [first, second] = [isTrue(left), isTrue(right)];
  const isNullTest = first !== undefined && second === !first;
  const areApart =
    first &&
    second &&
    left.value === 0n &&
    right.value === 0n &&
    [left, right].every(({ anchor }) => isOwnObject(anchor));
  return (isNullTest || areApart) && /^[=!]=$/.test(operator)
    ? fromTruth(operator === '!=')
    : undefined;
}

/** The value of an integer, floating or pointer expression, if the linker can know it. */
export function evaluate(expression: Expression): LinkConstant | undefined {
  switch (expression.kind) {
    case 'constant':
      return { value: expression.value };
    case 'address':
      return addressOf(expression.operand);
    case 'labelAddress':
      return { anchor: expression.label, value: 0n };
    case 'convert':
      return evaluateConversion(expression);
    case 'binary':
      return evaluateBinary(expression);
    case 'unary': {
      const { operator, type } = expression;
      const operand = evaluate(expression.operand);
      if (operand && !operand.anchor) return { value: foldUnary(operator, operand.value, type) };
      return operator === '!' && isTrue(operand) ? { value: 0n } : undefined;
    }
    case 'intrinsic':
      return expression.name === 'isConstant' ? { value: 0n } : undefined;
    case 'logical': {
      const left = isTrue(evaluate(expression.left));
      const goesOn = left === (expression.operator === '&&');
      return fromTruth(goesOn ? isTrue(evaluate(expression.right)) : left);
    }
    case 'conditional': {
      const holds = isTrue(evaluate(expression.condition));
      if (holds === undefined) return undefined;
      return evaluate(holds ? expression.ifTrue : expression.ifFalse);
    }
    default:
      return isLvalue(expression) ? read(expression) : undefined;
  }
}
