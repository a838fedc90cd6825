import type { Instruction, Value } from '../../ir/instruction.js';
import type { Opcode } from '../../ir/opcodes.js';
import type { MemoryType, Type } from '../../ir/types.js';
import type { MatchContext, Operand, Patterns } from '../../targets/patterns.js';

type Test = (instruction: Instruction, context: MatchContext) => boolean;

export interface Leaf {
  /** Where a match keeps its operand; -1 for a literal. */
  readonly binding: number;
  readonly take: (value: Value, context: MatchContext) => Operand | undefined;
}

export interface PatternNode {
  readonly op: Opcode;
  readonly tests: readonly Test[];
  readonly isLastResort: boolean;
  readonly selves: readonly Leaf[];
  readonly children: readonly (PatternNode | Leaf)[];
}

export interface OperandPart {
  readonly kind: 'read' | 'write';
  readonly binding: number;
  readonly type: Type | undefined;
  readonly code: string | undefined;
}

export type Part =
  | OperandPart
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'dialects'; readonly texts: readonly string[] }
  | { readonly kind: 'table' };

/** One machine instruction of a rule. */
export interface Step {
  readonly parts: readonly Part[];
  readonly outputCount: number;
  readonly writesEarly: boolean;
}

export interface CompiledRule {
  readonly pattern: PatternNode;
  readonly steps: readonly Step[];
  readonly inverse: Step | undefined;
  /** The binding that is the result, for a rule without instructions. */
  readonly alias: number | undefined;
}

/** The binding of `{=d}`. */
export const RESULT = 0;

const TYPE = /^[if]\d+$/;

/** The type that a rule's `.type` speaks of. */
export function operationType(instruction: Instruction): MemoryType | Type {
  switch (instruction.op) {
    case 'load':
    case 'store':
      return instruction.access.type;
    case 'atomicLoad':
    case 'atomicStore':
    case 'atomicUpdate':
    case 'compareExchange':
      return instruction.atomic.type;
    default:
      return instruction.type;
  }
}

/** Reads one rule in the notation that `Rule` describes. */
class RuleParser {
  private readonly patterns: Patterns;
  private readonly bindings = new Map([['d', RESULT]]);
  private words: string[] = [];

  constructor(patterns: Patterns) {
    this.patterns = patterns;
  }

  parse(rule: string): CompiledRule {
    const [left, right] = rule.split('=>').map((side) => side.trim());
    this.words = left.match(/[()]|[^\s()]+/g)!.reverse();
    const pattern = this.node();
    const alias = /^\{(\w+)\}$/.exec(right);
    if (alias)
      return { pattern, steps: [], inverse: undefined, alias: this.bindings.get(alias[1]) };
    const [body, inverse] = right.split(' | ');
    const steps = body === '' ? [] : body.split('; ').map((step) => this.step(step));
    return { pattern, steps, inverse: inverse ? this.step(inverse) : undefined, alias: undefined };
  }

  /** node: opcode (`.` test)* (`(` node `)` | leaf)* */
  private node(): PatternNode {
    const [op, ...names] = this.words.pop()!.split('.');
    const tests = names.filter((name) => name !== 'lastResort').map((name) => this.test(name));
    const children: (PatternNode | Leaf)[] = [];
    const selves: Leaf[] = [];
    for (let word = this.words.pop(); word && word !== ')'; word = this.words.pop()) {
      if (/^self\d?:/.test(word)) selves.push(this.leaf(word));
      else children.push(word === '(' ? this.node() : this.leaf(word));
    }
    return { op: op as Opcode, tests, isLastResort: tests.length < names.length, selves, children };
  }

  private test(name: string): Test {
    if (TYPE.test(name)) return (instruction) => operationType(instruction) === name;
    if (name === 'signed') return (instruction) => instruction.access.signed;
    return this.known(this.patterns.conditions, name);
  }

  /** leaf: integer | name (`:` (type | kind))? */
  private leaf(word: string): Leaf {
    if (/^-?\d/.test(word)) {
      const literal = BigInt(word);
      return {
        binding: -1,
        take: (v) => (v.op === 'const' && v.value === literal ? v : undefined),
      };
    }
    const [name, kind] = word.split(':');
    const binding = this.bind(name);
    if (!kind) return { binding, take: (value) => value };
    if (TYPE.test(kind)) return { binding, take: (v) => (v.type === kind ? v : undefined) };
    return { binding, take: this.known(this.patterns.operands, kind) };
  }

  private step(text: string): Step {
    const pieces = text.replace(/^(\S+) /gm, '$1\t').split(/\{(.*?)\}/);
    const parts = pieces.map((piece, index): Part => {
      return index % 2 === 0
        ? { kind: 'text', text: piece.replaceAll('%', '%%') }
        : this.part(piece);
    });
    const outputCount = parts.filter(({ kind }) => kind === 'write').length;
    return { parts, outputCount, writesEarly: text.includes('{&') };
  }

  private part(text: string): Part {
    if (text === 'label') return { kind: 'text', text: '%l' };
    if (text === 'table') return { kind: 'table' };
    if (text.includes('|')) return { kind: 'dialects', texts: text.split('|') };
    const [, mark, name, type, code] = /^([=&])?(\w+)(?::(\w+))?(?:%(\w))?$/.exec(text)!;
    return { kind: mark ? 'write' : 'read', binding: this.bind(name), type: type as Type, code };
  }

  private bind(name: string): number {
    if (!this.bindings.has(name)) this.bindings.set(name, this.bindings.size);
    return this.bindings.get(name)!;
  }

  private known<Item>(table: Readonly<Record<string, Item>>, name: string): Item {
    if (!Object.hasOwn(table, name)) throw new Error(`a rule names the unknown kind '${name}'`);
    return table[name];
  }
}

/** A target's rules by opcode, each parsed when it is first wanted. */
export class RuleBook {
  private readonly patterns: Patterns;
  private readonly sources = new Map<string, string[]>();
  private readonly compiled = new Map<Opcode, readonly CompiledRule[]>();

  constructor(patterns: Patterns) {
    this.patterns = patterns;
    for (const rule of patterns.rules) {
      const op = /\w+/.exec(rule)![0];
      if (!this.sources.get(op)?.push(rule)) this.sources.set(op, [rule]);
    }
  }

  rulesFor(op: Opcode): readonly CompiledRule[] {
    let rules = this.compiled.get(op);
    if (!rules) {
      rules = (this.sources.get(op) ?? []).map((rule) => new RuleParser(this.patterns).parse(rule));
      this.compiled.set(op, rules);
    }
    return rules;
  }

  /** Whether some rule is for this opcode and type, whatever the operands. */
  covers(instruction: Instruction, context: MatchContext): boolean {
    return this.rulesFor(instruction.op).some(
      ({ pattern }) =>
        !pattern.isLastResort && pattern.tests.every((test) => test(instruction, context)),
    );
  }
}
