/**
 * The front end holds source as "byte text": a string with one character per byte. A string
 * literal thus keeps its bytes whatever the file's encoding, as it does with gcc.
 */
import { Buffer } from 'node:buffer';

const beyondAscii = /[\u0080-\uffff]/;

export function toByteText(text: string): string {
  return beyondAscii.test(text) ? Buffer.from(text, 'utf8').toString('latin1') : text;
}

/** Reads the bytes as UTF-8, or failing that as Latin-1. */
export function fromByteText(bytes: string): string {
  if (!beyondAscii.test(bytes)) return bytes;
  const text = Buffer.from(bytes, 'latin1').toString('utf8');
  return toByteText(text) === bytes ? text : bytes;
}

/** A file's byte text, without a byte-order mark and with line feeds for line ends. */
export function decodeSource(content: Uint8Array): string {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const text = bytes.toString('latin1');
  const clean = /^(?:\xff\xfe|\xfe\xff)/.test(text)
    ? toByteText(new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-16be').decode(bytes))
    : text.replace(/^\xef\xbb\xbf/, '');
  return clean.includes('\r') ? clean.replace(/\r\n?/g, '\n') : clean;
}
