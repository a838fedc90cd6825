// GCC's own languages: machine descriptions, `match.pd` and option files.
import {
  indexFrom,
  isBlank,
  matching,
  type Named,
  type NamedKind,
  spanning,
  type Start,
  untilNext,
} from './named.js';

const lispComment = /^\s*;|^\/\*.*\*\/$/;

/** A C block may have a parenthesis in column 0 too, but not these words after it. */
const machineForm = /^\((define_\w+|include|automata_option|\w+_set)\b(.*)/;

const formKinds: readonly (readonly [RegExp, NamedKind])[] = [
  [/_iterator$/, 'iterator'],
  [/_attr$/, 'attribute'],
  [/_constraint$/, 'constraint'],
  [/_predicate$/, 'predicate'],
  [/^define_(?:insn|insn_and_\w+|expand)$/, 'pattern'],
];

const constantLists = /^define_(?:c_enum|enum|constants)$/;

function machineStart(form: string, rest: string, index: number): Start {
  const kind = formKinds.find(([pattern]) => pattern.test(form))?.[1] ?? 'item';
  if (!form.startsWith('define_') || constantLists.test(form))
    return { index, kind, name: undefined };
  const [, quoted, bare] = /^\s*(?:\d+\s+)?(?:"([^"]*)"|(\w+))/.exec(rest) ?? [];
  return { index, kind, name: quoted ?? bare };
}

/** `UNSPEC_X` in a `define_c_enum`, or `(X 1)` in a `define_constants`. */
function listedConstants(lines: readonly string[], start: number): Named[] {
  const end = indexFrom(lines, start + 1, (line) => machineForm.test(line));
  return matching(lines.slice(start + 1, end + 1), /^[\s[]+\(?([A-Za-z_]\w*)/).flatMap(
    ({ match, index }) => {
      const at = start + 1 + index;
      return spanning(lines, { index: at, kind: 'item', name: match[1] }, at);
    },
  );
}

export function findInMachineDescription(lines: readonly string[]): Named[] {
  const forms = matching(lines, machineForm);
  const starts = forms.map(({ match: [, form, rest], index }) =>
    machineStart(form, `${rest} ${lines.at(index + 1) ?? ''}`, index),
  );
  const lists = forms.filter(({ match }) => constantLists.test(match[1]));
  return [
    ...untilNext(lines, starts, lispComment),
    ...lists.flatMap(({ index }) => listedConstants(lines, index)),
  ];
}

/** The formula in a comment such as `Fold X & X -> X.`, which is all the name that a rule has. */
function formulaIn(comment: string): string | undefined {
  const sentence = comment
    .replace(/\s+/g, ' ')
    .split(/\.(?: |$)|[,;] (?:if|when|for) /)[0]
    .trim();
  const formula = sentence.replace(
    /^(?:Fold|Simplify|Transform|Optimize|Convert|Canonicalize) /,
    '',
  );
  return / (?:-+>|=+>|is|into|to) /.test(formula) && formula.length <= 70 ? formula : undefined;
}

/** A top-level form of `match.pd`, with the comment before it. */
const patternForm = /^(?:\/\*((?:(?!\*\/|\/\*)[^])*)\*\/\s*(?:^#.*\n)*)?^\((\w+)\s*\(?(\w*)/gm;

export function findInPatterns(lines: readonly string[]): Named[] {
  const text = lines.join('\n');
  const starts: Start[] = [];
  let [index, offset] = [0, 0];
  for (const { 1: comment = '', 2: form, 3: word, index: at } of text.matchAll(patternForm)) {
    while (offset < at) offset += lines[index++].length + 1;
    const named = form === 'match' || form === 'define_operator_list';
    const kind = form === 'match' ? 'predicate' : named ? 'item' : 'pattern';
    starts.push({ index, kind, name: named ? word : formulaIn(comment) });
  }
  return untilNext(lines, starts, /^#/);
}

function optionRecord(index: number, first: string, second: string): Start {
  if (/^(?:Target)?Variable$|^TargetSave$/.test(first)) {
    return { index, kind: 'variable', name: /(\w+)(?:\[.*\])?\s*(?:=.*)?$/.exec(second)?.[1] };
  }
  if (/^Enum(?:Value)?$/.test(first)) {
    return { index, kind: 'enum', name: /\b(?:Name|Enum)\((\w+)\)/.exec(second)?.[1] };
  }
  const mask = /^Mask\((\w+)\)/.exec(first)?.[1];
  if (mask !== undefined) return { index, kind: 'item', name: mask };
  const isOption = !/^(?:Language|\w+Include)$|\s/.test(first);
  return {
    index,
    kind: 'option',
    name: isOption ? first.replace(/^-param=(.*?)=?$/, '$1') : undefined,
  };
}

/** Blank lines separate the records of an option file. */
export function findInOptions(lines: readonly string[]): Named[] {
  const isGap = (line = ''): boolean => isBlank(line) || line.startsWith(';');
  const starts = lines.flatMap((line, index) =>
    !isGap(line) && isGap(lines[index - 1])
      ? optionRecord(index, line.trim(), lines.at(index + 1) ?? '')
      : [],
  );
  return untilNext(lines, starts, /^;/);
}
