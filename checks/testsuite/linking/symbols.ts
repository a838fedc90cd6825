import { runtimeFiles } from '../../toolchain/runtime-files.js';

export interface Symbols {
  /** For other units to use. */
  readonly defined: readonly string[];
  /** Every operand that looks like a name and is no label here: registers come along. */
  readonly used: readonly string[];
}

const register = /^(?:[astxwvdq]\d\d?|f[ast]\d\d?|zero|ra|[sgtf]p|r[tdunm][zneup]|dyn|plt)$/;
const vectorOperand = /^(?:e(?:8|16|32|64)|mf?[1248]|[tm][au]|vl|vlenb|vtype|vxrm|frm)$/;

/** The last group of each match. A lookbehind would be tried at every character of the text. */
function captured(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), (match) => match.findLast(Boolean) ?? '');
}

export function symbolsOf(assembly: string): Symbols {
  const labels = new Set(captured(assembly, /^(?:([\w.$]+):|[ \t]*\.(?:comm|set)\s+([\w.$]+))/gm));
  const exported = captured(assembly, /^[ \t]*\.(?:globa?l|weak|comm)\s+([\w.$]+)/gm);
  const noOperands =
    /^[ \t]*(?:#|\/\/).*|^[ \t]*\.(?:string|ascii|asciz|file|ident|loc|option|attribute|section|type|cfi_\w+)\b.*|^[ \t]*\S+/gm;
  const names = new Set(assembly.replace(noOperands, '').match(/(?<![\w.%@])[A-Za-z_]\w*/g));
  return {
    defined: exported.filter((name) => labels.has(name)),
    used: [...names].filter((name) => !labels.has(name)),
  };
}

/** Tells the names that no project has to define: registers, and those of the C library. */
export function systemNames(): (name: string) => boolean {
  const headers = Buffer.concat(runtimeFiles('include')).toString();
  const declared = new Set(headers.match(/\b\w+(?= ?\()|\bstd(?:in|out|err)\b/g));
  return (name) =>
    name.startsWith('_') || register.test(name) || vectorOperand.test(name) || declared.has(name);
}
