/** Initializers (C17 6.7.9), flattened to a list of values and their offsets. */
import { endOf } from '../constants/image.js';
import { limits } from '../limits.js';
import type { Token } from '../preprocessor/token.js';
import { convertForAssignment } from '../semantics/assignment.js';
import { reject } from '../semantics/reject.js';
import { areAlikeVectors } from '../semantics/vectors.js';
import type { Position } from '../source/source-map.js';
import type {
  Expression,
  Initializer,
  InitializerElement,
  StringLiteral,
} from '../tree/expression.js';
import { areCompatibleUnqualified } from '../types/compatibility.js';
import { isUnion, sizeOf } from '../types/properties.js';
import { quoted } from '../types/spelling.js';
import type {
  ArrayType,
  BitField,
  Member,
  RecordDefinition,
  RecordType,
  Type,
  VectorType,
} from '../types/type.js';
import { assignmentExpression, integerConstant } from './expressions.js';
import type { Parser } from './parser.js';
import { attemptOperand } from './recovery.js';

type Aggregate = ArrayType | RecordType | VectorType;

interface Place {
  readonly type: Type;
  readonly offset: number;
  readonly bitField?: BitField;
}

/** An aggregate that is being filled, and which of its elements or members is next. */
interface Level {
  readonly type: Aggregate;
  readonly offset: number;
  index: number;
}

function isAggregate(type: Type): type is Aggregate {
  return type.kind === 'array' || type.kind === 'record' || type.kind === 'vector';
}

function isPadding(member: Member | undefined): boolean {
  return member?.bitField !== undefined && !member.name;
}

function isFull(level: Level): boolean {
  const { type } = level;
  if (type.kind !== 'record') return typeof type.length === 'number' && level.index >= type.length;
  while (isPadding(type.record.members.at(level.index))) level.index++;
  return level.index >= type.record.members.length;
}

function advance(level: Level): void {
  level.index = isUnion(level.type) ? Infinity : level.index + 1;
}

/** Whether the value initializes the whole of an aggregate, and not only its first scalar. */
function fillsWhole(type: Aggregate, value: Expression): boolean {
  if (type.kind !== 'array')
    return areCompatibleUnqualified(type, value.type) || areAlikeVectors(type, value.type);
  if (value.kind === 'string') return type.element.kind === 'integer';
  const isLiteral =
    value.kind === 'literal' || (value.kind === 'reference' && value.entity.name === '');
  return isLiteral && areCompatibleUnqualified(type, value.type);
}

class InitializerParser {
  readonly elements: InitializerElement[] = [];
  /** The offset past the furthest element. Before it, a piece may have a value already. */
  private extent = 0;
  /** For the unions of each type, by offset, the index of the member that has a value. */
  private readonly chosen = new Map<RecordDefinition, Map<number, number>>();

  constructor(
    private readonly parser: Parser,
    private readonly whole: Type,
  ) {}

  /** initializer: assignment-expression | { initializer-list ,? }. Gives an array's length. */
  initializer(place: Place): number {
    const { parser } = this;
    const { at } = parser;
    if (parser.is('{')) return parser.nested(() => this.braced(place));
    const value = assignmentExpression(parser);
    if (isAggregate(place.type) && place.type.kind !== 'vector' && !fillsWhole(place.type, value)) {
      reject(parser, at, 'invalid initializer');
    }
    return this.assign(place, value, at);
  }

  private add(
    { type, offset, bitField }: Place,
    value: Expression | undefined,
    at: Position,
  ): void {
    const element = { offset, type, bitField, value, at };
    this.elements.push(element);
    if (value) this.extent = Math.max(this.extent, endOf(element));
  }

  private assign(place: Place, value: Expression, at: Position): number {
    const { type, offset } = place;
    if (type.kind !== 'array') {
      this.add(place, convertForAssignment(this.parser, value, type, at, 'initialization'), at);
      return 0;
    }
    if (value.kind === 'string') this.checkString(type, value, at);
    this.add(type.length === undefined ? { type: value.type, offset } : place, value, at);
    return (value.type as ArrayType).length as number;
  }

