import { isUtf8 } from 'node:buffer';
import { InputError } from '../errors.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** One line with all that it takes to write the same bytes again. */
export interface TextLine {
  readonly text: string;
  readonly end: '\n' | '\r\n' | '';
  /** Not UTF-8, and so read as Latin-1. */
  readonly latin1?: boolean;
}

/** A text that `encodeFile` turns back into the bytes that it came from. */
export interface TextFile {
  readonly encoding: Encoding;
  readonly byteOrderMark: boolean;
  readonly lines: readonly TextLine[];
}

export const byteOrderMark = '\ufeff';

/** What Windows keeps at 0x80 to 0x9f, where Latin-1 has controls that no text uses. */
const windowsCharacters = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function detectEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows as ASCII with a zero beside each character.
  const start = asBuffer(bytes).toString('latin1', 0, 16);
  if (/^(?:[\t\n\r -~]\0){8}$/.test(start)) return 'utf-16le';
  return /^(?:\0[\t\n\r -~]){8}$/.test(start) ? 'utf-16be' : 'utf-8';
}

function decodeLatin1(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (control) => windowsCharacters[control.charCodeAt(0) - 0x80]);
}

/** Undefined where the text has a character that Latin-1 lacks. */
function encodeLatin1(text: string): Buffer | undefined {
  const narrow = text.replace(/[\u0100-\uffff]/g, (character) => {
    const index = windowsCharacters.indexOf(character);
    return index < 0 ? character : String.fromCharCode(0x80 + index);
  });
  return /[\u0100-\uffff]/.test(narrow) ? undefined : Buffer.from(narrow, 'latin1');
}

/** Lines with their ends. */
export function toTextLines(text: string): TextLine[] {
  const pieces = text.split('\n');
  const last = pieces.pop() ?? '';
  const lines = pieces.map((piece): TextLine =>
    piece.endsWith('\r') ? { text: piece.slice(0, -1), end: '\r\n' } : { text: piece, end: '\n' },
  );
  if (last !== '') lines.push({ text: last, end: '' });
  return lines;
}

/** Each line is UTF-8 or else Latin-1 by itself: one patch holds files of both kinds. */
export function decodeLines(bytes: Uint8Array): TextLine[] {
  if (isUtf8(bytes)) return toTextLines(asBuffer(bytes).toString('utf8'));
  return toTextLines(asBuffer(bytes).toString('latin1')).map((line) => {
    if (!/[\x80-\xff]/.test(line.text)) return line;
    const raw = Buffer.from(line.text, 'latin1');
    if (isUtf8(raw)) return { text: raw.toString('utf8'), end: line.end };
    return { text: decodeLatin1(raw), end: line.end, latin1: true };
  });
}

export function joinLines(lines: readonly TextLine[]): string {
  return lines.map(({ text, end }) => text + end).join('');
}

export function encodeLines(lines: readonly TextLine[]): Buffer {
  if (!lines.some((line) => line.latin1)) return Buffer.from(joinLines(lines));
  return Buffer.concat(
    lines.map(
      ({ text, end, latin1 }) =>
        (latin1 ? encodeLatin1(text + end) : undefined) ?? Buffer.from(text + end),
    ),
  );
}

export function decodeFile(bytes: Uint8Array): TextFile {
  const encoding = detectEncoding(bytes);
  if (encoding === 'utf-8') {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return { encoding, byteOrderMark: marked, lines: decodeLines(bytes.subarray(marked ? 3 : 0)) };
  }
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const marked = text.startsWith(byteOrderMark);
  return { encoding, byteOrderMark: marked, lines: toTextLines(text.slice(marked ? 1 : 0)) };
}

export function encodeFile(file: TextFile): Buffer {
  const mark = file.byteOrderMark ? byteOrderMark : '';
  if (file.encoding === 'utf-8') return Buffer.concat([Buffer.from(mark), encodeLines(file.lines)]);
  const bytes = Buffer.from(mark + joinLines(file.lines), 'utf16le');
  return file.encoding === 'utf-16le' ? bytes : bytes.swap16();
}

/** Text as people save it: UTF-16, or UTF-8 with or without a byte-order mark, or Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const plain = detectEncoding(bytes) === 'utf-8' && isUtf8(bytes);
  return plain ? new TextDecoder().decode(bytes) : joinLines(decodeFile(bytes).lines);
}

/** Lines without their LF or CRLF. A final line end starts no further line. */
export function splitLines(text: string): string[] {
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** Past the end, a line is empty. */
export function textAt(lines: readonly TextLine[], index: number): string {
  return lines.at(index)?.text ?? '';
}

/** For a file that will be written again: it refuses one whose bytes would not come back. */
export function decodeForEditing(bytes: Uint8Array): TextFile {
  const file = decodeFile(bytes);
  if (!encodeFile(file).equals(bytes)) throw new InputError('the file is not valid UTF-16');
  return file;
}
