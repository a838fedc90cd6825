import type { Finding } from '../../checks/finding.js';

/** `file:line:column`, as editors and compilers write it. */
export function placeOf({ file, line, column }: Finding): string {
  return `${file ?? 'commit-message'}:${line}:${column}`;
}
