import { remember } from '../remember.js';
import type { Token } from './token.js';

/** Hashing the text of every token would take longer than scanning it. */
function bucketOf(text: string): number {
  return (text.length % 32) * 128 + (text.charCodeAt(0) % 128);
}

/** Finds tokens by their spelling. */
export class TokenIndex {
  private readonly buckets = new Array<Token[] | undefined>(32 * 128);
  private readonly answers = new Map<string, readonly Token[]>();

  constructor(tokens: readonly Token[]) {
    for (const token of tokens) (this.buckets[bucketOf(token.text)] ??= []).push(token);
  }

  /** In the order of the text. */
  spelled(text: string): readonly Token[] {
    const bucket = this.buckets[bucketOf(text)] ?? [];
    return remember(this.answers, text, () => bucket.filter((token) => token.text === text));
  }
}