  private checkString(type: ArrayType, { type: literal }: StringLiteral, at: Position): void {
    const { element, length } = literal as ArrayType;
    if (sizeOf(element) !== sizeOf(type.element)) {
      const what = `${quoted(type.element)} from a string literal with type array of ${quoted(element)}`;
      reject(this.parser, at, `cannot initialize array of ${what}`);
    }
    if (typeof type.length === 'number' && (length as number) - 1 > type.length) {
      this.parser.reporter.violation(
        at,
        `initializer-string for array of ${quoted(type.element)} is too long`,
      );
    }
  }

  /** { initializer-list ,? } */
  private braced(place: Place): number {
    const { parser } = this;
    const { type, offset } = place;
    parser.expect('{');
    const isString =
      type.kind === 'array' && type.element.kind === 'integer' && this.isAtLoneString();
    const levels: Level[] = isAggregate(type) && !isString ? [{ type, offset, index: 0 }] : [];
    let length = 0;
    for (let isFirst = true; !parser.is('}'); isFirst = false) {
      const item = (): number => {
        if (levels.length > 0) return this.item(levels);
        return isFirst ? this.initializer(place) : this.excess(type);
      };
      length = Math.max(length, attemptOperand(parser, item, ',') ?? 1);
      if (!parser.accept(',')) break;
    }
    parser.expect('}');
    return length;
  }

  private isAtLoneString(): boolean {
    let count = 0;
    while (this.parser.peek(count).kind === 'string') count++;
    return count > 0 && [',', '}'].includes(this.parser.peek(count).kind);
  }

  private excess(type: Type, isParsed = false): number {
    const { parser } = this;
    const what =
      type.kind === 'record' ? type.record.keyword : isAggregate(type) ? type.kind : 'scalar';
    parser.reporter.violation(parser.at, `excess elements in ${what} initializer`);
    if (isParsed) return 0;
    if (parser.is('{')) parser.skipBalanced();
    else assignmentExpression(parser);
    return 0;
  }

  /** designation? initializer. Gives the length that the outermost level has reached. */
  private item(levels: Level[]): number {
    const shifts = this.designation(levels);
    while (levels.length > 1 && isFull(levels[levels.length - 1])) {
      levels.pop();
      advance(levels[levels.length - 1]);
    }
    if (isFull(levels[levels.length - 1])) return this.excess(levels[0].type);
    const length = levels[0].index + 1;
    const first = this.elements.length;
    this.fill(levels, shifts.length > 1);
    advance(levels[levels.length - 1]);
    if (shifts.length > 1) this.repeat(this.elements.splice(first), shifts);
    return length;
  }

  /** Without braces, a value descends to the first piece that it fits (C17 6.7.9p20). */
  private fill(levels: Level[], isRepeated: boolean): void {
    const { parser } = this;
    const { at } = parser;
    let place = this.current(levels);
    if (parser.is('{')) {
      const mayHaveValue = this.extent > (isRepeated ? 0 : place.offset);
      if (mayHaveValue && isAggregate(place.type)) this.add(place, undefined, at);
      this.initializer(place);
      return;
    }
    const value = assignmentExpression(parser);
    while (isAggregate(place.type) && !fillsWhole(place.type, value)) {
      const level = { type: place.type, offset: place.offset, index: 0 };
      if (isFull(level)) return void this.excess(level.type, true);
      levels.push(level);
      place = this.current(levels);
    }
    this.assign(place, value, at);
  }

  private repeat(elements: Initializer, shifts: readonly number[]): void {
    this.checkCount(this.elements.length + elements.length * shifts.length);
    for (const shift of shifts) {
      for (const element of elements)
        this.elements.push({ ...element, offset: element.offset + shift });
    }
  }

  private checkCount(count: number): void {
    if (count <= limits.initializerElements) return;
    const construct = `ranges that stand for more than ${limits.initializerElements} elements`;
    this.parser.reporter.sorry(this.parser.at, construct);
  }

