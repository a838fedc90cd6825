import { scan } from '../../checks/source/scan.js';

/**
 * One way to break a rule. The patterns are the plain ones that a reader would think of, and use
 * none of the rules' own reasoning.
 */
export interface Plant {
  readonly rule: string;
  /** `code` has comments and literals overwritten, and `comments` everything else. */
  readonly within: 'code' | 'comments';
  readonly right: RegExp;
  readonly wrong: (match: RegExpExecArray) => string;
}

export function masked(text: string): Record<Plant['within'], string> {
  const { tokens, comments, directives } = scan(text);
  const [code, prose] = [text.split(''), text.replace(/[^\n]/g, '@').split('')];
  const literals = tokens.filter(({ kind }) => kind === 'string' || kind === 'character');
  // In the head of a `#define`, a space changes the meaning. Other directives hold no expressions.
  const heads = directives.map(({ name, start, end, tokens: [, opening] }) => ({
    start,
    end: name === 'define' && opening ? opening.end : end,
  }));
  for (const { start, end } of [...literals, ...comments, ...heads]) code.fill('@', start, end);
  for (const { start, end } of comments) for (let at = start; at < end; at++) prose[at] = text[at];
  return { code: code.join(''), comments: prose.join('') };
}

function inCode(rule: string, right: RegExp, wrong: string | Plant['wrong']): Plant {
  return { rule, within: 'code', right, wrong: typeof wrong === 'string' ? () => wrong : wrong };
}

const cast =
  /(?<=(?:[-+*/=(,?:] ?|return )\((?:(?:const |unsigned |struct |enum )*\w+ \*+|(?:unsigned )?(?:int|long|char|HOST_WIDE_INT)|unsigned|\w+_t|tree)\)) (?=[\w(&*])/g;
const binary = /(?<=[\w)\]]) ([-+*/%&|^<>]|[-+|&=!<>]?=|&&|\|\||<<|>>) (?=[\w(])/g;
const pointer = /(?<=\b(?!return|else|sizeof|delete|case)[A-Za-z_]\w*) (\*+)(?=[a-z_]|\))(\))?/g;

export const plants: readonly Plant[] = [
  inCode('style/assert-false', /gcc_unreachable \(\)/g, 'gcc_assert (0)'),
  inCode(
    'style/brace-placement',
    /(?<=^\s+(?:(?:if|for|while|switch) \(.*\)|else|do))\n\s+\{$/gm,
    ' {',
  ),
  inCode('style/brace-placement', /(?<=^\w+ \(.*\))\n\{$/gm, ' {'),
  inCode('style/bracket-space', /[([](?=\w)/g, ([bracket]) => `${bracket} `),
  inCode('style/bracket-space', /(?<=\w)[)[\]]/g, ([bracket]) => ` ${bracket}`),
  inCode('style/call-space', /(?<=\w) \(/g, '('),
  inCode('style/cast-space', cast, ''),
  inCode('style/comma-space', /, (?=[\w(&*])/g, ','),
  inCode('style/function-name-column', /(?<=^\w[\w ]*)\n(?=\w+ \(.*\)\n\{$)/gm, ' '),
  inCode('style/operator-space', binary, ([, operator]) => operator),
  inCode('style/pointer-space', pointer, ([, stars, closing]) => `${stars}${closing ?? ' '}`),
  inCode('style/space-before-tab', /^\t(?=[\t ]*\w)/gm, ' \t'),
  inCode('style/tabs', /^\t(?=[\t ]*\w)/gm, ' '.repeat(8)),
  inCode(
    'style/trailing-operator',
    /(?<=[\w)])(\n[\t ]+)(&&|\|\||[-+|?=]|[=!]=) /g,
    ([, indentation, operator]) => ` ${operator}${indentation}`,
  ),
  inCode('style/trailing-whitespace', /(?<=[;,{})])$/gm, ' '),
  inCode(
    'style/unary-operator-space',
    /(?<=\(|[,=&|] |\breturn )[!~*-](?=[\w(])/g,
    ([sign]) => `${sign} `,
  ),
  {
    rule: 'style/comment-end',
    within: 'comments',
    right: /(?<=\w\.) {2}(?=\*\/)/g,
    wrong: () => ' ',
  },
  {
    rule: 'style/sentence-spacing',
    within: 'comments',
    right: /(?<=\w\.) {2}(?=[A-Z])/g,
    wrong: () => ' ',
  },
  inCode('c++/access-label', /^(?=(?:public|protected|private):$)/gm, '  '),
  inCode(
    'c++/colon-placement',
    /(?<=\))(\n *): (?=\w+ \()/g,
    ([, indentation]) => ` :${indentation}`,
  ),
  inCode('c++/extern-c-layout', /(?<=^extern @@@) \{$/gm, '\n{'),
  inCode('c++/lambda-space', /(?<=[=(,] ?\[[\w&=, ]*\]) \(/g, '('),
  inCode('c++/namespace-layout', /(?<=^namespace(?: \w+)?) \{$/gm, '\n{'),
  inCode('c++/operator-name', /(?<=\boperator)(?=[-+*/=!<>[(&|])/g, ' '),
  inCode(
    'c++/template-typename',
    /(?<=template ?<(?:typename \w+, )?)typename(?= \w+[,>])/g,
    'class',
  ),
  inCode('c++/library-space', /(?<=\b(?:_M_|_S_|std::)\w+)\((?=_)/g, ' ('),
  inCode(
    'c++/library-space',
    /(?<=[(,] ?(?:const )?\w+)([*&]) (?=__\w+[,)])/g,
    ([, sign]) => ` ${sign}`,
  ),
];
