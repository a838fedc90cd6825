/** GNU C's structures and unions with members of variable size, laid out as the program runs. */
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { assign, binary, conditional, numeral, reference, sizeExpression } from '../tree/build.js';
import { Variable } from '../tree/entity.js';
import type { Expression } from '../tree/expression.js';
import { hasVariableSize, variablesOf } from '../types/properties.js';
import type { RecordDefinition, Type } from '../types/type.js';

/**
 * Takes a record that was laid out as if such members were empty, and gives it hidden variables
 * for its size and its later offsets. Returns the assignments to them.
 */
export function layOutVariableMembers(
  session: Session,
  record: RecordDefinition,
  at: Position,
): Expression[] {
  const { types, reporter } = session;
  record.variables = [...new Set(record.members.flatMap(({ type }) => variablesOf(type)))];
  const first = record.members.findIndex(({ type }) => hasVariableSize(type));
  if (first < 0) return [];
  const steps: Expression[] = [];
  const number = (value: number): Expression => numeral(types.size, value);
  const keep = (value: Expression, alignment = 1): Variable => {
    const variable = new Variable('', types.size, at, 'none');
    const rounded = binary('&', binary('+', value, number(alignment - 1)), number(-alignment));
    steps.push(assign(reference(variable), rounded));
    record.variables = [...record.variables, variable];
    return variable;
  };
  const isUnion = record.keyword === 'union';
  let end = number(isUnion ? record.size : record.members[first].offset);
  record.members = record.members.map((member, index) => {
    if (index < first) return member;
    if (member.bitField) reporter.sorry(at, 'a bit-field after a member of variable size');
    const size = sizeExpression(types, member.type);
    if (isUnion) {
      end = reference(keep(conditional(binary('>', size, end, types.int), size, end)));
      return member;
    }
    const variableOffset = keep(end, member.alignment);
    end = binary('+', reference(variableOffset), size);
    return { ...member, variableOffset };
  });
  record.variableSize = keep(end, record.alignment);
  return steps;
}

/** The IR passes only what has a constant size. */
export function checkPassable({ reporter }: Session, types: readonly Type[], at: Position): void {
  if (types.some(hasVariableSize)) reporter.sorry(at, 'passing a structure of variable size');
}
