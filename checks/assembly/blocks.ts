import { remember } from '../remember.js';
import { type Statement, statementsOf } from './statements.js';

export interface SourcePosition {
  readonly file: string;
  readonly line: number;
}

export interface Line {
  readonly kind: Statement['kind'];
  /** A label's name, or a whole statement with a tab before its operands. */
  readonly text: string;
  readonly source?: SourcePosition;
}

/** A stretch of assembly that belongs together. */
export interface Block {
  /** `anonymous`: data behind a compiler-made label, such as a string or a jump table. */
  readonly kind: 'function' | 'data' | 'anonymous';
  /** The symbol; for what stands behind no label, the section. */
  readonly name: string;
  readonly section: string;
  readonly lines: Line[];
  /** Where a function starts in the source. */
  source?: SourcePosition;
}

export interface SplitAssembly {
  readonly blocks: readonly Block[];
  /** `.globl`, `.weak` and the like by symbol, wherever in the file they stood. */
  readonly bindings: ReadonlyMap<string, readonly string[]>;
  /** The labels through which gcc reaches all of a section's data, each with its section. */
  readonly anchors: ReadonlyMap<string, string>;
}

interface Section {
  readonly name: string;
  readonly holdsCode: boolean;
  open?: Block;
  /** Alignment belongs to whatever follows it. */
  waiting: Line[];
}

const bookkeepingSection = /^(\.z?debug|\.note|\.comment|\.eh_frame|\.llvm_addrsig|__DWARF)/;
const bookkeepingDirective =
  /^\.(cfi_(?!lsda|personality)|ident$|addrsig|attribute$|build_version$|subsections_via|loh$)/;
const fileWideDirective = /^\.(option|arch|cpu|fpu|eabi_attribute|machine|intel_syntax|syntax)$/;
const bindingDirective =
  /^\.(globl|global|weak|hidden|protected|internal|local|private_extern|variant_cc|variant_pcs)$/;
const alignmentDirective = /^\.(b|p2)?align$/;

/** Sorts statements into blocks. Each section has its own open block, as a jump table shows. */
class Splitter implements SplitAssembly {
  readonly blocks: Block[] = [];
  readonly bindings = new Map<string, string[]>();
  readonly anchors = new Map<string, string>();
  private readonly sections = new Map<string, Section>();
  private readonly functions = new Map<string, Block>();
  private readonly unlabeled = new Map<string, Block>();
  private readonly typed = new Set<string>();
  private readonly files = new Map<string, string>();
  private readonly stack: Section[] = [];
  private section = this.sectionNamed('.text');
  private previous = this.section;
  private source?: SourcePosition;

  constructor(private readonly localLabel: RegExp) {}

  take(statement: Statement): void {
    if (statement.kind === 'directive' && this.steer(statement.name, statement.operands)) return;
    if (bookkeepingSection.test(this.section.name)) return;
    if (statement.kind === 'label') return this.takeLabel(statement.name);
    const { kind, name, operands } = statement;
    const text = operands === '' ? name : `${name}\t${operands}`;
    if (kind === 'instruction') this.append({ kind, text, source: this.source });
    else this.takeDirective(name, operands, { kind, text });
  }

  /** Obeys a directive that says where the assembler is or what a symbol is, and emits nothing. */
  private steer(name: string, operands: string): boolean {
    if (name === '.file') this.nameFile(operands);
    else if (name === '.loc') this.locate(operands);
    else if (name === '.type') this.typed.add(firstOperand(operands));
    else if (name === '.size') this.close(firstOperand(operands));
    else if (bindingDirective.test(name)) this.bind(name, operands);
    else return this.switchSection(name, operands) || bookkeepingDirective.test(name);
    return true;
  }

  private switchSection(name: string, operands: string): boolean {
    let next: Section;
    if (name === '.pushsection') this.stack.push(this.section);
    if (name === '.section' || name === '.pushsection') next = this.sectionNamed(operands);
    else if (/^\.(text|data|bss)$/.test(name)) next = this.sectionNamed(name);
    else if (name === '.previous') next = this.previous;
    else if (name === '.popsection') next = this.stack.pop() ?? this.section;
    else return false;
    [this.previous, this.section] = [this.section, next];
    return true;
  }

