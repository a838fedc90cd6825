import type { IrModule } from '../../ir/module.js';
import type { SourceLocation } from '../../ir/types.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\t': '\\t',
  '\r': '\\r',
};

export function quote(bytes: Uint8Array): string {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  const escape = (character: string): string =>
    ESCAPES[character] ?? `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `"${text.replace(/[^ -~]|["\\]/g, escape)}"`;
}

/** Collects the lines of a file for GNU as, on an ELF system. */
export class AssemblyWriter {
  readonly module: IrModule;
  private readonly lines: string[] = [];
  /** The numbers that `.loc` gives to files. Absent if no lines are wanted. */
  private readonly files: Map<string, number> | undefined;
  private currentSection: string = '';
  private currentLocation: string = '';
  private serialNumber: number = 0;

  constructor(module: IrModule, debugLines: boolean) {
    this.module = module;
    this.files = debugLines ? new Map() : undefined;
  }

  /** An instruction or a directive. */
  line(text: string): void {
    this.lines.push(`\t${text}`);
  }

  /** Text that starts in the first column. */
  verbatim(text: string): void {
    this.lines.push(text);
  }

  label(name: string): void {
    this.lines.push(`${name}:`);
    this.currentLocation = '';
  }

  section(directive: string): void {
    if (directive !== this.currentSection) this.line(directive);
    this.currentSection = directive;
  }

  align(bytes: number): void {
    if (bytes > 1) this.line(`.align\t${Math.log2(bytes)}`);
  }

  /** A number that no other call gives, for `%=` in an `asm`. */
  unique(): number {
    return ++this.serialNumber;
  }

  /** Says who can see a symbol. */
  binding(name: string): void {
    const { linkage = 'external', visibility } = this.module.symbols.get(name) ?? {};
    if (linkage === 'external') this.line(`.globl\t${name}`);
    if (linkage === 'weak') this.line(`.weak\t${name}`);
    if (visibility && linkage !== 'internal') this.line(`.${visibility}\t${name}`);
  }

  /** `.loc` cannot tell of inlined calls, so comments do, which the simulator's backtraces read. */
  locate(location: SourceLocation | undefined): void {
    const { files } = this;
    if (!files || !location) return;
    const lines = [
      `.loc ${this.numberOf(location.file, files)} ${location.line} ${location.column}`,
    ];
    for (let { inlined } = location; inlined; { inlined } = inlined.call) {
      const { callee, call } = inlined;
      lines.push(`# inlined: ${callee} ${this.numberOf(call.file, files)} ${call.line}`);
    }
    const text = lines.join('\n\t');
    if (text !== this.currentLocation) this.line(text);
    this.currentLocation = text;
  }

  toString(): string {
    return `${this.lines.join('\n')}\n`;
  }

  private numberOf(file: string, files: Map<string, number>): number {
    if (!files.has(file)) {
      files.set(file, files.size + 1);
      this.line(`.file ${files.size} ${quote(Buffer.from(file))}`);
    }
    return files.get(file)!;
  }
}
