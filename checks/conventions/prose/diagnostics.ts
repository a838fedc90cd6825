import type { Token } from '../../source/token.js';
import { codeOf } from '../code.js';
import type { PatchedFile } from '../patched-file.js';
import { code, markup, overwrite, type Prose } from './prose.js';

/** By function, which of its arguments are formats. */
type Signatures = ReadonlyMap<string, readonly number[]>;

function signatures(...groups: [formats: number[], names: string][]): Signatures {
  return new Map(
    groups.flatMap(([formats, names]) =>
      names.split(/\s+/).map((name) => [name, formats] as const),
    ),
  );
}

const gccFunctions = signatures(
  [[0], 'error sorry internal_error gfc_error gfc_error_now gfc_fatal_error gfc_internal_error'],
  [
    [1],
    `error_at warning inform sorry_at permerror fatal_error error_for_asm warning_for_asm
     c_parser_error cp_parser_error rust_error_at rust_inform
     gfc_warning gfc_warning_now gfc_notify_std`,
  ],
  [
    [2],
    `warning_at pedwarn permerror_opt error_meta pedwarn_c90 pedwarn_c99 pedwarn_c11 pedwarn_c23
     cpp_error cpp_warning cpp_pedwarning rust_warning_at`,
  ],
  [[3], 'emit_diagnostic warning_meta cpp_error_at'],
  [[2, 3], 'error_n inform_n'],
  [[3, 4], 'warning_n'],
);
const gnuFunctions = signatures([[2], 'error'], [[4], 'error_at_line']);

/** A format string: adjacent literals, and the macros between them. */
export interface Diagnostic {
  readonly callee: Token;
  readonly tokens: readonly Token[];
  /** The tokens of each argument after the format. */
  readonly values: readonly (readonly Token[])[];
  readonly start: number;
  /** The contents of the literals at their places in the file, with `markup` between them. */
  readonly text: string;
}

/** The tokens of each argument. Those in brackets are left out, but for a translated string. */
function argumentsOf(open: Token): Token[][] {
  const list: Token[][] = [[]];
  for (let token = open.next; token && token !== open.partner; token = token.next) {
    if (token.text === ',') list.push([]);
    else list[list.length - 1].push(token);
    if (!/^[([{]$/.test(token.text) || /^[GN]?_$/.test(token.previous?.text ?? '')) continue;
    if (!token.partner) break;
    token = token.partner;
  }
  return list;
}

/** An argument holds several formats where it is a conditional expression. */
function formatsIn(argument: readonly Token[]): Token[][] {
  const runs: Token[][] = [[]];
  for (const token of argument) {
    if (token.kind === 'string' || token.kind === 'word') runs[runs.length - 1].push(token);
    else runs.push([]);
  }
  return runs.filter((run) => run.some(({ text }) => text.startsWith('"')));
}

function contentsOf(tokens: readonly Token[]): string {
  const parts = tokens.map(({ text, start }, index) => {
    const gap = markup.repeat(index === 0 ? 0 : start - tokens[index - 1].end);
    return (
      gap + (/^"[^]*"$/.test(text) ? markup + text.slice(1, -1) + markup : overwrite(text, code))
    );
  });
  return parts.join('');
}

/** The formats of the diagnostic calls that the patch touches. */
export function diagnosticsOf(file: PatchedFile): Diagnostic[] {
  if (file.place !== 'source' || (file.language !== 'c' && file.language !== 'c++')) return [];
  const functions = file.profile === 'gcc' ? gccFunctions : gnuFunctions;
  const diagnostics: Diagnostic[] = [];
  for (const callee of file.view(codeOf).tokens) {
    const positions = callee.next?.text === '(' && functions.get(callee.text);
    if (!positions || /^(?:\.|->)$/.test(callee.previous?.text ?? '')) continue;
    const list = argumentsOf(callee.next);
    const values = list.slice(Math.max(...positions) + 1);
    for (const tokens of positions.flatMap((position) => formatsIn(list[position] ?? []))) {
      diagnostics.push({
        callee,
        tokens,
        values,
        start: tokens[0].start,
        text: contentsOf(tokens),
      });
    }
  }
  return diagnostics;
}

/** The format as the function receives it, escapes apart. */
export function formatOf({ text }: Diagnostic): string {
  return text.replaceAll(markup, '');
}

/** The English of a diagnostic: what is not quoted, a directive or an escape. */
export function diagnosticProse({ start, text }: Diagnostic): Prose {
  const syntax = /%<(?:[^%]|%[^<>])*(?:%>)?|%[-+#q.*\dlwzt]*[^]|\\[^]/g;
  const english = text.replace(syntax, (part) =>
    overwrite(part, /^\\[nt\n]/.test(part) ? ' ' : code),
  );
  return { kind: 'diagnostic', start, text: english, repeated: true };
}
