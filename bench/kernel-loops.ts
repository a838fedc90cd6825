// Finds the loops that a test of the vectorizer is about, among those that set up and check data.
import { encloses, findLoops, type SourceLoop } from '../checks/assembly/loops/source-loops.js';
import { isOneOf, previousSibling } from '../checks/source/navigate.js';
import { scan } from '../checks/source/scan.js';
import type { Span, Token } from '../checks/source/token.js';
import type { Remark } from '../codegen-core/compilation.js';

export interface KernelLoop {
  /** The function whose text holds it. */
  readonly owner: string;
  /** Why no copy of it is vectorized, if none is. */
  readonly miss?: string;
}

interface Body extends Span {
  readonly name: string;
  /** All that stands before the body. */
  readonly head: string;
}

function bodyOf(text: string, opening: Token): Body {
  let first = opening;
  while (first.previous && !isOneOf(first.previous, ';', '}')) first = previousSibling(first)!;
  const name = opening.previous!.partner!.previous!.text;
  const { start } = opening;
  return { name, head: text.slice(first.start, start), start, end: opening.partner!.end };
}

/** A test's set-up and its reference are named so, or kept scalar by `optimize (0)` or `(1)`. */
function isKernel({ name, head }: Body): boolean {
  return !/^main$|_(?:golden|init|check)$/.test(name) && !/\boptimize\s*\(\s*"?-?O?[01]/.test(head);
}

function missOf({ remarks }: SourceLoop): string | undefined {
  if (remarks.some(({ kind }) => kind === 'optimized')) return undefined;
  return remarks.at(0)?.message ?? 'no remark';
}

/** The innermost loops of the kernels in preprocessed text. Without any, those of all functions. */
export function kernelLoops(text: string, remarks: readonly Remark[]): KernelLoop[] {
  const bodies = scan(text)
    .tokens.filter((token) => token.text === '{' && !token.parent && token.previous?.text === ')')
    .map((opening) => bodyOf(text, opening));
  const loops = findLoops(text, remarks).filter(
    ({ isCall, words }) => !isCall && words.slice(-5).join('') !== 'while(0);',
  );
  const innermost = loops.filter(
    (loop, at) => at + 1 === loops.length || !encloses(loop, loops[at + 1]),
  );
  const within = (owners: readonly Body[]): KernelLoop[] =>
    owners.flatMap((body) =>
      innermost
        .filter((loop) => encloses(body, loop))
        .map((loop) => ({ owner: body.name, miss: missOf(loop) })),
    );
  const kernels = within(bodies.filter(isKernel));
  return kernels.length > 0 ? kernels : within(bodies);
}
