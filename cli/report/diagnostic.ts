import type { Finding } from '../../checks/finding.js';
import type { HunkLine } from '../../checks/patch/patch.js';

/** `file:line:column`, as editors and compilers write it. */
export function placeOf({ file, line, column }: Finding): string {
  return `${file ?? 'commit-message'}:${line}:${column}`;
}

const markers = { context: ' ', added: '+', removed: '-' } as const;

export function diffLineOf({ kind, text }: Pick<HunkLine, 'kind' | 'text'>): string {
  return markers[kind] + text;
}