  private sectionNamed(operands: string): Section {
    // A Mach-O section has a name of two parts, as in `__TEXT,__text`.
    const name = /^__[A-Z]+,\w+/.exec(operands)?.[0] ?? firstOperand(operands).replaceAll('"', '');
    const holdsCode = /^\.text\b|,__text$/.test(name) || /,\s*"\w*x\w*"/.test(operands);
    return remember(this.sections, name, () => ({ name, holdsCode, waiting: [] }));
  }

  private nameFile(operands: string): void {
    const [, number, path] = /^(\d+)\s+(?:"[^"]*"\s+(?="))?"([^"]*)"/.exec(operands) ?? [];
    if (path) this.files.set(number, path.replace(/^(\.\/)+/, ''));
  }

  private locate(operands: string): void {
    const [number, line] = operands.split(/\s+/);
    const file = this.files.get(number);
    // Line 0 marks code that stems from no one line.
    if (!file || line === '0') return;
    this.source = { file, line: Number(line) };
    if (this.section.open) this.section.open.source ??= this.source;
  }

  private bind(directive: string, operands: string): void {
    for (const symbol of operands.split(/\s*,\s*/)) {
      remember(this.bindings, symbol, () => []).push(directive);
    }
  }

  private close(name: string): void {
    const { open } = this.section;
    if (open?.kind === 'function' && open.name === name.replace(/\.cold(\.\d+)?$/, '')) {
      this.section.open = undefined;
    }
  }

  private takeLabel(name: string): void {
    const { holdsCode, open } = this.section;
    const local = this.localLabel.test(name) || /^\d+$/.test(name);
    if (!holdsCode) return this.begin(local ? 'anonymous' : 'data', name);
    const hotPart = this.functions.get(name.replace(/\.cold(\.\d+)?$/, ''));
    if (hotPart) this.section.open = hotPart;
    // Inline assembly may define labels of any name in the middle of a function.
    const insideFunction = open && this.typed.has(open.name) && !this.typed.has(name);
    if (!local && !hotPart && !insideFunction) this.begin('function', name);
    else this.section.open?.lines.push(...this.section.waiting.splice(0), label(name));
  }

  private takeDirective(name: string, operands: string, line: Line): void {
    const symbol = firstOperand(operands);
    if (alignmentDirective.test(name)) this.section.waiting.push(line);
    else if (name === '.set' && symbol.startsWith('.LANCHOR')) {
      this.anchors.set(symbol, this.section.name);
    } else if (/^\.(l?comm|set|equ|weakref)$/.test(name) && operands.includes(',')) {
      const kind = this.localLabel.test(symbol) ? 'anonymous' : 'data';
      this.blocks.push({ kind, name: symbol, section: '', lines: [line] });
    } else if (this.section.open?.kind === 'function' || !fileWideDirective.test(name)) {
      this.append(line);
    }
  }

  private begin(kind: Block['kind'], name: string): void {
    const lines = [...this.section.waiting.splice(0), label(name)];
    const block = { kind, name, section: this.section.name, lines };
    this.blocks.push(block);
    this.section.open = block;
    if (kind === 'function') this.functions.set(name, block);
  }

  private append(line: Line): void {
    const block = this.section.open ?? this.unlabeledBlock();
    block.lines.push(...this.section.waiting.splice(0), line);
  }

  private unlabeledBlock(): Block {
    const { name } = this.section;
    return remember(this.unlabeled, name, () => {
      const block: Block = { kind: 'data', name, section: '', lines: [] };
      this.blocks.push(block);
      return block;
    });
  }
}

function label(name: string): Line {
  return { kind: 'label', text: name };
}

function firstOperand(operands: string): string {
  return operands.split(',', 1)[0].trim();
}

/** Which labels the assembler keeps to itself: Mach-O's start with `L` or `l`, and ELF's with `.L`. */
export function localLabelPattern(assembly: string): RegExp {
  return /^\s*\.section\s+__TEXT,/m.test(assembly) ? /^(L|l_|lCPI|lJTI)/ : /^\.L/;
}

export function splitAssembly(assembly: string): SplitAssembly {
  const splitter = new Splitter(localLabelPattern(assembly));
  for (const statement of statementsOf(assembly)) splitter.take(statement);
  return splitter;
}
