import { type FunctionType, type Type, unqualified } from './type.js';

/** Whether the default argument promotions leave the type alone. */
function survivesPromotion(type: Type): boolean {
  const intRank = 2;
  if (type.kind === 'integer') return type.rank >= intRank;
  return type.kind !== 'floating' || type.name !== 'float';
}

function parametersAreCompatible(left: Type, right: Type): boolean {
  const holds = (union: Type, other: Type): boolean =>
    union.kind === 'record' &&
    union.record.isTransparent &&
    union.record.members.some((member) => areCompatibleUnqualified(member.type, other));
  return areCompatibleUnqualified(left, right) || holds(left, right) || holds(right, left);
}

function functionsAreCompatible(left: FunctionType, right: FunctionType): boolean {
  if (!areCompatibleUnqualified(left.result, right.result)) return false;
  const [first, second] = [left.parameters, right.parameters];
  if (left.isVariadic !== right.isVariadic) return false;
  if (!first || !second) return (first ?? second ?? []).every(survivesPromotion);
  return (
    first.length === second.length &&
    first.every((type, index) => parametersAreCompatible(type, second[index]))
  );
}

/** C17 6.2.7. */
export function areCompatible(left: Type, right: Type): boolean {
  if (left === right) return true;
  if (left.qualifiers !== right.qualifiers) return false;
  switch (left.kind) {
    case 'void':
      return right.kind === 'void';
    case 'integer': {
      if (right.kind !== 'integer' || left.name !== right.name) return false;
      const [first, second] = [left.enumeration, right.enumeration];
      return left.bits === right.bits && (!first || !second || first === second);
    }
    case 'floating':
      return right.kind === 'floating' && left.name === right.name;
    case 'complex':
      return right.kind === 'complex' && areCompatible(left.part, right.part);
    case 'pointer':
      return right.kind === 'pointer' && areCompatible(left.target, right.target);
    case 'vector':
    case 'array': {
      if (right.kind !== left.kind || !areCompatible(left.element, right.element)) return false;
      const areFixed = typeof left.length === 'number' && typeof right.length === 'number';
      return !areFixed || left.length === right.length;
    }
    case 'function':
      return right.kind === 'function' && functionsAreCompatible(left, right);
    case 'record':
      return right.kind === 'record' && left.record === right.record;
  }
}

export function areCompatibleUnqualified(left: Type, right: Type): boolean {
  return areCompatible(unqualified(left), unqualified(right));
}

/** What two compatible types say together (C17 6.2.7p3). */
export function composite<Given extends Type>(left: Given, right: Type): Given {
  if (left === right) return left;
  if (left.kind === 'pointer' && right.kind === 'pointer') {
    return { ...left, target: composite(left.target, right.target) };
  }
  if (left.kind === 'array' && right.kind === 'array') {
    const length = typeof right.length === 'number' ? right.length : (left.length ?? right.length);
    return { ...left, element: composite(left.element, right.element), length };
  }
  if (left.kind !== 'function' || right.kind !== 'function') return left;
  const others = right.parameters;
  const parameters = left.parameters?.map((type, index) =>
    composite(type, others?.[index] ?? type),
  );
  return {
    ...left,
    result: composite(left.result, right.result),
    parameters: parameters ?? others,
  };
}
