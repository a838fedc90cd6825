/** A list that is written as words with white space between them. */
export function wordList(words: string): readonly string[] {
  return words.trim().split(/\s+/);
}

export function wordSet(words: string): ReadonlySet<string> {
  return new Set(wordList(words));
}

/** The identifiers and numbers that the texts hold. */
export function wordsIn(texts: readonly string[]): Set<string> {
  return new Set(texts.join('\n').match(/\w+/g));
}
