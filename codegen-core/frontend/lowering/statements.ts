import type { Expression } from '../tree/expression.js';
import {
  type Guard,
  guardsLeft,
  type If,
  type Label,
  type Loop,
  releasesStack,
  type Return,
  type Statement,
  type Switch,
} from '../tree/statement.js';
import { lowerAsm } from './asm.js';
import { branchOn } from './conditions.js';
import type { Lowering } from './context.js';
import { discard, lowerLastingValue, lowerValue } from './expressions.js';
import { lowerInitializer } from './initializers.js';

function exitsBetween(from: Guard | undefined, to: Guard | undefined): Expression[] {
  return guardsLeft(from, to).flatMap(({ exit }) => exit ?? []);
}

function lowerIf(lowering: Lowering, { arms, otherwise }: If): void {
  const { builder } = lowering;
  const end = builder.newBlock();
  for (const arm of arms) {
    const taken = builder.newBlock();
    const next = otherwise || arm !== arms.at(-1) ? builder.newBlock() : end;
    lowering.moveTo(arm.at);
    branchOn(lowering, arm.condition, taken, next);
    builder.startBlock(taken);
    lowerStatement(lowering, arm.body);
    builder.jump(end);
    builder.startBlock(next);
  }
  if (!otherwise) return;
  lowerStatement(lowering, otherwise);
  builder.startBlock(end);
}

function lowerLoop(lowering: Lowering, loop: Loop): void {
  const { builder } = lowering;
  const { condition, step } = loop;
  const [top, body, end] = [builder.newBlock(), builder.newBlock(), lowering.blockOf(loop.end)];
  const test = (): void => {
    lowering.moveTo(loop.conditionAt);
    if (condition) branchOn(lowering, condition, body, end);
    else builder.jump(body);
  };
  if (loop.testsFirst) {
    builder.startBlock(top);
    test();
  }
  builder.startBlock(body);
  lowerStatement(lowering, loop.body);
  builder.startBlock(lowering.blockOf(loop.next));
  if (step) lowerStatement(lowering, step);
  if (loop.testsFirst) builder.jump(top);
  else test();
  builder.startBlock(end);
}

function lowerSwitch(lowering: Lowering, { value, cases, otherwise, body, end }: Switch): void {
  const { builder } = lowering;
  const ranges = cases.map(({ low, high, label }) => ({
    low,
    high,
    target: lowering.blockOf(label),
  }));
  builder.switch(lowerValue(lowering, value), ranges, lowering.blockOf(otherwise ?? end));
  lowerStatement(lowering, body);
  builder.startBlock(lowering.blockOf(end));
}

function lowerReturn(lowering: Lowering, { value, guard }: Return): void {
  // Returning releases the stack anyway.
  const cleanups = exitsBetween(guard, undefined).filter((exit) => !releasesStack(exit));
  const result = value && (cleanups.length > 0 ? lowerLastingValue : lowerValue)(lowering, value);
  for (const cleanup of cleanups) discard(lowering, cleanup);
  lowering.builder.return(value?.type.kind === 'void' ? undefined : result);
}

/** A jump into a block starts the lifetimes of its objects, as its opening brace would. */
function lowerLabel(lowering: Lowering, label: Label): void {
  lowering.builder.startBlock(lowering.blockOf(label));
  if (!lowering.session.language.marksScopes) return;
  const entered = new Set([...label.sources].flatMap((source) => guardsLeft(label.guard, source)));
  for (const variable of [...entered].flatMap(({ locals = [] }) => locals)) {
    lowering.builder.emit('enterScope', 'void', [lowering.addressOf(variable)]);
  }
}

export function lowerStatements(lowering: Lowering, statements: readonly Statement[]): void {
  for (const statement of statements) lowerStatement(lowering, statement);
}

export function lowerStatement(lowering: Lowering, statement: Statement): void {
  const { builder } = lowering;
  if (statement.kind === 'block') return lowerStatements(lowering, statement.body);
  if (statement.kind === 'label') return lowerLabel(lowering, statement.label);
  if (statement.kind === 'if') return lowerIf(lowering, statement);
  lowering.moveTo(statement.at);
  switch (statement.kind) {
    case 'expression':
      return discard(lowering, statement.expression);
    case 'initialize':
      return lowerInitializer(lowering, statement.variable, statement.initializer);
    case 'loop':
      return lowerLoop(lowering, statement);
    case 'switch':
      return lowerSwitch(lowering, statement);
    case 'goto':
      for (const exit of exitsBetween(statement.guard, statement.label.guard))
        discard(lowering, exit);
      return builder.jump(lowering.blockOf(statement.label));
    case 'computedGoto':
      return builder.indirectJump(lowerValue(lowering, statement.address));
    case 'return':
      return lowerReturn(lowering, statement);
    case 'asm':
      return lowerAsm(lowering, statement);
  }
}
