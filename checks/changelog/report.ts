import type { Finding, Fix } from '../finding.js';
import type { Line, Word } from './entries.js';
import { type RuleName, rulesByName } from './rules.js';

/** A finding in the commit message, with its rule's default severity. */
export function report(rule: RuleName, place: Line | Word, message: string, fix?: Fix): Finding {
  const { line, column } = 'line' in place ? place : { line: place.number, column: 1 };
  const { severity } = rulesByName[rule];
  const finding = { rule: `changelog/${rule}`, severity, message, file: null, line, column };
  return fix ? { ...finding, fix } : finding;
}

/** The character at an index of a line. */
export function at(line: Line, index: number): Word {
  return { text: line.text.charAt(index), line: line.number, column: index + 1 };
}

export function replacing(line: Line, ...lines: string[]): Fix {
  return { line: line.number, count: 1, lines };
}

export function insertingBefore(line: number, ...lines: string[]): Fix {
  return { line, count: 0, lines };
}

export function asWarning(finding: Finding): Finding {
  return { ...finding, severity: 'warning' };
}

export function byPosition(left: Finding, right: Finding): number {
  return left.line - right.line || left.column - right.column;
}

/** `'a'`, `'a' and 'b'`, or the first few and a count. */
export function listed(values: readonly string[]): string {
  const quoted = values.slice(0, 3).map((value) => `'${value}'`);
  const last = values.length > 3 ? `${values.length - 3} more` : (quoted.pop() ?? '');
  return quoted.length === 0 ? last : `${quoted.join(', ')} and ${last}`;
}
