/** A `{ dg-name arguments }` that DejaGnu obeys. Lines and columns count from 1. */
export interface Directive {
  readonly name: string;
  /** Tcl words, as written. */
  readonly argumentText: string;
  readonly line: number;
  /** Of the opening brace. */
  readonly column: number;
}

/**
 * DejaGnu's reading of one line: it knows nothing of comments, wants blanks inside both braces,
 * and takes one directive, from the first opening to the last closing brace.
 */
export function directiveOnLine(text: string, line: number): Directive | undefined {
  const opening = /\{[ \t]+(dg-[-a-z]+)[ \t]/.exec(text);
  if (!opening) return undefined;
  const start = opening.index + opening[0].length;
  const end = Math.max(text.lastIndexOf(' }'), text.lastIndexOf('\t}'));
  if (end < start) return undefined;
  const argumentText = text.slice(start, end).trimStart();
  return { name: opening[1], argumentText, line, column: opening.index + 1 };
}

export function findDirectives(source: string): Directive[] {
  if (!source.includes('dg-')) return [];
  return source.split(/\r\n?|\n/).flatMap((text, index) => directiveOnLine(text, index + 1) ?? []);
}
