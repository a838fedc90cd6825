/** The directives that choose and repeat statements: `.if`, `.rept`, `.irp` and `.macro`. */
import { lack, reject } from '../stops.js';
import type { Assembly } from './assembly.js';
import { parseConstant } from './expression.js';
import { parseStatement, splitOperands, type Statement } from './text.js';

interface Macro {
  /** Each with its default. */
  readonly parameters: readonly (readonly [name: string, value: string])[];
  /** The last parameter is a `:vararg`. */
  readonly takesRest: boolean;
  readonly body: readonly Statement[];
}

/** A block's opening statement, or an `.else` or `.elseif` in it, with what follows. */
interface Arm {
  readonly head: Statement;
  readonly body: Statement[];
}

const mostStatements = 2_000_000;
const deepest = 100;

function closerOf(name: string): string | undefined {
  if (name.startsWith('.if')) return '.endif';
  if (name === '.macro') return '.endm';
  return name === '.rept' || name === '.irp' || name === '.irpc' ? '.endr' : undefined;
}

function readBlock(statements: readonly Statement[], start: number): { arms: Arm[]; end: number } {
  const closer = closerOf(statements[start].name);
  const arms: Arm[] = [{ head: statements[start], body: [] }];
  for (let end = start + 1, depth = 0; end < statements.length; end++) {
    const statement = statements[end];
    const { name } = statement;
    const endsArm =
      depth === 0 && (name === closer || (closer === '.endif' && name.startsWith('.else')));
    arms[arms.length - 1].body.push(endsArm ? { ...statement, name: '', operands: '' } : statement);
    if (endsArm && name === closer) return { arms, end };
    if (endsArm) arms.push({ head: statement, body: [] });
    depth += Number(closerOf(name) === closer) - Number(name === closer);
  }
  reject(`missing ${closer}`);
}

function holds({ name, operands }: Statement, assembly: Assembly): boolean {
  const value = (): bigint => parseConstant(operands, assembly);
  const isDefined = (): boolean => assembly.symbols.find(operands)?.value !== undefined;
  const areSame = (): boolean => new Set(splitOperands(operands)).size === 1;
  const tests: Partial<Record<string, () => boolean>> = {
    '.else': () => true,
    '.if': () => value() !== 0n,
    '.elseif': () => value() !== 0n,
    '.ifne': () => value() !== 0n,
    '.ifeq': () => value() === 0n,
    '.ifgt': () => value() > 0n,
    '.ifge': () => value() >= 0n,
    '.iflt': () => value() < 0n,
    '.ifle': () => value() <= 0n,
    '.ifdef': isDefined,
    '.ifndef': () => !isDefined(),
    '.ifb': () => operands === '',
    '.ifnb': () => operands !== '',
    '.ifc': areSame,
    '.ifnc': () => !areSame(),
  };
  return (tests[name] ?? lack(`the directive '${name}'`))();
}

function substitute(body: readonly Statement[], values: ReadonlyMap<string, string>): Statement[] {
  return body.map(({ labels, name, operands, line }) => {
    const text = `${labels.map((label) => `${label}:`).join('')}${name} ${operands}`;
    const replace = (whole: string, key: string): string =>
      key === '()' ? '' : (values.get(key) ?? whole);
    return parseStatement(text.replace(/\\(\w+|@|\(\))/g, replace), line);
  });
}

/** Feeds a unit's statements to `emit`, with all blocks and macros expanded. */
export class MacroExpander {
  private readonly macros = new Map<string, Macro>();
  private invocations = 0;
  private expanded = 0;

  constructor(
    private readonly assembly: Assembly,
    private readonly emit: (statement: Statement) => void,
  ) {}

  run(statements: readonly Statement[], depth = 0): void {
    if (depth > deepest) reject(`macros nest more than ${deepest} deep`);
    if (depth > 0 && (this.expanded += statements.length) > mostStatements) {
      lack(`room for macros that expand to more than ${mostStatements} statements`);
    }
    for (let index = 0; index < statements.length; index++) {
      const statement = statements[index];
      const { labels, name, operands, line } = statement;
      this.assembly.line = line;
      for (const label of labels) this.assembly.symbols.defineLabel(label, this.assembly.here());
      const macro = this.macros.get(name);
      if (macro) {
        this.run(this.invoke(macro, operands), depth + 1);
      } else if (closerOf(name)) {
        const { arms, end } = readBlock(statements, index);
        this.runBlock(arms, depth + 1);
        index = end;
      } else if (name === '.purgem') {
        this.macros.delete(operands);
      } else if (name !== '' || operands !== '') {
        this.emit(statement);
      }
    }
  }

  private runBlock(arms: readonly Arm[], depth: number): void {
    const { head, body } = arms[0];
    const [first, ...rest] = head.operands.replace(/\s*=\s*/g, '=').split(/[\s,]+/);
    if (head.name === '.macro') {
      const parameters = rest.map(
        (text) => [/^\w*/.exec(text)![0], text.split('=')[1] ?? ''] as const,
      );
      this.macros.set(first, { parameters, takesRest: /:vararg$/.test(head.operands), body });
    } else if (head.name === '.rept') {
      for (let count = this.assembly.count(head.operands); count > 0; count--)
        this.run(body, depth);
    } else if (head.name.startsWith('.irp')) {
      for (const value of head.name === '.irpc' ? rest.join('') : rest) {
        this.run(substitute(body, new Map([[first, value]])), depth);
      }
    } else {
      this.run(arms.find((arm) => holds(arm.head, this.assembly))?.body ?? [], depth);
    }
  }

  private invoke({ parameters, takesRest, body }: Macro, operands: string): Statement[] {
    const values = new Map(parameters).set('@', `${this.invocations++}`);
    const written: string[] = [];
    for (const operand of splitOperands(operands)) {
      operand.split(/(?<=[\w)])\s+(?=\w)/).forEach((text, index) => {
        if (!takesRest || written.length < parameters.length) written.push(text);
        else written[written.length - 1] += (index === 0 ? ',' : ' ') + text;
      });
    }
    if (written.length > parameters.length) reject('too many arguments for a macro');
    written.forEach((text, index) => {
      const [, name = parameters[index][0], value] = /^(?:(\w+)=(?!=))?(.*)$/s.exec(text)!;
      if (value !== '') values.set(name, value.replace(/^"(.*)"$/s, '$1'));
    });
    return substitute(body, values);
  }
}
