import type { Token } from '../preprocessor/token.js';
import { attributeKind, plainName, standardAttributeDate } from '../semantics/attributes.js';
import type { Position } from '../source/source-map.js';
import type { Attribute } from '../tree/attribute.js';
import { assignmentExpression, integerConstant } from './expressions.js';
import type { Parser } from './parser.js';
import { stringText } from './primary.js';

const largestAlignment = 1 << 28;
const defaultPriority = 65535;

/** What `aligned` or `_Alignas` says. An invalid alignment is reported and says nothing. */
export function alignmentAttribute(parser: Parser, value: number, at: Position): Attribute[] {
  if (value > largestAlignment) {
    parser.reporter.error(at, `requested alignment '${value}' exceeds maximum ${largestAlignment}`);
  } else if (Number.isInteger(Math.log2(value))) {
    return [{ name: 'aligned', at, number: value }];
  } else if (value !== 0) {
    parser.reporter.error(at, `requested alignment '${value}' is not a positive power of 2`);
  }
  return [];
}

function skipArguments(parser: Parser): [] {
  if (parser.is('(')) parser.skipBalanced();
  return [];
}

function numberAttribute(parser: Parser, name: string, at: Position): Attribute[] {
  const isAlignment = name === 'aligned';
  let number = isAlignment ? parser.types.layout.biggestAlignment : defaultPriority;
  if (name === 'vector_size' || (parser.is('(') && parser.peek().kind !== ')')) {
    const subject = isAlignment ? 'requested alignment' : `'${name}' attribute argument`;
    const problem = `${subject} is not an integer constant`;
    number = Number(parser.parenthesized(() => integerConstant(parser, problem).value));
  } else {
    skipArguments(parser);
  }
  return isAlignment ? alignmentAttribute(parser, number, at) : [{ name, at, number }];
}

function stringAttribute(parser: Parser, name: string, at: Position): Attribute[] {
  if (name === 'weakref' && !parser.is('(')) return [{ name, at }];
  const argument = (): string =>
    name === 'optimize' && parser.is('number') ? parser.next().text : stringText(parser);
  const text = parser.parenthesized(() => parser.commaSeparated(argument)).join();
  if (name === 'scalar_storage_order' && text !== 'little-endian') {
    parser.reporter.sorry(at, `the '${name}' attribute`);
  }
  return [{ name, at, text }];
}

/** attribute: word | word ( arguments? ) */
function attribute(parser: Parser, { text, at }: Token): Attribute[] {
  const name = plainName(text);
  switch (attributeKind(name)) {
    case 'flag':
      return [...skipArguments(parser), { name, at }];
    case 'number':
      return numberAttribute(parser, name, at);
    case 'string':
      return stringAttribute(parser, name, at);
    case 'word':
      return [{ name, at, text: parser.parenthesized(() => parser.expect('identifier').text) }];
    case 'function':
      return [{ name, at, function: parser.parenthesized(() => assignmentExpression(parser)) }];
    case 'missing':
      return parser.reporter.sorry(at, `the '${name}' attribute`);
    case undefined:
      parser.reporter.warning(at, `'${name}' attribute directive ignored`, 'attributes');
  }
  return skipArguments(parser);
}

/** standard-attribute: (prefix ::)? word ( arguments )? */
function standardAttribute(parser: Parser, first: Token): Attribute[] {
  const { at } = first;
  let name = plainName(first.text);
  if (parser.accept(':')) {
    parser.expect(':');
    if (name === 'gnu') return attribute(parser, parser.next());
    name += `::${parser.next().text}`;
  }
  if (standardAttributeDate(name) === 0) {
    parser.reporter.warning(at, `'${name}' attribute ignored`, 'attributes');
  }
  skipArguments(parser);
  return /^_?noreturn$/i.test(name) ? [{ name: 'noreturn', at }] : [];
}

export function startsAttributes(parser: Parser): boolean {
  return parser.is('__attribute__') || (parser.is('[') && parser.peek().kind === '[');
}

/** attributes: (`__attribute__ (( list ))` | `[[ list ]]`)* */
export function attributes(parser: Parser): Attribute[] {
  const found: Attribute[] = [];
  while (startsAttributes(parser)) {
    const isGnu = parser.accept('__attribute__');
    const [opening, closing] = isGnu ? '()' : '[]';
    parser.expect(opening);
    parser.expect(opening);
    do {
      if (parser.token.name)
        found.push(...(isGnu ? attribute : standardAttribute)(parser, parser.next()));
    } while (parser.accept(','));
    parser.expect(closing);
    parser.expect(closing);
  }
  return found;
}
