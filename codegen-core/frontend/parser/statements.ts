/** Statements and blocks (C17 6.8). */
import { convertForAssignment } from '../semantics/assignment.js';
import { decay, promote, requireComplete, truthOf, valueOf } from '../semantics/conversions.js';
import { reject } from '../semantics/reject.js';
import type { Position } from '../source/source-map.js';
import { constant, convert } from '../tree/build.js';
import type { Expression } from '../tree/expression.js';
import {
  type Arm,
  evaluation,
  type Goto,
  type Guard,
  guardsLeft,
  type Loop,
  type Statement,
} from '../tree/statement.js';
import { asmStatement } from './asm.js';
import { attributes, startsAttributes } from './attributes.js';
import { declaration } from './declarations.js';
import { expression } from './expressions.js';
import {
  checkCases,
  labelDefinition,
  localLabelDeclaration,
  placeLabel,
  startsLabel,
  usedLabel,
} from './labels.js';
import { closeBlock, openBlock } from './lifetimes.js';
import type { Enclosing, OpenSwitch, Parser } from './parser.js';
import { attemptOperand, attemptStatement } from './recovery.js';

function block(at: Position, ...body: Statement[]): Statement {
  return { kind: 'block', at, body };
}

/** Ends the guards that were added since `outer`, and gives what that runs. */
function releaseGuards(parser: Parser, outer: Guard | undefined): Statement[] {
  const left = guardsLeft(parser.guard, outer);
  parser.guard = outer;
  return left.flatMap(({ exit }) => (exit ? [evaluation(exit, parser.peek(-1).at)] : []));
}

/** Since C99, a selection or iteration statement is a block, and so is each one inside it. */
function scoped(parser: Parser, parse: (parser: Parser) => Statement): Statement {
  const { guard, at, scopes } = parser;
  const isScope = parser.language.standard >= 1999;
  if (isScope) scopes.enter();
  const opened = isScope ? openBlock(parser) : undefined;
  const inner = parse(parser);
  if (isScope) scopes.leave();
  if (parser.guard === guard) return inner;
  return block(at, ...closeBlock(parser, opened, at), inner, ...releaseGuards(parser, guard));
}

function startsDeclaration(parser: Parser): boolean {
  let ahead = 0;
  while (parser.peek(ahead).kind === '__extension__') ahead++;
  const token = parser.peek(ahead);
  return (
    token.kind === '_Static_assert' ||
    parser.startsSpecifiers(token) ||
    parser.isAtUnknownTypeName()
  );
}

/** Passes the attributes of a statement or label, and leaves those of a declaration. */
function skipStatementAttributes(parser: Parser): void {
  if (!startsAttributes(parser)) return;
  const { index } = parser;
  while (startsAttributes(parser)) {
    parser.accept('__attribute__');
    parser.skipBalanced();
  }
  const isImplicitInt =
    parser.is('identifier') && parser.peek(index - parser.index).kind === '__attribute__';
  const isDeclaration = isImplicitInt || startsDeclaration(parser);
  parser.moveTo(index);
  if (!isDeclaration) attributes(parser);
}

/** block-item: label | declaration | statement */
function blockItem(parser: Parser): Statement {
  const { at } = parser;
  parser.pragmaState.catchUp();
  skipStatementAttributes(parser);
  if (startsLabel(parser)) return labelDefinition(parser);
  const isDeclaration = startsDeclaration(parser) || startsAttributes(parser);
  if (!isDeclaration) return unlabeledStatement(parser);
  while (parser.accept('__extension__'));
  return block(at, ...declaration(parser));
}

/** { local-label-declaration* block-item* }, in a scope that the caller opens. */
export function blockItems(parser: Parser): { body: Statement[]; exits: Statement[] } {
  const { guard } = parser;
  const body: Statement[] = [];
  const { at } = parser.expect('{');
  const opened = openBlock(parser);
  while (parser.is('__label__')) localLabelDeclaration(parser);
  while (!parser.accept('}')) {
    if (parser.is('end')) {
      parser.reporter.fatal(
        parser.peek(-1).at,
        'expected declaration or statement at end of input',
      );
    }
    const item = attemptStatement(parser, blockItem);
    if (item) body.push(item);
  }
  body.unshift(...closeBlock(parser, opened, at));
  return { body, exits: releaseGuards(parser, guard) };
}

