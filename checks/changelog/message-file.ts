// A commit message as it stands in the editor: with comments, and perhaps a diff below scissors.
import { readFileSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import { errorCode, InputError } from '../errors.js';
import type { Repository } from '../patch/repository.js';
import { decodeFile, encodeFile, splitLines, type TextLine } from '../text/decode.js';
import { linesLike } from '../text/fix.js';
import type { Line } from './entries.js';

export interface MessageFile {
  /** As git will store it. */
  readonly message: string;
  /** The line of the file for a line of `message`. */
  lineOf(line: number): number;
  /** Replaces the message atomically. Comments and what follows the scissors stay, below it. */
  write(message: string): Promise<void>;
}

export interface MessageFileOptions {
  /** False where git starts no editor: it then keeps lines that look like comments. */
  readonly edited?: boolean;
  /** The mode of `git commit --cleanup`, which overrides `commit.cleanup`. */
  readonly cleanup?: string;
}

const scissors = ' ------------------------ >8 ------------------------';

/** The last value of any of these settings. */
async function setting(
  repository: Repository | undefined,
  names: string,
): Promise<string | undefined> {
  const listing = await repository?.git(['config', '--null', '--get-regexp', `^(${names})$`]).catch(
    // Git fails where none of them is set.
    () => '',
  );
  return listing?.split('\0').at(-2)?.replace(/^.*\n/, '');
}

/** Under `auto`, git takes the first of its candidates that starts no line of the message. */
function chosenMarker(texts: readonly string[]): string | undefined {
  const last = texts.find((text) => text.slice(1) === scissors) ?? texts.findLast((text) => text);
  return /^[#;@!$%^&|:](?= |\t|$)/.exec(last ?? '')?.[0];
}

/** Drops white space at the ends of lines, and blank lines but one between paragraphs. */
function stripSpace(lines: readonly Line[]): Line[] {
  const trimmed = lines.map(({ number, text }) => ({
    number,
    text: text.replace(/[ \t\r]+$/, ''),
  }));
  const squeezed = trimmed.filter(({ text }, index) => text !== '' || trimmed[index - 1]?.text);
  return squeezed.at(-1)?.text === '' ? squeezed.slice(0, -1) : squeezed;
}

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') throw new InputError(`there is no file ${path}`);
    throw errorCode(error) === 'EISDIR' ? new InputError(`${path} is a folder`) : error;
  }
}

export async function readMessageFile(
  path: string,
  repository: Repository | undefined,
  options: MessageFileOptions = {},
): Promise<MessageFile> {
  const file = decodeFile(readBytes(path));
  const texts = file.lines.map(({ text }) => text);
  const [configured = '#', cleanup = 'default'] = await Promise.all([
    setting(repository, 'core.commentchar|core.commentstring'),
    options.cleanup ?? setting(repository, 'commit.cleanup'),
  ]);
  const marker = configured === 'auto' ? chosenMarker(texts) : configured;
  // Git's own help text, which it writes only for an editor, has the marker alone on a line.
  const edited = options.edited !== false || texts.some((text) => text === marker);
  const strips = cleanup === 'strip' || (cleanup === 'default' && edited);
  const cut = texts.findIndex((text) => text === `${marker}${scissors}`);
  const isAside = (text: string, index: number): boolean =>
    (cut >= 0 && index >= cut) || (strips && marker !== undefined && text.startsWith(marker));
  const own = texts.flatMap((text, index) =>
    isAside(text, index) ? [] : { number: index + 1, text },
  );
  const lines = cleanup === 'verbatim' ? own : stripSpace(own);
  const asides = file.lines.filter(({ text }, index) => isAside(text, index));

  return {
    message: lines.map(({ text }) => `${text}\n`).join(''),
    lineOf: (line) => lines.at(line - 1)?.number ?? line,
    async write(message) {
      const written = [...splitLines(message), ...(asides.length > 0 ? [''] : [])];
      const old = own.map(({ number }): TextLine => file.lines[number - 1]);
      const content = [...linesLike(written, old, file.lines.at(0)), ...asides];
      await writeFileAtomic(path, encodeFile({ ...file, lines: content }));
    },
  };
}
