import { textAt, type TextLine } from '../../text/decode.js';
import type { FileChange } from '../patch.js';
import { gitHeaderPath, type Label, parseLabel, plainPath, unquotePath } from './paths.js';

export interface FileHeader {
  readonly change: FileChange;
  /** The index of the line after the header. */
  readonly end: number;
  /** The header promises a change of content, so a hunk must follow. */
  readonly needsHunks: boolean;
}

const gitField =
  /^(old mode|new mode|deleted file mode|new file mode|(?:rename|copy) (?:from|to)|(?:dis)?similarity index|index) (.*)$/;

const emptyBlobIds = [
  'e69de29bb2d1d6434b8b29ae775ad8c2e48c5391',
  '473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813',
];

/** A mailer may have moved a label's name and its time stamp to lines of their own. */
const mostLabelLines = 3;

/** The line that starts with `marker`, and its continuations up to the line that `next` matches. */
function readLabel(
  lines: readonly TextLine[],
  start: number,
  marker: string,
  next: RegExp,
): { label: Label; end: number } | undefined {
  if (!textAt(lines, start).startsWith(marker)) return undefined;
  const texts = lines.slice(start, start + mostLabelLines + 1).map(({ text }) => text);
  const length = texts.findIndex((text, index) => index > 0 && next.test(text));
  const isWrapped = length > 1 && texts.slice(1, length).every((text) => /^[\w./"(+]/.test(text));
  const own = texts.slice(0, isWrapped ? length : 1).map((text) => text.replace(/ $/, ''));
  const text = /^ (\S.*)/s.exec(own.join(' ').slice(marker.length))?.[1];
  return text === undefined ? undefined : { label: parseLabel(text), end: start + own.length };
}

function readLabels(
  lines: readonly TextLine[],
  start: number,
): { labels: Label[]; end: number } | undefined {
  const before = readLabel(lines, start, '---', /^\+\+\+(?: |$)/);
  const after = before && readLabel(lines, before.end, '+++', /^@@/);
  return after && { labels: [before.label, after.label], end: after.end };
}

function plainHeader([before, after]: readonly Label[], end: number, binary: boolean): FileHeader {
  const path = plainPath(before.name, after.name);
  const status = !before.exists ? 'added' : after.exists ? 'modified' : 'deleted';
  return { change: { status, path, oldPath: path, binary, hunks: [] }, end, needsHunks: !binary };
}

function gitStatus(fields: ReadonlyMap<string, string>): FileChange['status'] {
  if (fields.has('new file mode')) return 'added';
  if (fields.has('deleted file mode')) return 'deleted';
  if (fields.has('rename to')) return 'renamed';
  return fields.has('copy to') ? 'copied' : 'modified';
}

function gitHeader(lines: readonly TextLine[], start: number): FileHeader {
  let names = lines[start].text.slice('diff --git'.length).trim();
  let end = start + 1;
  // The line is long, so it is the first that a mailer wraps. Nothing is lost by that.
  while (end < start + 3 && /^"?[ab]\/\S+ ?$/.test(textAt(lines, end))) {
    names = `${names} ${lines[end++].text}`.trim();
  }
  const fields = new Map<string, string>();
  for (let field; (field = gitField.exec(textAt(lines, end))); end++) {
    fields.set(field[1], field[2].trimEnd());
  }
  const { labels, end: afterLabels = end } = readLabels(lines, end) ?? {};
  end = afterLabels;
  const moved = (side: string): string | undefined => {
    const name = fields.get(`rename ${side}`) ?? fields.get(`copy ${side}`);
    return name && unquotePath(name);
  };
  const path = moved('to') ?? gitHeaderPath(names) ?? plainPath(labels?.[0].name, labels?.[1].name);
  const index = /^([0-9a-f]+)\.\.([0-9a-f]+)(?: (\d+))?/.exec(fields.get('index') ?? '') ?? [];
  const [oldId, newId] = [index[1], index[2]].map((id) => (/^0+$/.test(id ?? '') ? undefined : id));
  const binary = /^(GIT binary patch|Binary files .* differ)/.test(textAt(lines, end));
  const change: FileChange = {
    status: gitStatus(fields),
    path,
    oldPath: moved('from') ?? path,
    oldMode: fields.get('old mode') ?? fields.get('deleted file mode') ?? index[3],
    newMode: fields.get('new mode') ?? fields.get('new file mode') ?? index[3],
    oldId,
    newId,
    binary,
    hunks: [],
  };
  const hasContent = [oldId, newId].some(
    (id) => id !== undefined && !emptyBlobIds.some((empty) => empty.startsWith(id)),
  );
  const saysNothing = change.status === 'modified' && change.oldMode === change.newMode;
  const needsHunks = !binary && (labels !== undefined || hasContent || saysNothing);
  return { change, end: binary ? end + 1 : end, needsHunks };
}

/** The header of a file's diff, if one starts at `lines[start]`. */
export function readHeader(lines: readonly TextLine[], start: number): FileHeader | undefined {
  const { text } = lines[start];
  if (/^diff --git(?: |$)/.test(text)) return gitHeader(lines, start);
  const plain = readLabels(lines, start);
  if (plain && /^(@@|$)/.test(textAt(lines, plain.end)))
    return plainHeader(plain.labels, plain.end, false);
  const binary = /^Binary files (\S+) and (\S+) differ$/.exec(text);
  return binary ? plainHeader(binary.slice(1).map(parseLabel), start + 1, true) : undefined;
}
