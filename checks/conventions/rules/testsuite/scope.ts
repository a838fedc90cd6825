import type { Line } from '../../../source/lines.js';
import { type Directive, directiveOnLine, findDirectives } from '../../../testsuite/directives.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule } from '../../rule.js';

export function internalsManual(section: string): FileRule['source'] {
  return { document: 'GCC Internals', section };
}

/** What the rules about directives have in common. */
export const testScope = {
  severity: 'warning',
  source: internalsManual('Directives used within DejaGnu tests'),
  profiles: ['gcc'],
  languages: ['c', 'c++', 'fortran', 'assembly', 'other'],
  places: ['tests'],
} as const satisfies Partial<FileRule>;

/** The file that the examples stand for. */
export const testcase = 'gcc/testsuite/gcc.dg/tags-1.c';

/** These explain directives, or test how wrong ones are treated. */
const notTestcases = /(?:^|\/)(?:README[^/]*|gcc\.test-framework\/.*)$|\.(?:awk|txt|html|xml)$/;

/** The added lines that mention a directive, whether or not DejaGnu sees one. */
export function directiveLines(file: PatchedFile): Line[] {
  if (notTestcases.test(file.path)) return [];
  return file.addedLines.filter(({ text }) =>
    /dg[-_]|\{ d[a-z]-|\{ [a-z]g-|\{ gd-|\{ scan-/.test(text),
  );
}

export interface PlacedDirective extends Directive {
  /** The offset of its name. */
  readonly at: number;
}

function place(file: PatchedFile, directive: Directive): PlacedDirective {
  const { start, text } = file.line(directive.line);
  return { ...directive, at: start + text.indexOf(directive.name, directive.column) };
}

export function addedDirectives(file: PatchedFile): PlacedDirective[] {
  return file
    .view(directiveLines)
    .flatMap(({ text, number }) => directiveOnLine(text, number) ?? [])
    .map((directive) => place(file, directive));
}

/** All of the file's directives, if the patch adds any. */
export function allDirectives(file: PatchedFile): PlacedDirective[] {
  if (file.view(addedDirectives).length === 0) return [];
  return findDirectives(file.text).map((directive) => place(file, directive));
}
