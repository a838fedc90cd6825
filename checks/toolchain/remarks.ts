// What compilers say about the loops that they did and did not vectorize.
import { posix } from 'node:path';
import type { Remark } from '../../codegen-core/compilation.js';

/** They ask for remarks, and change no code. */
export const remarkFlags = {
  gcc: ['-fopt-info-vec-optimized-missed'],
  clang: ['', '-missed', '-analysis'].map((kind) => `-Rpass${kind}=loop-vectorize`),
  gnit: ['-fopt-info-vec-optimized-missed'],
} as const;

type Family = keyof typeof remarkFlags;

/** One message as it was printed. Several of them may be about one loop. */
interface Message {
  readonly location: Remark['location'];
  readonly kind: string;
  readonly text: string;
}

// gcc indents the further lines of a message, and clang ends one with the flag that asked for it.
const place = String.raw`^(?<file>.+?):(?<line>\d+):(?<column>\d+): `;
const gccMessage = String.raw`(?<kind>optimized|missed): +(?<text>.*)(?:\r?\n .*)*`;
const clangMessage = String.raw`remark: (?<text>.*)(?:\r?\n(?!.*: remark: ).*){0,3}? \[-R(?<kind>[\w-]+)(?:=loop-vectorize)?\]`;

function explained(loop: Remark['location'], cause: Message | undefined): Remark {
  if (!cause) return { kind: 'missed', location: loop, message: '' };
  const { file, line } = cause.location;
  const text = cause.text.replace(/^(?:loop )?not vectorized[:,]? *|[.;]$/g, '');
  const where = file !== loop.file ? ` (${file}:${line})` : ` (line ${line})`;
  const isElsewhere = file !== loop.file || line !== loop.line;
  return { kind: 'missed', location: loop, message: isElsewhere ? text + where : text };
}

function vectorized({ location, text }: Message): Remark {
  return { kind: 'optimized', location, message: text };
}

/** gcc names the loop, and then the statement that is to blame. It also speaks of straight code. */
function fromGcc(messages: readonly Message[]): Remark[] {
  const isMiss = ({ text }: Message): boolean => text === "couldn't vectorize loop";
  return messages.flatMap((message, index) => {
    if (message.text.startsWith('loop vectorized')) return vectorized(message);
    const next = messages.at(index + 1);
    const cause = next?.kind === 'missed' && !isMiss(next) ? next : undefined;
    return isMiss(message) ? explained(message.location, cause) : [];
  });
}

/** clang gives its reasons first. To interleave a loop is only to unroll it. */
function fromClang(messages: readonly Message[]): Remark[] {
  const remarks: Remark[] = [];
  let cause: Message | undefined;
  for (const message of messages) {
    const { kind, text, location } = message;
    if (/\binterleaving is\b/.test(text) && !text.includes('vectoriz')) continue;
    if (kind === 'pass-analysis') {
      cause ??= message;
      continue;
    }
    const isVectorized = kind === 'pass' && text.startsWith('vectorized');
    remarks.push(isVectorized ? vectorized(message) : explained(location, cause ?? message));
    cause = undefined;
  }
  return remarks;
}

function fromGnit(messages: readonly Message[]): Remark[] {
  return messages.map((one) =>
    one.kind === 'missed' ? explained(one.location, one) : vectorized(one),
  );
}

const dialects = {
  gcc: { pattern: gccMessage, interpret: fromGcc },
  clang: { pattern: clangMessage, interpret: fromClang },
  gnit: { pattern: gccMessage, interpret: fromGnit },
};

/**
 * Takes the remarks out of what a compiler printed. Each copy of a loop has one at least, and the
 * message of a miss is its bare reason.
 */
export function separateRemarks(
  family: Family,
  printed: string,
): { remarks: Remark[]; rest: string } {
  const { pattern, interpret } = dialects[family];
  const expression = new RegExp(String.raw`${place}${pattern}(?:\r?\n)?`, 'gm');
  const messages = Array.from(printed.matchAll(expression), ({ groups = {} }): Message => {
    const { file, line, column, kind, text } = groups;
    const location = { file: posix.normalize(file), line: Number(line), column: Number(column) };
    return { location, kind, text: text.trim() };
  });
  return { remarks: interpret(messages), rest: printed.replace(expression, '') };
}
