import type { Token } from '../preprocessor/token.js';
import { reject } from '../semantics/reject.js';
import type { IntegerType, RecordType } from '../types/type.js';
import type { Parser } from './parser.js';

/** The type that `keyword tag` refers to here. Failing one, it declares a new one (C17 6.7.2.3). */
export function taggedType<Tagged extends RecordType | IntegerType>(
  parser: Parser,
  keyword: string,
  tag: Token | undefined,
  create: () => Tagged,
): Tagged {
  if (!tag) return parser.is('{') || parser.is(':') ? create() : parser.expected("'{'");
  const { tags } = parser.scopes;
  const declaresAnew = parser.is('{') || parser.is(';');
  const known = declaresAnew ? tags.findHere(tag.name!) : tags.find(tag.name!);
  if (!known) {
    const type = create();
    tags.bind(tag.name!, type);
    return type;
  }
  if ((known.kind === 'record' ? known.record.keyword : 'enum') !== keyword) {
    reject(parser, tag.at, `'${tag.text}' defined as wrong kind of tag`);
  }
  return known as Tagged;
}
