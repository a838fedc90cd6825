const lineNumber = /(?<=\bline |\blines |\.[A-Za-z][\w+]{0,3}:)\d+(?:[:-]\d+)?/g;
const testsuiteFolder = /(?<![^\s"'=(])\.{0,2}\/(?:[^\s/]+\/+)*?testsuite\//g;
/** GDB's rule: a remark in parentheses at the end, such as `(timeout)`, is no part of the name. */
const trailingRemark = / \([^()]*\)$/;

/** The name without what changes while the test stays the same: lines, and the source folder. */
export function stableName(name: string, tool: string): string {
  const bare = tool === 'gdb' ? name.replace(trailingRemark, '') : name;
  return bare.replace(testsuiteFolder, '').replace(lineNumber, '#').replace(/\s+/g, ' ');
}

/** The first line number in a name, or 0. */
export function lineOf(name: string): number {
  return parseInt(name.match(lineNumber)?.[0] ?? '0');
}

const optionsAfterFile = /^(\S+(?: \w+,)?)((?: +(?:--param \S+|-\S+))+)(.*)$/s;

/** Splits `a.c   -O2 -g  execution test` into `a.c execution test` and `-O2 -g`. */
export function splitVariant(name: string): { readonly test: string; readonly options: string } {
  const match = optionsAfterFile.exec(name);
  if (!match) return { test: name, options: '' };
  const [, file, options, rest] = match;
  const test = `${file.replace(/,$/, '')} ${rest.trim()}`.trim();
  return { test, options: options.trim().replace(/ +/g, ' ') };
}
