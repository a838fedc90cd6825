import type { Rule } from '../../rule.js';
import { accessLabel } from './access-label.js';
import { cStyleCast } from './c-style-cast.js';
import { classIndentation } from './class-indentation.js';
import { classKey } from './class-key.js';
import { colonPlacement } from './colon-placement.js';
import { conversionOperator } from './conversion-operator.js';
import { exceptions } from './exceptions.js';
import { explicitConstructor } from './explicit-constructor.js';
import { externCBlock } from './extern-c-block.js';
import { externCLayout } from './extern-c-layout.js';
import { inlineMember } from './inline-member.js';
import { iostream } from './iostream.js';
import { lambdaBrace } from './lambda-brace.js';
import { lambdaSpace } from './lambda-space.js';
import { libraryName } from './library-name.js';
import { librarySpace } from './library-space.js';
import { longName } from './long-name.js';
import { memberInitializer } from './member-initializer.js';
import { memberName } from './member-name.js';
import { namespaceLayout } from './namespace-layout.js';
import { operatorName } from './operator-name.js';
import { publicData } from './public-data.js';
import { rtti } from './rtti.js';
import { specialMembers } from './special-members.js';
import { templateIndentation } from './template-indentation.js';
import { templateParameterName } from './template-parameter-name.js';
import { templateTypename } from './template-typename.js';
import { usingInHeader } from './using-in-header.js';
import { virtualDefaultArgument } from './virtual-default-argument.js';
import { virtualDestructor } from './virtual-destructor.js';
import { virtualOverload } from './virtual-overload.js';

export const cxxRules: readonly Rule[] = [
  accessLabel,
  cStyleCast,
  classIndentation,
  classKey,
  colonPlacement,
  conversionOperator,
  exceptions,
  explicitConstructor,
  externCBlock,
  externCLayout,
  inlineMember,
  iostream,
  lambdaBrace,
  lambdaSpace,
  libraryName,
  librarySpace,
  longName,
  memberInitializer,
  memberName,
  namespaceLayout,
  operatorName,
  publicData,
  rtti,
  specialMembers,
  templateIndentation,
  templateParameterName,
  templateTypename,
  usingInHeader,
  virtualDefaultArgument,
  virtualDestructor,
  virtualOverload,
];
