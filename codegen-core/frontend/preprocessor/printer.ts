import type { Session } from '../session.js';
import { fromByteText, toByteText } from '../source/encoding.js';
import { lexSingle } from './lexer.js';
import { type NameTable, quote, type Token } from './token.js';

/** Up to this many empty lines are printed as such. A longer gap gets a line marker. */
const longestGap = 8;

/** These are part of no longer token. */
const separators = new Set('()[]{},;');

/** Whether two tokens would be read as something else without a space between them. */
function wouldMerge(session: Session, left: Token, right: Token): boolean {
  if (separators.has(left.text) || separators.has(right.text)) return false;
  if (left.kind === '.' && right.kind === '.') return true;
  if (left.kind === '/' && /^[/*]/.test(right.text)) return true;
  if (left.name && (right.kind === 'string' || right.kind === 'character')) {
    return /^(?:[LuU]|u8)$/.test(left.text) || !/^["']/.test(right.text);
  }
  return lexSingle(session, left.text + right.text[0], 0) !== undefined;
}

/** The output of `-E`: each token on its line of the source, with markers unless under `-P`. */
export function printTokens(
  session: Session,
  tokens: readonly Token[],
  withMarkers: boolean,
): string {
  const { sources } = session;
  const lines: string[] = [];
  let place = { file: '', line: 0 };
  let previous: Token | undefined;
  for (const token of tokens.slice(0, -1)) {
    const { file, line } = sources.lineOf(token.at);
    const standsAlone = token.kind === 'pragma' || previous?.kind === 'pragma';
    if (previous && !standsAlone && file === place.file && line <= place.line) {
      const needsSpace = token.hasSpaceBefore || wouldMerge(session, previous, token);
      lines[lines.length - 1] += needsSpace ? ` ${token.text}` : token.text;
    } else {
      const gap = file === place.file ? line - place.line - 1 : -1;
      if (withMarkers && gap >= 0 && gap <= longestGap) {
        lines.push(...Array<string>(gap).fill(''));
      } else if (withMarkers) {
        lines.push(`# ${line} ${quote(toByteText(file))}${sources.isSystem(token.at) ? ' 3' : ''}`);
      }
      const indent = ' '.repeat(sources.locate(token.at).column - 1);
      lines.push(token.kind === 'pragma' ? `#pragma ${token.text}` : indent + token.text);
      place = { file, line };
    }
    previous = token;
  }
  return fromByteText(lines.map((line) => `${line}\n`).join(''));
}

/** The output of `-E -dM`. */
export function printMacros(names: NameTable): string {
  const lines = [...names.all()].map(({ text, macro }) =>
    macro && !macro.compute ? `#define ${text}${macro.definition}\n` : '',
  );
  return fromByteText(lines.join(''));
}
