/** Structures and unions (C17 6.7.2.1). */
import { layOutVariableMembers } from '../semantics/variable-records.js';
import type { Position } from '../source/source-map.js';
import { type Attribute, hasAttribute, requestedAlignment } from '../tree/attribute.js';
import { hasVariableSize, isBoolean, isComplete, isVariablyModified } from '../types/properties.js';
import { type DeclaredMember, layOutRecord } from '../types/record-layout.js';
import {
  type IntegerType,
  plain,
  RecordDefinition,
  type RecordType,
  type Type,
} from '../types/type.js';
import { attributes } from './attributes.js';
import { staticAssertion } from './declarations.js';
import { type Declarator, declarator } from './declarators.js';
import { integerConstant } from './expressions.js';
import type { Parser } from './parser.js';
import { attemptStatement } from './recovery.js';
import { declarationSpecifiers, type Specifiers } from './specifiers.js';
import { taggedType } from './tags.js';

interface WrittenMember extends DeclaredMember {
  readonly at: Position;
}

function widthProblem(type: Type, width: bigint, isNamed: boolean): string | undefined {
  if (type.kind !== 'integer' || !isComplete(type)) return 'bit-field % has invalid type';
  if (width < 0n) return 'negative width in bit-field %';
  if (width === 0n && isNamed) return 'zero width for bit-field %';
  return width > type.bits ? 'width of % exceeds its type' : undefined;
}

function typeProblem(type: Type): string | undefined {
  if (type.kind === 'function') return 'field % declared as a function';
  if (type.kind === 'void') return 'variable or field % declared void';
  return type.kind === 'array' || isComplete(type) ? undefined : 'field % has incomplete type';
}

function bitFieldType(
  parser: Parser,
  type: IntegerType,
  { saysSigned }: Specifiers,
  bits: number,
): Type {
  const isPlain = !saysSigned && !type.enumeration && !isBoolean(type);
  const isSigned = type.isSigned && !(isPlain && parser.language.unsignedBitFields);
  return { ...type, bits, isSigned };
}

/** struct-declarator: declarator | declarator? : constant-expression */
function memberDeclarator(parser: Parser, specifiers: Specifiers): WrittenMember {
  const declared: Pick<Declarator, 'name' | 'at' | 'type' | 'attributes'> = parser.is(':')
    ? { ...specifiers, name: undefined, at: parser.at }
    : declarator(parser, specifiers, 'named');
  const { name, at } = declared;
  const shown = `'${name?.text ?? '<anonymous>'}'`;
  const written = parser.accept(':')
    ? integerConstant(parser, `bit-field ${shown} width not an integer constant`).value
    : undefined;
  const all = [...declared.attributes, ...attributes(parser)];
  const problem =
    written === undefined
      ? typeProblem(declared.type)
      : widthProblem(declared.type, written, !!name);
  if (problem)
    parser.reporter.error(
      at,
      problem.replace('%', () => shown),
    );
  if (parser.scopes.depth === 0 && isVariablyModified(declared.type)) {
    parser.reporter.error(at, `variably modified ${shown} at file scope`);
  }
  const width = problem || written === undefined ? undefined : Number(written);
  let type = problem ? parser.unknownType : declared.type;
  if (width && type.kind === 'integer') type = bitFieldType(parser, type, specifiers, width);
  const isPacked = hasAttribute(all, 'packed');
  return { name: name?.name, at, type, width, isPacked, alignment: requestedAlignment(all) };
}

