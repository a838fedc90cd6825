import type { Finding } from '../../checks/finding.js';
import { printableLine } from '../terminal.js';

/** A finding behind the `ERR:` or `WARN:` that GCC's scripts print, and its line below. */
export function describeFinding({ severity, file, line, message, rule, excerpt }: Finding): string {
  const label = { error: 'ERR', warning: 'WARN', note: 'NOTE' }[severity];
  const place = file === null ? `line ${line}` : `${file}:${line}`;
  const lines = [
    `${label}: ${place}: ${message} [${rule}]`,
    ...(excerpt ? [`  | ${excerpt}`] : []),
  ];
  return lines.map((text) => `${printableLine(text)}\n`).join('');
}
