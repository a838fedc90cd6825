import { type Angles, matchAngles } from './angles.js';
import { type Declaration, flattened, readDeclarations } from './declarations.js';
import { statementBlocks } from './statements.js';
import type { Token } from './token.js';

/** What can be known of tokens beyond their brackets, without expanding macros or knowing types. */
export interface Structure {
  readonly angles: Angles;
  /** Members too, in the order of the text. */
  readonly declarations: readonly Declaration[];
  /** The first token of each. */
  readonly beginnings: ReadonlySet<Token>;
  /** By their `{`. */
  readonly bodies: ReadonlyMap<Token | undefined, Declaration>;
  /** The `(` of each declared function. */
  readonly parameterLists: ReadonlySet<Token | undefined>;
  /** Each `{` that holds statements. */
  readonly blocks: ReadonlySet<Token>;
}

/** `mayBegin` tells the tokens that can start an outermost declaration. */
export function readStructure(
  tokens: readonly Token[],
  mayBegin?: (token: Token) => boolean,
): Structure {
  const angles = matchAngles(tokens);
  const declarations = flattened(readDeclarations(tokens, angles, mayBegin));
  const bodies = new Map(declarations.flatMap((each) => (each.body ? [[each.body, each]] : [])));
  return {
    angles,
    declarations,
    beginnings: new Set(declarations.map(({ head }) => head[0])),
    bodies,
    parameterLists: new Set(declarations.flatMap((each) => each.declarator?.parameters ?? [])),
    blocks: statementBlocks(tokens, (brace) => bodies.get(brace)?.kind === 'function'),
  };
}
