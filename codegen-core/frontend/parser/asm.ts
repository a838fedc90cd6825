/** GNU C's `asm` statement. What its constraints mean for a machine is left to the back end. */
import { valueOf } from '../semantics/conversions.js';
import { reject } from '../semantics/reject.js';
import { type Expression, isBitField, isLvalue } from '../tree/expression.js';
import type { AsmOperand, Statement } from '../tree/statement.js';
import { containsQualifier, isNumberLike } from '../types/properties.js';
import { expression } from './expressions.js';
import type { Parser } from './parser.js';
import { stringText } from './primary.js';

/** Memory is chosen where the constraint offers nothing else, or no register can hold the value. */
function goesInMemory(constraint: string, { type }: Expression): boolean {
  const isMemory = (letter: string): boolean => 'moV<>'.includes(letter);
  const letters = [...constraint.replace(/[=+&%,*?!#]/g, '')];
  if (letters.every(isMemory)) return true;
  return (
    !isNumberLike(type) &&
    type.kind !== 'function' &&
    letters.some((letter) => isMemory(letter) || 'gX'.includes(letter))
  );
}

/** asm-operand: ([ identifier ])? string-literal ( expression ) */
function asmOperand(parser: Parser, isOutput: boolean): AsmOperand {
  const name = parser.accept('[') ? parser.expect('identifier').text : undefined;
  if (name) parser.expect(']');
  const { at } = parser;
  const constraint = stringText(parser);
  const written = parser.parenthesized(() => expression(parser));
  if (isOutput !== /[=+]/.test(constraint)) {
    reject(
      parser,
      at,
      isOutput ? "output operand constraint lacks '='" : "input operand constraint contains '='",
    );
  }
  if (isOutput && !isLvalue(written)) reject(parser, at, "lvalue required in 'asm' statement");
  if (isOutput && containsQualifier(written.type, 'const')) {
    reject(parser, at, "read-only location used as 'asm' output");
  }
  const inMemory = goesInMemory(constraint, written);
  if (inMemory && isBitField(written)) reject(parser, at, 'cannot take address of bit-field');
  const value = isOutput || inMemory ? written : valueOf(parser, written, at);
  if (!inMemory && !isNumberLike(value.type)) {
    parser.reporter.sorry(at, "an aggregate in a register operand of 'asm'");
  }
  return { name, constraint, expression: value, inMemory };
}

/** asm qualifier* ( string-literal (: outputs? (: inputs? (: clobbers?)?)?)? ) ; */
export function asmStatement(parser: Parser): Statement {
  const { at } = parser.next();
  while (parser.accept('volatile') || parser.accept('inline'));
  if (parser.is('goto')) parser.reporter.sorry(at, "'asm goto'");
  parser.expect('(');
  const template = stringText(parser);
  const isBasic = !parser.is(':');
  const section = <Item>(item: () => Item): Item[] =>
    parser.accept(':') && !parser.is(':') && !parser.is(')') ? parser.commaSeparated(item) : [];
  const outputs = section(() => asmOperand(parser, true));
  const inputs = section(() => asmOperand(parser, false));
  const clobbers = section(() => stringText(parser));
  parser.expect(')');
  parser.expect(';');
  return { kind: 'asm', at, template, isBasic, outputs, inputs, clobbers };
}
