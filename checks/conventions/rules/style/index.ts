import type { Rule } from '../../rule.js';
import { abort } from './abort.js';
import { assertFalse } from './assert-false.js';
import { bracePlacement } from './brace-placement.js';
import { bracketSpace } from './bracket-space.js';
import { callSpace } from './call-space.js';
import { castSpace } from './cast-space.js';
import { commaSpace } from './comma-space.js';
import { commentEnd } from './comment-end.js';
import { conditionalParentheses } from './conditional-parentheses.js';
import { ctype } from './ctype.js';
import { errorMark } from './error-mark.js';
import { externPrototype } from './extern-prototype.js';
import { finalNewline } from './final-newline.js';
import { functionComment } from './function-comment.js';
import { functionNameColumn } from './function-name-column.js';
import { indentation } from './indentation.js';
import { lineComment } from './line-comment.js';
import { lineLength } from './line-length.js';
import { makefileTouch } from './makefile-touch.js';
import { names } from './names.js';
import { obsoleteFunction } from './obsolete-function.js';
import { oldStyleDefinition } from './old-style-definition.js';
import { operatorSpace } from './operator-space.js';
import { pointerSpace } from './pointer-space.js';
import { sentenceSpacing } from './sentence-spacing.js';
import { singleStatementBraces } from './single-statement-braces.js';
import { spaceBeforeTab } from './space-before-tab.js';
import { systemConditional } from './system-conditional.js';
import { tabs } from './tabs.js';
import { trailingOperator } from './trailing-operator.js';
import { trailingWhitespace } from './trailing-whitespace.js';
import { unaryOperatorSpace } from './unary-operator-space.js';

export const styleRules: readonly Rule[] = [
  abort,
  assertFalse,
  bracePlacement,
  bracketSpace,
  callSpace,
  castSpace,
  commaSpace,
  commentEnd,
  conditionalParentheses,
  ctype,
  errorMark,
  externPrototype,
  finalNewline,
  functionComment,
  functionNameColumn,
  indentation,
  lineComment,
  lineLength,
  makefileTouch,
  names,
  obsoleteFunction,
  oldStyleDefinition,
  operatorSpace,
  pointerSpace,
  sentenceSpacing,
  singleStatementBraces,
  spaceBeforeTab,
  systemConditional,
  tabs,
  trailingOperator,
  trailingWhitespace,
  unaryOperatorSpace,
];
