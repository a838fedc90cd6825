/**
 * Which automatic objects live in which block, for a sanitizer. An object lives as long as its
 * block runs, wherever in it the declaration stands (C17 6.2.4p6).
 */
import type { Position } from '../source/source-map.js';
import { addressOf, intrinsic, reference } from '../tree/build.js';
import type { Variable } from '../tree/entity.js';
import { evaluation, type Guard, type Statement } from '../tree/statement.js';
import { hasVariableSize } from '../types/properties.js';
import type { Parser } from './parser.js';

export function openBlock(parser: Parser): Guard | undefined {
  if (!parser.language.marksScopes) return undefined;
  parser.guard = { outer: parser.guard, exit: undefined, barrier: undefined, locals: [] };
  return parser.guard;
}

export function addToBlock(parser: Parser, variable: Variable): void {
  if (!parser.language.marksScopes || hasVariableSize(variable.type)) return;
  let { guard } = parser;
  while (guard && !guard.locals) guard = guard.outer;
  guard?.locals!.push(variable);
}

/** Sets what leaving the block runs, and gives what entering it does. */
export function closeBlock({ types }: Parser, block: Guard | undefined, at: Position): Statement[] {
  if (!block?.locals?.length) return [];
  const addresses = block.locals.map((variable) => addressOf(types, reference(variable)));
  block.exit = intrinsic('leaveScope', types.void, ...addresses);
  return [evaluation(intrinsic('enterScope', types.void, ...addresses), at)];
}
