/** Declarations (C17 6.7), at any scope. */
import { attributedType } from '../semantics/attributes.js';
import { declareTypedef } from '../semantics/declarations.js';
import { reject } from '../semantics/reject.js';
import { evaluation, type Statement } from '../tree/statement.js';
import { isVariablyModified } from '../types/properties.js';
import { type Declarator, declarator } from './declarators.js';
import { integerConstant } from './expressions.js';
import {
  declareFunction,
  functionDefinition,
  noteInlineForm,
  startsDefinition,
} from './functions.js';
import { declareObject } from './objects.js';
import type { Parser } from './parser.js';
import { stringText } from './primary.js';
import { declarationSpecifiers, type Specifiers } from './specifiers.js';

/** static_assert-declaration: _Static_assert ( constant-expression (, string-literal)? ) ; */
export function staticAssertion(parser: Parser): [] {
  const { at } = parser.next();
  parser.parenthesized(() => {
    const { value } = integerConstant(parser, 'expression in static assertion is not constant');
    const message = parser.accept(',') ? `: "${stringText(parser)}"` : '';
    if (value === 0n) parser.reporter.error(at, `static assertion failed${message}`);
  });
  parser.expect(';');
  return [];
}

/** asm ( string-literal ) */
function asmName(parser: Parser): string | undefined {
  return parser.accept('asm') ? parser.parenthesized(() => stringText(parser)) : undefined;
}

export function warnOfImplicitInt(
  parser: Parser,
  { form }: Specifiers,
  declared: Declarator,
  what: string,
): void {
  if (form !== 'absent' || parser.language.standard < 1999) return;
  parser.reporter.violation(declared.at, what, 'implicit-int');
}

/** Reports a variably modified type where there can be none, and else bars jumps into its scope. */
function guardVariablyModified(parser: Parser, { name, at, type }: Declarator): void {
  if (!isVariablyModified(type)) return;
  if (!parser.function)
    parser.reporter.error(at, `variably modified '${name!.text}' at file scope`);
  const barrier = 'scope of identifier with variably modified type';
  parser.guard = { outer: parser.guard, exit: undefined, barrier };
}

/** What follows the declarator in an init-declarator. */
function declare(parser: Parser, specifiers: Specifiers, declared: Declarator): Statement[] {
  const { type, at, attributes } = declared;
  const name = declared.name!;
  warnOfImplicitInt(
    parser,
    specifiers,
    declared,
    `type defaults to 'int' in declaration of '${name.text}'`,
  );
  guardVariablyModified(parser, declared);
  if (specifiers.storage === 'typedef')
    declareTypedef(parser, name, attributedType(type, attributes), specifiers.saysSigned);
  else if (type.kind === 'function')
    noteInlineForm(parser, declareFunction(parser, specifiers, declared, type), specifiers);
  else return declareObject(parser, specifiers, declared);
  if (parser.is('=')) {
    const isTypedef = specifiers.storage === 'typedef';
    const how = isTypedef ? "(use '__typeof__' instead)" : 'like a variable';
    reject(
      parser,
      at,
      `${isTypedef ? 'typedef' : 'function'} '${name.text}' is initialized ${how}`,
    );
  }
  return [];
}

function emptyDeclaration(parser: Parser, { form, at, storage }: Specifiers): void {
  if (form === 'tag' || (form === 'absent' && !storage)) return;
  const what = form === 'absent' ? 'storage class specifier' : 'type name';
  parser.reporter.violation(at, `useless ${what} in empty declaration`);
}

/**
 * declaration: declaration-specifiers init-declarator-list? ;
 * A function definition starts the same way. The result is what must run at this point of a block.
 */
export function declaration(parser: Parser): Statement[] {
  if (parser.is('_Static_assert')) return staticAssertion(parser);
  const statements: Statement[] = [];
  const evaluating = <Result>(parse: (parser: Parser) => Result): Result => {
    const { at } = parser;
    const [result, lengths] = parser.withLengths(parse);
    for (const length of lengths) statements.push(evaluation(length, at));
    return result;
  };
  const specifiers = evaluating(declarationSpecifiers);
  if (parser.accept(';')) {
    emptyDeclaration(parser, specifiers);
    return statements;
  }
  let isFirst = true;
  let isInitialized: boolean;
  do {
    const declared = evaluating(() => declarator(parser, specifiers, 'named', asmName));
    if (isFirst && startsDefinition(parser, declared)) {
      functionDefinition(parser, specifiers, declared);
      return statements;
    }
    isFirst = false;
    isInitialized = parser.is('=');
    statements.push(...declare(parser, specifiers, declared));
  } while (parser.accept(','));
  if (parser.accept(';')) return statements;
  return parser.expected(isInitialized ? "',' or ';'" : "'=', ',', ';', 'asm' or '__attribute__'");
}
