import type { Token } from '../preprocessor/token.js';
import type { Session } from '../session.js';
import { findAttribute, hasAttribute } from '../tree/attribute.js';
import { FunctionEntity, type TranslationUnit } from '../tree/entity.js';
import { isComplete } from '../types/properties.js';
import { functionReturning } from '../types/type.js';
import { declaration } from './declarations.js';
import { defineKeywords } from './keywords.js';
import { reportIncomplete } from './objects.js';
import { Parser } from './parser.js';
import { stringText } from './primary.js';
import { attemptStatement } from './recovery.js';

const predefinedTypes = 'typedef __int128 __int128_t; typedef unsigned __int128 __uint128_t;';

/** external-declaration: function-definition | declaration | asm ( string-literal ) ; | ; */
function externalDeclaration(parser: Parser, topLevelAsm: string[]): void {
  while (parser.accept('__extension__'));
  if (parser.accept('asm')) {
    topLevelAsm.push(parser.parenthesized(() => stringText(parser)));
    parser.expect(';');
  } else if (!parser.accept(';')) {
    declaration(parser);
  }
}

/** C17 6.9.2p2. */
function completeTentativeDefinitions(parser: Parser): void {
  for (const entity of parser.linked.values()) {
    if (entity.kind !== 'variable' || !entity.isTentative || isComplete(entity.type)) continue;
    if (entity.type.kind === 'array') {
      parser.reporter.warning(entity.at, `array '${entity.name}' assumed to have one element`);
      entity.type = { ...entity.type, length: 1 };
    } else {
      reportIncomplete(parser, entity);
    }
  }
}

function applyPragmas({ pragmaState, linked, names, types }: Parser): void {
  pragmaState.catchUp();
  for (const [text, attributes] of pragmaState.attributes) {
    const name = names.intern(text);
    if (!linked.has(name) && hasAttribute(attributes, 'alias')) {
      const type = functionReturning(types.int, undefined);
      linked.set(name, new FunctionEntity(text, type, attributes[0].at, 'external'));
    }
    const entity = linked.get(name);
    if (!entity) continue;
    entity.attributes = [...entity.attributes, ...attributes];
    entity.symbol ??= findAttribute(attributes, 'symbol')?.text;
  }
}

/** Parses and checks a unit. Its errors go to the reporter; after any, the result is partial. */
export function translationUnit(session: Session, tokens: readonly Token[]): TranslationUnit {
  defineKeywords(session.names, session.language);
  const parser = new Parser(session, tokens);
  const topLevelAsm: string[] = [];
  parser.within(predefinedTypes + session.target.layout.vaListDeclaration, () => {
    while (!parser.is('end')) declaration(parser);
  });
  while (!parser.is('end')) {
    const { index } = parser;
    parser.pragmaState.catchUp();
    attemptStatement(parser, () => externalDeclaration(parser, topLevelAsm));
    // Recovery stops at a closing brace, which here closes nothing.
    if (parser.index === index) parser.next();
  }
  completeTentativeDefinitions(parser);
  applyPragmas(parser);
  return { entities: [...parser.linked.values()], topLevelAsm };
}
