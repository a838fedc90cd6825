// The languages that build and test: Python, Tcl, the shell, make and Autoconf.
import {
  indentOf,
  indexFrom,
  indexPast,
  isBlank,
  lastCodeLine,
  matching,
  type Named,
  spanning,
  untilNext,
} from './named.js';

const hashComment = /^\s*#/;

/** Whether each line starts inside a triple-quoted string, where indentation means nothing. */
function insideStrings(lines: readonly string[]): boolean[] {
  let open: string | undefined;
  return lines.map((line) => {
    const inside = open !== undefined;
    for (const [quote] of line.matchAll(/"""|'''/g))
      open = open === quote ? undefined : (open ?? quote);
    return inside;
  });
}

/** Classes, functions, methods as `Class.method`, and assignments at the top level. */
export function findInPython(text: readonly string[]): Named[] {
  const quoted = insideStrings(text);
  const lines = text.map((line, index) => (quoted[index] ? `${' '.repeat(80)}"` : line));
  const found: Named[] = [];
  const header = /^(\s*)(?:async +)?(def|class) +(\w+)|^(\w+) *(?::[^=]+)?=(?!=)/;
  for (const { match, index } of matching(lines, header)) {
    const outer = found.findLast(({ lastLine }) => index < lastLine);
    if (outer && outer.kind !== 'class') continue;
    const depth = indentOf(lines[index]);
    const leaves = (line: string): boolean =>
      !isBlank(line) && !/^\s*[#)\]}]/.test(line) && indentOf(line) <= depth;
    const next = indexPast(lines, index + 1, leaves);
    const kind = match[2] === 'def' ? 'function' : match[2] ? 'class' : 'variable';
    const name = `${outer ? `${outer.name}.` : ''}${match[3] ?? match[4]}`;
    const last = lastCodeLine(lines, next, hashComment);
    found.push(...spanning(lines, { index, kind, name }, last, /^\s*[#@]/));
  }
  return found;
}

/** A body in braces, which ends with a brace as far indented as its header. */
function bracedFunctions(lines: readonly string[], header: RegExp): Named[] {
  return matching(lines, header).flatMap(({ match, index }) => {
    const depth = indentOf(lines[index]);
    const isWhole = /\{.*\S.*\}\s*$/.test(lines[index].replace(/^\s*proc +\S+ +\{[^}]*\}/, ''));
    const closes = (line: string): boolean =>
      (/^\s*\}/.test(line) || header.test(line)) && indentOf(line) <= depth;
    const end = isWhole ? index : indexFrom(lines, index + 1, closes);
    // A brace that is missing or out of line does not make the next function part of this one.
    const last =
      end > index && header.test(lines[end]) ? lastCodeLine(lines, end, hashComment) : end;
    const name = match.slice(1).find(Boolean);
    return spanning(lines, { index, kind: 'function', name }, last, hashComment);
  });
}

export function findInTcl(lines: readonly string[]): Named[] {
  return bracedFunctions(lines, /^\s*proc +([^\s{]+)/);
}

/** The arms of a `case` on a system's triplet, as in `config.gcc`, by their first pattern. */
function tripletCases(lines: readonly string[]): Named[] {
  const arm = /^\s*([\w*?[\].]+-[\w*?[\].-]+)(?: *\|[^()]*)?\)\s*(?:#.*)?$/;
  return matching(lines, arm).flatMap(({ match, index }) => {
    const depth = indentOf(lines[index]);
    const leaves = (line: string): boolean => /^\s*[^\s#;]/.test(line) && indentOf(line) <= depth;
    const last = lastCodeLine(lines, indexPast(lines, index + 1, leaves), hashComment);
    return spanning(lines, { index, kind: 'case', name: match[1] }, last);
  });
}

export function findInShell(lines: readonly string[]): Named[] {
  const header = /^\s*(?:function +([\w-]+)|([\w-]+) *\(\) *(?:\{|$))/;
  return [...bracedFunctions(lines, header), ...tripletCases(lines)];
}

const assignment = /^(?:(?:export|override) +)?([\w.@-]+)\s*[:+?!]{0,2}=/;
const rule = /^([^\s#:=][^\s:=]*)[^:=]*::?(?!=)/;

/** Variables with their continuation lines, and rules with their recipes. */
export function findInMakefile(lines: readonly string[]): Named[] {
  const found: Named[] = [];
  for (let index = 0; index < lines.length; index++) {
    // Automake's conditionals stand before the line that they govern.
    const bare = (at: number): string =>
      lines.at(at)?.replace(/^(?:@\w+_(?:TRUE|FALSE)@)+/, '') ?? '';
    const block = /^define +(\S+)/.exec(lines[index])?.[1];
    const variable = block ?? assignment.exec(bare(index))?.[1];
    const target = variable === undefined ? rule.exec(bare(index))?.[1] : undefined;
    let last = block ? indexFrom(lines, index, (line) => line.startsWith('endef')) : index;
    const goesOn = (): boolean =>
      lines[last].endsWith('\\') || (target !== undefined && bare(last + 1).startsWith('\t'));
    while (last < lines.length - 1 && goesOn()) last++;
    const name = variable ?? (target === '.PHONY' ? undefined : target);
    found.push(
      ...spanning(lines, { index, kind: target ? 'target' : 'variable', name }, last, /^#/),
    );
    index = last;
  }
  return found;
}

/** The index of the line that closes the call which starts on the first line. Brackets quote. */
function endOfMacroCall(lines: readonly string[]): number {
  let [quotes, parentheses] = [0, 0];
  return indexFrom(lines, 0, (line) => {
    for (const [character] of line.matchAll(/[[\]()]/g)) {
      if (character === '[' || character === ']') quotes += character === '[' ? 1 : -1;
      else if (quotes === 0) parentheses += character === '(' ? 1 : -1;
    }
    return parentheses <= 0;
  });
}

const mostNestedCalls = 50;

/** Macro definitions, and the `--enable` and `--with` options of a `configure.ac`. */
export function findInAutoconf(lines: readonly string[]): Named[] {
  const call = /^(?:A[CU]_DEFUN(?:_ONCE)?|m4_def(?:ine|un)|AC_ARG_(ENABLE|WITH))\(\[?([\w-]+)/;
  return matching(lines, call).flatMap(({ match: [, option, word], index }, position, calls) => {
    // Options stand inside macros, but a call with unpaired quotes must end somewhere.
    const limit = calls.at(position + mostNestedCalls)?.index;
    const name = option ? `--${option.toLowerCase()}-${word}` : word;
    const start = { index, kind: option ? 'option' : 'macro', name } as const;
    return spanning(
      lines,
      start,
      index + endOfMacroCall(lines.slice(index, limit)),
      /^(?:#|dnl\b)/,
    );
  });
}

/** The fields of a gnulib module: `Files:`, `Depends-on:`, `configure.ac:` and so on. */
export function findInModuleDescription(lines: readonly string[]): Named[] {
  const fields = matching(
    lines,
    /^([A-Z][a-z]+(?:-[a-z]+)?|Makefile\.am|configure\.ac(?:-early)?):$/,
  );
  return untilNext(
    lines,
    fields.map(({ match, index }) => ({ index, kind: 'field', name: match[1] })),
  );
}
