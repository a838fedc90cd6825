/** The lexical side of GNU assembly: statements, operands and strings. */
import { reject } from '../stops.js';

export interface Statement {
  readonly labels: readonly string[];
  /** A mnemonic, a directive or a macro. Empty after a label that stands alone. */
  readonly name: string;
  readonly operands: string;
  readonly line: number;
}

export const namePattern = String.raw`(?:[\w.$\u0080-\uffff]+|"[^"]*")`;
const quoted = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'\\?.'?`;
const label = new RegExp(String.raw`^(${namePattern})\s*:\s*`);
const assignment = new RegExp(String.raw`^(${namePattern})\s*=(?!=)(.*)`);
const comment = new RegExp(String.raw`${quoted}|(#.*|/\*[^]*?\*/)`, 'g');
/** The embedded compiler's addition to `.loc`, which other assemblers take for a comment. */
const inlinedCall = /^# inlined: ([\w.$\u0080-\uffff]+ \d+ \d+)$/;
const statementText = new RegExp(`(?:${quoted}|[^;])+`, 'g');
const operandPiece = new RegExp(`${quoted}|[(),]`, 'g');

export function parseStatement(source: string, line: number): Statement {
  const labels: string[] = [];
  let text = source.trim();
  for (let match; text.includes(':') && (match = label.exec(text));) {
    labels.push(match[1]);
    text = text.slice(match[0].length);
  }
  const assigned = text.includes('=') && assignment.exec(text);
  if (assigned) return { labels, name: '.set', operands: `${assigned[1]},${assigned[2]}`, line };
  const end = text.search(/[\s"]|(?<!\\)\(|$/);
  return { labels, name: text.slice(0, end), operands: text.slice(end).trimStart(), line };
}

export function parseStatements(source: string): Statement[] {
  const statements: Statement[] = [];
  const bare = source.replace(comment, (text, remark?: string) => {
    if (remark === undefined) return text;
    const call = inlinedCall.exec(remark)?.[1];
    return call ? `;.inlined ${call}` : ` ${remark.replace(/[^\n]+/g, '')}`;
  });
  bare.split('\n').forEach((line, index) => {
    for (const text of line.includes(';') ? (line.match(statementText) ?? []) : [line]) {
      const statement = parseStatement(text, index + 1);
      if (statement.name || statement.operands || statement.labels.length > 0) {
        statements.push(statement);
      }
    }
  });
  return statements;
}

export function splitOperands(text: string): string[] {
  if (text === '') return [];
  if (!/["']|\([^)]*,/.test(text)) return text.split(',').map((operand) => operand.trim());
  const operands: string[] = [];
  let start = 0;
  let depth = 0;
  for (const { 0: piece, index } of text.matchAll(operandPiece)) {
    depth += Number(piece === '(') - Number(piece === ')');
    if (piece !== ',' || depth > 0) continue;
    operands.push(text.slice(start, index).trim());
    start = index + 1;
  }
  return [...operands, text.slice(start).trim()];
}

const escapes: Readonly<Partial<Record<string, number>>> = {
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
};

/** The bytes that the inside of a string stands for. */
export function unescape(text: string): Uint8Array {
  const binary = Buffer.from(text)
    .toString('latin1')
    .replace(
      /\\(?:(\d{1,3})|[xX]([\da-fA-F]+)|(.))/g,
      (_, octal?: string, hex?: string, other?: string) => {
        if (other !== undefined) return String.fromCharCode(escapes[other] ?? other.charCodeAt(0));
        return String.fromCharCode(255 & (hex ? parseInt(hex.slice(-2), 16) : parseInt(octal!, 8)));
      },
    );
  return Buffer.from(binary, 'latin1');
}

export function unquote(operand: string): string {
  if (!/^".*"$/s.test(operand)) reject(`expected a string, not '${operand}'`);
  return operand.slice(1, -1);
}