  /** The piece that comes next. Turning to another member of a union discards the first. */
  private current(levels: readonly Level[]): Place {
    const level = levels[levels.length - 1];
    const { type, offset, index } = level;
    if (type.kind !== 'record')
      return { type: type.element, offset: offset + index * sizeOf(type.element) };
    const { record } = type;
    if (record.keyword === 'union') {
      const chosen = this.chosen.get(record) ?? new Map<number, number>();
      if ((chosen.get(offset) ?? index) !== index) this.add(level, undefined, this.parser.at);
      this.chosen.set(record, chosen.set(offset, index));
    }
    const member = record.members[index];
    const isFlexible = member.type.kind === 'array' && member.type.length === undefined;
    const isEmpty = this.parser.is('{') && this.parser.peek().kind === '}';
    if (isFlexible && !isEmpty && this.whole.kind === 'array') {
      reject(
        this.parser,
        this.parser.at,
        'initialization of flexible array member in a nested context',
      );
    }
    return { type: member.type, offset: offset + member.offset, bitField: member.bitField };
  }

  /**
   * designation: (. identifier | [ index ] | [ first ... last ])+ =, or GNU's `identifier :`.
   * Leaves the levels at the last piece designated, and gives the offset of each from that one.
   */
  private designation(levels: Level[]): number[] {
    const { parser } = this;
    const isOldStyle = parser.is('identifier') && parser.peek().kind === ':';
    let shifts = [0];
    if (!isOldStyle && !parser.is('.') && !parser.is('[')) return shifts;
    levels.length = 1;
    for (let isFirst = true; isFirst || parser.is('.') || parser.is('['); isFirst = false) {
      if (!isFirst) this.descend(levels);
      if (parser.accept('[')) shifts = this.designateElements(levels[levels.length - 1], shifts);
      else if (isOldStyle || parser.accept('.'))
        this.designateMember(levels, parser.expect('identifier'));
    }
    if (isOldStyle) parser.next();
    else if (parser.peek(-1).kind === ']') parser.accept('=');
    else parser.expect('=');
    return shifts;
  }

  private descend(levels: Level[]): void {
    const { type, offset } = this.current(levels);
    if (!isAggregate(type)) this.rejectDesignator(this.parser.is('['));
    levels.push({ type, offset, index: 0 });
  }

  private rejectDesignator(isIndex: boolean): never {
    const what = isIndex ? 'array index in non-array' : 'field name not in record or union';
    return reject(this.parser, this.parser.at, `${what} initializer`);
  }

  private designateMember(levels: Level[], name: Token): void {
    const { type } = levels[levels.length - 1];
    if (type.kind !== 'record') this.rejectDesignator(false);
    const path = type.record.paths.get(name.name!);
    if (!path) reject(this.parser, name.at, `${quoted(type)} has no member named '${name.text}'`);
    path.forEach((member, depth) => {
      if (depth > 0) this.descend(levels);
      const level = levels[levels.length - 1];
      level.index = (level.type as RecordType).record.members.indexOf(member);
    });
  }

  private designateElements(level: Level, shifts: readonly number[]): number[] {
    const { parser } = this;
    const { at } = parser;
    if (level.type.kind !== 'array') this.rejectDesignator(true);
    const index = (): number =>
      Number(integerConstant(parser, 'nonconstant array index in initializer').value);
    const first = index();
    const last = parser.accept('...') ? index() : first;
    parser.expect(']');
    if (last < first) reject(parser, at, 'empty index range in initializer');
    const size = sizeOf(level.type.element);
    const bound = typeof level.type.length === 'number' ? level.type.length : 2 ** 53 / size;
    if (first < 0 || last >= bound)
      reject(parser, at, 'array index in initializer exceeds array bounds');
    level.index = last;
    const length = last - first + 1;
    this.checkCount(length * shifts.length);
    return shifts.flatMap((shift) =>
      Array.from({ length }, (_, step) => shift + (step + 1 - length) * size),
    );
  }
}

/** Also gives the type, in which an array has the length that the initializer implies. */
export function initializer(parser: Parser, type: Type): { type: Type; elements: Initializer } {
  const reader = new InitializerParser(parser, type);
  const length = reader.initializer({ type, offset: 0 });
  const isOpen = type.kind === 'array' && type.length === undefined;
  return { type: isOpen ? { ...type, length } : type, elements: reader.elements };
}
