import type { Directive } from '../../../testsuite/directives.js';
import { TclError, Undecidable } from '../../../testsuite/tcl/errors.js';
import { parseScript, Reader } from '../../../testsuite/tcl/syntax.js';

/** Why Tcl cannot read a directive's arguments, if it cannot. */
export function argumentError({ name, argumentText }: Directive): string | undefined {
  try {
    // DejaGnu wraps each directive in braces, whatever quotes it has, before it runs it.
    const wrapped = new Reader(`{${argumentText} }`);
    wrapped.braced();
    if (wrapped.next !== '') return 'extra close-brace';
    parseScript(`${name} ${argumentText}`);
    return undefined;
  } catch (error) {
    if (error instanceof TclError) return error.message;
    if (error instanceof Undecidable) return undefined;
    throw error;
  }
}

/** The words of a Tcl command. One that needs substitution is empty; so is a command that is broken. */
export function wordsOf(command: string): string[] {
  try {
    const words = parseScript(command).at(0) ?? [];
    return words.map(({ parts }) =>
      parts.every((part) => typeof part === 'string') ? parts.join('') : '',
    );
  } catch (error) {
    if (error instanceof TclError || error instanceof Undecidable) return [];
    throw error;
  }
}

/** The command inside a `dg-final`. */
export function finalWords({ name, argumentText }: Directive): string[] {
  return name === 'dg-final' ? wordsOf(wordsOf(`${name} ${argumentText}`).at(1) ?? '') : [];
}
