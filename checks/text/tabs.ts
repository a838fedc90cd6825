export const tabWidth = 8;

/** The line as it looks. `mark` stands where each tab began. */
export function expandTabs(line: string, mark: string = ' '): string {
  return line
    .split('\t')
    .reduce((left, right) => left + mark.padEnd(tabWidth - (left.length % tabWidth)) + right)
    .trimEnd();
}
