// A commit message as it stands in the editor: with comments, and perhaps a diff below scissors.
import { readFileSync } from 'node:fs';
import { errorCode, InputError } from '../errors.js';
import type { Repository } from '../patch/repository.js';
import { decodeFile, encodeFile, splitLines } from '../text/decode.js';
import { linesLike } from '../text/fix.js';
import { writeAtomically } from '../text/write.js';

export interface MessageFile {
  /** As git will store it. */
  readonly message: string;
  /**
   * Replaces the message atomically. Comments and what follows the scissors stay, below it.
   * `remarks` become further comments, where git will drop those.
   */
  write(message: string, remarks?: readonly string[]): Promise<void>;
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
function stripSpace(texts: readonly string[]): string[] {
  const trimmed = texts.map((text) => text.replace(/(?<![ \t\r])[ \t\r]+$/, ''));
  const squeezed = trimmed.filter((text, index) => text !== '' || trimmed[index - 1]);
  return squeezed.at(-1) === '' ? squeezed.slice(0, -1) : squeezed;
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
  const own = file.lines.filter(({ text }, index) => !isAside(text, index));
  const asides = file.lines.filter(({ text }, index) => isAside(text, index));
  const ownTexts = own.map(({ text }) => text);
  const stored = cleanup === 'verbatim' ? ownTexts : stripSpace(ownTexts);

  return {
    message: stored.map((text) => `${text}\n`).join(''),
    async write(message, remarks = []) {
      const comments = strips && marker ? remarks.map((remark) => `${marker} ${remark}`) : [];
      const gap = comments.length + asides.length > 0 ? [''] : [];
      const written = [...splitLines(message), ...gap, ...comments];
      const lines = [...linesLike(written, own, file.lines.at(0)), ...asides];
      await writeAtomically(path, encodeFile({ ...file, lines }));
    },
  };
}
