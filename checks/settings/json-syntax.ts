// JSON.parse, with faults told by their line and in words that help.
import { errorMessage, InputError } from '../errors.js';

/** What other formats allow, by the text before the fault and from it on. */
function commonSlip(before: string, after: string): string | undefined {
  if ((before + after).trim() === '') return 'the file is empty';
  if (/^(?:\/[/*]|#)/.test(after)) return 'the format has no comments';
  if (after.startsWith('```')) return 'remove the Markdown fence';
  if (/^['‘“]/.test(after)) return 'strings stand in straight double quotes';
  const isLastComma = before.trimEnd().endsWith(',') && /^[\]}]/.test(after);
  return isLastComma ? 'no comma may follow the last item' : undefined;
}

/** A prefix that is sound so far fails only at its end, if at all. */
function hasBadToken(prefix: string): boolean {
  try {
    JSON.parse(prefix);
    return false;
  } catch (error) {
    return errorMessage(error).startsWith('Unexpected token');
  }
}

/** V8 gives no position for an unexpected token, so the shortest prefix that has it tells. */
function offsetOfFault(text: string, message: string): number {
  const stated = / JSON at position (\d+)/.exec(message)?.[1];
  if (stated !== undefined) return Number(stated);
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (hasBadToken(text.slice(0, middle + 1))) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function parseSyntax(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = errorMessage(error);
    const offset = offsetOfFault(text, message);
    const before = text.slice(0, offset);
    const cause =
      commonSlip(before, text.slice(offset)) ??
      message.replace(/(?:, ["'.]| (?:in|after) JSON).*/s, '');
    throw new InputError(`${file}:${before.split('\n').length}: not valid JSON: ${cause}`);
  }
}
