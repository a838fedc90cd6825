// C0 and C1 controls except tab and line feed, and the marks that reorder bidirectional text.
// eslint-disable-next-line no-control-regex
const controlCharacters = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** Text from a patch, with everything that would command a terminal spelled out instead. */
export function printable(text: string): string {
  return text.replace(controlCharacters, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length <= 2 ? `\\x${code.padStart(2, '0')}` : `\\u${code}`;
  });
}

/** As `printable`, for text that must not start a line of its own. */
export function printableLine(text: string): string {
  return printable(text).replaceAll('\n', '\\n');
}

/** A CI runner obeys a line of its log that starts with `::` or has `##[` in it. */
export function inertLine(line: string): string {
  return line.replace(/^(\s*):(?=:)/, '$1\\x3a').replaceAll('##[', '##\\x5b');
}

/** One line for the user, beside the command's output. */
export function tell(line: string): void {
  process.stderr.write(`gnit: ${inertLine(printableLine(line))}\n`);
}