function compoundStatement(parser: Parser): Statement {
  const { at } = parser;
  parser.scopes.enter();
  const { body, exits } = blockItems(parser);
  parser.scopes.leave();
  return { kind: 'block', at, body: exits.length === 0 ? body : [...body, ...exits] };
}

/** The block of `({ ... })`, whose value is that of its last statement. */
export function statementExpression(parser: Parser): Expression {
  const { guard } = parser;
  if (!parser.function) {
    reject(parser, parser.at, 'braced-group within expression allowed only inside a function');
  }
  parser.guard = { outer: guard, exit: undefined, barrier: 'statement expression' };
  parser.scopes.enter();
  const { body, exits: after } = blockItems(parser);
  parser.scopes.leave();
  parser.guard = guard;
  const last = body.at(-1);
  const result = last?.kind === 'expression' ? last.expression : undefined;
  if (result) body.pop();
  if (result?.kind === 'constant' && body.length === 0) return result;
  return { kind: 'statements', type: result?.type ?? parser.types.void, body, result, after };
}

/** statement: label* unlabeled-statement */
function labeledStatement(parser: Parser): Statement {
  const { at } = parser;
  const labels: Statement[] = [];
  skipStatementAttributes(parser);
  while (startsLabel(parser)) labels.push(labelDefinition(parser));
  skipStatementAttributes(parser);
  const inner = unlabeledStatement(parser);
  return labels.length === 0 ? inner : { kind: 'block', at, body: [...labels, inner] };
}

function substatement(parser: Parser, offered?: Enclosing): Statement {
  const { at, enclosing } = parser;
  if (offered) parser.enclosing = { ...enclosing, ...offered };
  const statement = attemptStatement(parser, () => scoped(parser, labeledStatement));
  parser.enclosing = enclosing;
  return statement ?? block(at);
}

/** A controlling expression. After an error, any stands in for it. */
function condition(parser: Parser): Expression {
  const { at } = parser;
  const value = attemptOperand(parser, () => truthOf(parser, expression(parser), at));
  return value ?? constant(parser.types.int, 0n);
}

function parenthesizedCondition(parser: Parser): Expression {
  return parser.parenthesized(() => condition(parser));
}

/** if ( expression ) statement (else if ( expression ) statement)* (else statement)? */
function ifStatement(parser: Parser): Statement {
  const arms: Arm[] = [];
  let hasElse: boolean;
  do {
    const { at } = parser.next();
    arms.push({ at, condition: parenthesizedCondition(parser), body: substatement(parser) });
    hasElse = parser.accept('else');
  } while (hasElse && parser.is('if'));
  return {
    kind: 'if',
    at: arms[0].at,
    arms,
    otherwise: hasElse ? substatement(parser) : undefined,
  };
}

/** switch ( expression ) statement */
function switchStatement(parser: Parser): Statement {
  const { at } = parser.next();
  const quantity = (): Expression => {
    const value = valueOf(parser, expression(parser), at);
    if (value.type.kind !== 'integer') reject(parser, at, 'switch quantity not an integer');
    return promote(parser, value);
  };
  const value =
    parser.parenthesized(() => attemptOperand(parser, quantity)) ?? constant(parser.types.long, 0n);
  const open: OpenSwitch = {
    type: value.type,
    guard: parser.guard,
    cases: [],
    otherwise: undefined,
  };
  const end = placeLabel(parser);
  const body = substatement(parser, { end, switch: open });
  checkCases(parser, open.cases);
  return { kind: 'switch', at, value, cases: open.cases, otherwise: open.otherwise, body, end };
}

function loopBody(parser: Parser): Pick<Loop, 'body' | 'next' | 'end'> {
  const labels = { next: placeLabel(parser), end: placeLabel(parser) };
  return { ...labels, body: substatement(parser, labels) };
}

/** while ( expression ) statement */
function whileStatement(parser: Parser): Statement {
  const { at } = parser.next();
  const test = { testsFirst: true, conditionAt: at, condition: parenthesizedCondition(parser) };
  return { kind: 'loop', at, step: undefined, ...test, ...loopBody(parser) };
}

