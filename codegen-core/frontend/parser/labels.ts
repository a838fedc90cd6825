/** Labels and `case`s, and the checks on jumps to them (C17 6.8.1 and 6.8.6.1). */
import type { Token } from '../preprocessor/token.js';
import { reject } from '../semantics/reject.js';
import type { Position } from '../source/source-map.js';
import { numeral } from '../tree/build.js';
import type { Expression } from '../tree/expression.js';
import { type Case, type Guard, guardsLeft, Label, type Statement } from '../tree/statement.js';
import { attributes } from './attributes.js';
import { integerConstant } from './expressions.js';
import type { OpenFunction, Parser } from './parser.js';
import { attemptOperand } from './recovery.js';

function namedLabel(parser: Parser, { name, text, at }: Token): Label {
  const labels = parser.function?.labels;
  if (!labels) reject(parser, at, `label '${text}' referenced outside of any function`);
  const local = parser.scopes.localLabels.find(name!);
  if (local && !parser.function!.localLabels.has(local))
    parser.reporter.sorry(at, 'a jump out of a nested function');
  let label = local ?? labels.get(name!);
  if (!label) labels.set(name!, (label = new Label()));
  return label;
}

/** The identifier after `goto` or `&&`. */
export function usedLabel(parser: Parser): Label {
  const token = parser.expect('identifier');
  const label = namedLabel(parser, token);
  const { labelUses } = parser.function!;
  if (!labelUses.has(label)) labelUses.set(label, token);
  return label;
}

/** && identifier */
export function labelAddress(parser: Parser): Expression {
  parser.next();
  const label = usedLabel(parser);
  label.sources.add(undefined);
  return { kind: 'labelAddress', type: parser.types.voidPointer, label };
}

/** __label__ identifier-list ; */
export function localLabelDeclaration(parser: Parser): void {
  parser.next();
  for (const { name } of parser.commaSeparated(() => parser.expect('identifier'))) {
    const label = new Label();
    parser.scopes.localLabels.bind(name!, label);
    parser.function!.localLabels.add(label);
  }
  parser.expect(';');
}

/** Puts the label at the current point. */
export function placeLabel(parser: Parser, label = new Label()): Label {
  label.definedAt = parser.at;
  label.guard = parser.guard;
  return label;
}

function barrierBetween(from: Guard | undefined, to: Guard | undefined): string | undefined {
  return guardsLeft(to, from).find(({ barrier }) => barrier)?.barrier;
}

/** case constant-expression (... constant-expression)? | default */
function switchLabel(parser: Parser, label: Label): void {
  const { kind, at } = parser.next();
  const open = parser.enclosing.switch;
  if (!open)
    reject(
      parser,
      at,
      `${kind === 'case' ? kind : "'default'"} label not within a switch statement`,
    );
  const barrier = barrierBetween(open.guard, label.guard);
  if (barrier) reject(parser, at, `switch jumps into ${barrier}`);
  label.sources.add(open.guard);
  if (kind === 'default') {
    if (open.otherwise) reject(parser, at, 'multiple default labels in one switch');
    open.otherwise = label;
    return;
  }
  const problem = 'case label does not reduce to an integer constant';
  const bound = (): bigint => numeral(open.type, integerConstant(parser, problem).value).value;
  const low = bound();
  const high = parser.accept('...') ? bound() : low;
  if (low > high) parser.reporter.warning(at, 'empty range specified');
  else open.cases.push({ low, high, label });
}

export function startsLabel(parser: Parser): boolean {
  const { kind } = parser.token;
  return kind === 'identifier' ? parser.peek().kind === ':' : kind === 'case' || kind === 'default';
}

/** label: (identifier | case ... | default) : attributes? */
export function labelDefinition(parser: Parser): Statement {
  const { at, token } = parser;
  const label = token.kind === 'identifier' ? namedLabel(parser, token) : new Label();
  if (label.definedAt !== undefined) parser.reporter.error(at, `duplicate label '${token.text}'`);
  placeLabel(parser, label);
  if (!parser.accept('identifier')) attemptOperand(parser, () => switchLabel(parser, label), ':');
  parser.expect(':');
  if (token.kind === 'identifier') attributes(parser);
  return { kind: 'label', at, label };
}

export function checkCases({ reporter }: Parser, cases: readonly Case[]): void {
  const sorted = cases.toSorted((left, right) => Number(left.low - right.low));
  const positionOf = ({ label }: Case): Position => label.definedAt!;
  sorted.slice(1).forEach((current, index) => {
    const pair = [sorted[index], current];
    if (current.low > pair[0].high) return;
    const isRange = pair.some(({ low, high }) => low !== high);
    reporter.error(
      Math.max(...pair.map(positionOf)),
      `duplicate ${isRange ? '(or overlapping) ' : ''}case value`,
    );
    reporter.note(Math.min(...pair.map(positionOf)), 'previously used here');
  });
}

/** What can be checked only when a function has ended. */
export function checkLabels({ reporter }: Parser, { labelUses, gotos }: OpenFunction): void {
  for (const [{ definedAt }, { at, text }] of labelUses) {
    if (definedAt === undefined) reporter.error(at, `label '${text}' used but not defined`);
  }
  for (const { guard, label, at } of gotos) {
    const barrier = barrierBetween(guard, label.guard);
    if (barrier) reporter.error(at, `jump into ${barrier}`);
  }
}
