import { counted } from '../report/words.js';

/** A copy of plain data with each string in it changed. */
export function mapStrings<Data>(data: Data, change: (text: string) => string): Data {
  const replacer = (_key: string, value: unknown): unknown =>
    typeof value === 'string' ? change(value) : value;
  return JSON.parse(JSON.stringify(data, replacer)) as Data;
}

const longestText = 1000;

/** Keeps one monstrous subject or line from taking the room of a whole report. */
export function clipped(text: string): string {
  if (text.length <= longestText) return text;
  const start = text.slice(0, longestText).replace(/[\ud800-\udbff]$/, '');
  return `${start}... (${counted(text.length - start.length, 'more character')})`;
}