/** do statement while ( expression ) ; */
function doStatement(parser: Parser): Statement {
  const { at } = parser.next();
  const body = loopBody(parser);
  const conditionAt = parser.expect('while').at;
  const test = { testsFirst: false, conditionAt, condition: parenthesizedCondition(parser) };
  parser.expect(';');
  return { kind: 'loop', at, step: undefined, ...test, ...body };
}

function discardedExpression(parser: Parser): Statement {
  const { at } = parser;
  const value = decay(parser, expression(parser));
  if (value.type.kind !== 'void') requireComplete(parser, value.type, at);
  return evaluation(value, at);
}

/** for ( (declaration | expression? ;) expression? ; expression? ) statement */
function forStatement(parser: Parser): Statement {
  const { at } = parser.next();
  parser.expect('(');
  const start = attemptStatement(parser, () =>
    startsDeclaration(parser) || startsAttributes(parser)
      ? block(at, ...declaration(parser))
      : expressionStatement(parser),
  );
  const test = {
    testsFirst: true,
    conditionAt: parser.at,
    condition: parser.is(';') ? undefined : condition(parser),
  };
  parser.expect(';');
  const step = parser.is(')') ? undefined : attemptOperand(parser, discardedExpression);
  parser.expect(')');
  return block(at, start ?? block(at), { kind: 'loop', at, step, ...test, ...loopBody(parser) });
}

/** expression? ; */
function expressionStatement(parser: Parser): Statement {
  const statement = parser.is(';') ? block(parser.at) : discardedExpression(parser);
  parser.expect(';');
  return statement;
}

/** goto identifier | goto * expression */
function gotoStatement(parser: Parser, at: Position): Statement {
  if (parser.accept('*')) {
    const address = valueOf(parser, expression(parser), at);
    if (address.type.kind !== 'pointer') reject(parser, at, 'computed goto must be pointer type');
    return { kind: 'computedGoto', at, address };
  }
  const statement: Goto = { kind: 'goto', at, label: usedLabel(parser), guard: parser.guard };
  statement.label.sources.add(parser.guard);
  parser.function!.gotos.push(statement);
  return statement;
}

/** return expression? */
function returnStatement(parser: Parser, at: Position): Statement {
  const { reporter, guard, at: valueAt } = parser;
  const { result } = parser.function!.entity.type;
  let value = parser.is(';') ? undefined : decay(parser, expression(parser));
  if (!value) {
    const isFault = result.kind !== 'void' && parser.language.standard >= 1999;
    if (isFault) reporter.violation(at, "'return' with no value, in function returning non-void");
  } else if (result.kind !== 'void') {
    value = convertForAssignment(parser, value, result, valueAt, 'return');
  } else if (value.type.kind !== 'void') {
    reporter.violation(valueAt, "'return' with a value, in function returning void");
    value = convert(value, result);
  }
  return { kind: 'return', at, value, guard };
}

/** jump-statement: (goto ... | continue | break | return ...) ; */
function jumpStatement(parser: Parser): Statement {
  const { kind, at } = parser.next();
  let statement: Statement;
  if (kind === 'break' || kind === 'continue') {
    const label = kind === 'break' ? parser.enclosing.end : parser.enclosing.next;
    const where = kind === 'break' ? 'loop or switch' : 'a loop';
    if (!label) reject(parser, at, `${kind} statement not within ${where}`);
    statement = { kind: 'goto', at, label, guard: parser.guard };
  } else {
    statement = (kind === 'goto' ? gotoStatement : returnStatement)(parser, at);
  }
  parser.expect(';');
  return statement;
}

const structuredStatements = new Map([
  ['if', ifStatement],
  ['switch', switchStatement],
  ['while', whileStatement],
  ['do', doStatement],
  ['for', forStatement],
]);

function unlabeledStatement(parser: Parser): Statement {
  const { kind, at } = parser.token;
  switch (kind) {
    case '{':
      return parser.nested(compoundStatement);
    case 'goto':
    case 'continue':
    case 'break':
    case 'return':
      return jumpStatement(parser);
    case 'asm':
      return asmStatement(parser);
    case 'else':
      return reject(parser, at, "'else' without a previous 'if'");
  }
  const structured = structuredStatements.get(kind);
  return structured ? parser.nested(() => scoped(parser, structured)) : expressionStatement(parser);
}
