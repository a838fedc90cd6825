import { gccConventions } from '../../../rule.js';
import { isOneOf, wordBeforeGroup } from '../../../source/navigate.js';
import type { Token } from '../../../source/token.js';
import { addedTokens } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerCode } from '../scopes.js';

function isComparedWithCode({ previous, next }: Token): boolean {
  if (isOneOf(next, '==', '!=')) return next?.next?.text === 'TREE_CODE';
  return isOneOf(previous, '==', '!=') && wordBeforeGroup(previous?.previous)?.text === 'TREE_CODE';
}

export const errorMark: FileRule = {
  id: 'style/error-mark',
  severity: 'warning',
  summary: 'Compare a tree with `error_mark_node`, not its code with `ERROR_MARK`.',
  why: 'There is only one such node, so comparing pointers is enough, and saves a load.',
  source: gccConventions('Error Node Testing'),
  ...compilerCode,
  examples: [
    {
      wrong: 'bool bad = TREE_CODE (type) == ERROR_MARK;\n',
      right: 'bool bad = type == error_mark_node;\n',
    },
  ],
  check: (file) =>
    addedTokens(file, 'ERROR_MARK')
      .filter(isComparedWithCode)
      .map(({ start }) => ({
        at: start,
        message: "compare the tree with 'error_mark_node' instead",
      })),
};
