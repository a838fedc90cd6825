import type { Line } from '../../../source/lines.js';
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
  languages: ['c', 'c++', 'fortran', 'ada', 'assembly', 'other'],
  places: ['tests'],
} as const satisfies Partial<FileRule>;

/** The file that the examples stand for. */
export const testcase = 'gcc/testsuite/gcc.dg/tags-1.c';

/** These explain directives, or test how wrong ones are treated. */
const notTestcases = /(?:^|\/)(?:README[^/]*|gcc\.test-framework\/.*)$|\.(?:awk|txt|html|xml)$/;

/** The added lines that mention a directive, whether or not DejaGnu sees one. */
export function directiveLines(file: PatchedFile): Line[] {
  if (notTestcases.test(file.path)) return [];
  return file.addedLines.filter(({ text }) => /dg[-_ ]|\{ ?(?:d[a-z]|[a-z]g|gd|scan)-/.test(text));
}
