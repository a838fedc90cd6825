function isUtf16(bytes: Uint8Array, first: number, second: number): boolean {
  return bytes[0] === first && bytes[1] === second;
}

/** Text as people save it: UTF-8 or UTF-16 by its byte-order mark, else UTF-8, else Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  if (isUtf16(bytes, 0xff, 0xfe)) return new TextDecoder('utf-16le').decode(bytes);
  if (isUtf16(bytes, 0xfe, 0xff)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return Buffer.from(bytes).toString('latin1');
  }
}

/** Lines without their LF or CRLF. A final line end starts no further line. */
export function splitLines(text: string): string[] {
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}
