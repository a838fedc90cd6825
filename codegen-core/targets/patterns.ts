import type { Instruction, Value } from '../ir/instruction.js';

/**
 * One way to compute an IR tree, in one line: `pattern => instructions`.
 *
 *     add.i32 x:low n:imm12          => addiw {=d},{x},{n}
 *     shl.i64 (zext x:low) n:rest32  => slli {=t},{x},32; srli {=d},{t},{n}
 *     branch (slt x y)               => blt {x},{y},{label} | bge {x},{y},{label}
 *     sext x                         => {x}
 *
 * A node is an opcode, then tests after dots, then its operands. A test is a type (of the memory
 * for an access, else of the result), `signed`, or a key of `Patterns.conditions`. A leaf is an
 * integer, or a name with an optional `:` and a type or a key of `Patterns.operands`. `self:kind`
 * applies a kind to the node itself, and so do `self2` and on. A plain name is a register.
 *
 * `{=d}` writes the result, and any other `{=t}` a temporary; `{=t:f64}` gives it a type, and
 * `{&t}` writes before the inputs are dead. `{x}` alone says that the result is `x`, at no cost.
 * A register is printed with the operand code of its type. `{x:i32}` takes that of another type,
 * and `{x%v}` names a code. `{a|b}` is text that depends on the assembler's dialect.
 * A branch also gives its inverse after `|`. Instructions joined by `\n` stay together.
 *
 * A rule with the test `lastResort` is no reason for a pass to produce its operation.
 *
 * The first rule that matches is taken. Commutative nodes match in both orders.
 */
export type Rule = string;

/** How an instruction takes a value: in a register, as text, or as a place in memory. */
export type Operand =
  | Value
  | string
  | {
      /** In a register, unless it is a slot. */
      readonly base: Value;
      readonly offset: number;
      /** Of the access, on a machine where the offsets that it can have depend on that. */
      readonly size?: number;
    };

export interface MatchContext {
  /** Whether the code being selected runs repeatedly. */
  readonly isInLoop: boolean;
  /** Whether the symbol is known to be in this executable or library. */
  isLocal(symbol: string): boolean;
  isThreadLocal(symbol: string): boolean;
  withoutOffset(address: Value): Value;
  /** The name of read-only data that holds a constant. */
  pool(constant: Value): string;
}

/** Rules from a text that has one on each indented line. */
export function rules(text: string): Rule[] {
  return text.split(/\n\s+/).filter((line) => line.trim() !== '');
}

/** The rules that `write` gives for each row of a table. */
export function forEach(rows: readonly string[], write: (...columns: string[]) => string): Rule[] {
  return rows.flatMap((row) => rules(write(...row.split(' '))));
}

/** An added rule takes the place of one with the same pattern, and otherwise comes before all. */
export function extendRules(base: readonly Rule[], added: readonly Rule[]): readonly Rule[] {
  if (added.length === 0) return base;
  const patternOf = (rule: Rule): string => rule.slice(0, rule.indexOf('=>')).trim();
  const all = new Map(base.map((rule) => [patternOf(rule), rule]));
  const first = added.filter((rule) => !all.has(patternOf(rule)));
  for (const rule of added) if (all.has(patternOf(rule))) all.set(patternOf(rule), rule);
  return [...first, ...all.values()];
}

export interface Patterns {
  /** Where an operation has no rule, `expand-operations` builds it from others or calls libgcc. */
  readonly rules: readonly Rule[];
  /** Each kind of operand gives nothing for a value that is not of its kind. */
  readonly operands: Readonly<
    Record<string, (value: Value, context: MatchContext) => Operand | undefined>
  >;
  readonly conditions: Readonly<
    Record<string, (instruction: Instruction, context: MatchContext) => boolean>
  >;
  /** The text of an operand in memory. `base` stands for a register. */
  memory(base: string, offset: number): string;
}
