import { isName } from '../../../source/keywords.js';
import { isOneOf } from '../../../source/navigate.js';
import type { Token } from '../../../source/token.js';
import { parametersOf } from '../../classes.js';
import { declarationsOf } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { templateHeadsOf } from '../../templates.js';
import { libraryCxx, libraryStyle } from '../scopes.js';

const isReserved = (name: string): boolean => /^_[_A-Z]/.test(name);

/** The last name before any default value, if a type comes before it. */
function parameterName(tokens: readonly Token[]): Token | undefined {
  const end = tokens.findIndex(({ text }) => text === '=');
  const last = tokens[(end < 0 ? tokens.length : end) - 1] as Token | undefined;
  const followsType =
    isName(last?.previous) || isOneOf(last?.previous, '*', '&', '&&', '>', 'int', 'bool', 'char');
  return isName(last) && followsType ? last : undefined;
}

export const libraryName: FileRule = {
  id: 'c++/library-name',
  severity: 'warning',
  summary: "In libstdc++'s headers, give parameters reserved names: `__count`, `_Tp`.",
  why: 'A program may define any other name as a macro before it includes the header.',
  source: libraryStyle,
  ...libraryCxx,
  examples: [
    {
      path: 'libstdc++-v3/include/bits/example.h',
      wrong: 'template<typename T>\n  void\n  fill(T& value)\n  { }\n',
      right: 'template<typename _Tp>\n  void\n  fill(_Tp& __value)\n  { }\n',
    },
  ],
  check(file) {
    if (!/^libstdc\+\+-v3\/include\/(?!ext\/pb_ds\/)/.test(file.path)) return [];
    const ofTemplates = file
      .view(templateHeadsOf)
      .flatMap(({ parameters }) => parameters.flatMap(({ name }) => name ?? []));
    const ofFunctions = declarationsOf(file, 'function')
      .flatMap(({ declarator }) => (declarator ? parametersOf(file, declarator) : []))
      .flatMap((tokens) => parameterName(tokens) ?? []);
    return [...ofTemplates, ...ofFunctions]
      .filter(({ text }) => !isReserved(text))
      .map(({ start, text }) => ({ at: start, message: `'${text}' is not a reserved name` }));
  },
};