/** struct-declaration: specifier-qualifier-list struct-declarator-list? ; */
function memberDeclaration(parser: Parser): WrittenMember[] {
  while (parser.accept('__extension__'));
  if (parser.accept(';')) return [];
  if (parser.is('_Static_assert')) return staticAssertion(parser);
  const specifiers = declarationSpecifiers(parser);
  const { type, form, at } = specifiers;
  if (specifiers.storage || (form === 'absent' && parser.at === at)) {
    parser.expected('specifier-qualifier-list', at);
  }
  if (parser.accept(';')) {
    const alignment = requestedAlignment(specifiers.attributes);
    if (form === 'tag' && type.kind === 'record' && type.record.tag === undefined) {
      return [{ name: undefined, at, type, width: undefined, isPacked: false, alignment }];
    }
    parser.reporter.violation(at, 'declaration does not declare anything');
    return [];
  }
  const members = parser.commaSeparated(() => memberDeclarator(parser, specifiers));
  if (parser.is('}'))
    parser.reporter.violation(parser.at, 'no semicolon at end of struct or union');
  else if (!parser.accept(';')) parser.expected("':', ',', ';', '}' or '__attribute__'");
  return members;
}

function checkFlexibleArrays(
  parser: Parser,
  keyword: string,
  members: readonly WrittenMember[],
): void {
  members.forEach(({ type, at }, index) => {
    if (type.kind !== 'array' || type.length !== undefined) return;
    const complain = (where: string): void =>
      parser.reporter.error(at, `flexible array member ${where}`);
    if (keyword === 'union') complain('in union');
    else if (index < members.length - 1) complain('not at end of struct');
    else if (index === 0) complain('in a struct with no named members');
  });
}

function indexMembers(
  parser: Parser,
  record: RecordDefinition,
  written: readonly WrittenMember[],
): void {
  const positions = written.filter(({ width }) => width !== 0).map(({ at }) => at);
  record.members.forEach((member, index) => {
    const inner = member.type.kind === 'record' ? member.type.record.paths : [];
    for (const [name, path] of member.name ? [[member.name, []] as const] : inner) {
      if (record.paths.has(name))
        parser.reporter.error(positions[index], `duplicate member '${name.text}'`);
      else record.paths.set(name, [member, ...path]);
    }
  });
}

/** { struct-declaration* } attributes? */
function recordBody(parser: Parser, record: RecordDefinition, leading: readonly Attribute[]): void {
  const members: WrittenMember[] = [];
  record.state = 'open';
  const { at } = parser.expect('{');
  while (!parser.is('}') && !parser.is('end')) {
    members.push(...(attemptStatement(parser, memberDeclaration) ?? []));
  }
  parser.pragmaState.catchUp();
  parser.expect('}');
  const all = [...leading, ...attributes(parser)];
  checkFlexibleArrays(parser, record.keyword, members);
  const options = {
    isPacked: hasAttribute(all, 'packed'),
    alignment: requestedAlignment(all),
    maximumAlignment: parser.pragmaState.maximumAlignment,
  };
  layOutRecord(record, members, options, parser.types.layout);
  const isUncertain =
    members.some(({ width }) => width === 0) && members.some(({ type }) => hasVariableSize(type));
  if (isUncertain)
    parser.reporter.sorry(at, 'a bit-field of width zero beside a member of variable size');
  parser.pendingLengths.push(...layOutVariableMembers(parser, record, at));
  indexMembers(parser, record, members);
  record.isTransparent = record.keyword === 'union' && hasAttribute(all, 'transparent_union');
  record.mayAlias = hasAttribute(all, 'may_alias');
}

/** struct-or-union-specifier: (struct | union) attributes? identifier? { struct-declaration* }? */
export function recordSpecifier(parser: Parser): Type {
  const keyword = parser.next().kind as RecordDefinition['keyword'];
  const leading = attributes(parser);
  const tag = parser.is('identifier') ? parser.next() : undefined;
  const create = (): RecordType => {
    return { kind: 'record', record: new RecordDefinition(keyword, tag?.text), ...plain };
  };
  let type = taggedType(parser, keyword, tag, create);
  if (!parser.is('{')) return type;
  if (tag && type.record.state !== 'declared') {
    const nested = type.record.state === 'open' ? 'nested ' : '';
    parser.reporter.error(tag.at, `${nested}redefinition of '${keyword} ${tag.text}'`);
    type = create();
  }
  recordBody(parser, type.record, leading);
  return type;
}
