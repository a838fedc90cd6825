import { errorMessage, InputError } from '../../errors.js';
import { decodeFile, encodeLines, type TextLine, toTextLines } from '../../text/decode.js';
import type { Headers } from './headers.js';

export interface MimeContent {
  readonly body: readonly TextLine[];
  readonly attachments: readonly { name: string; lines: readonly TextLine[] }[];
}

/** Whether the body means something other than its lines as they stand. */
export function needsDecoding({ fields }: Headers, lines: readonly TextLine[]): boolean {
  const type = fields.get('content-type')?.value ?? '';
  const transfer = fields.get('content-transfer-encoding')?.value ?? '';
  const charset = /charset="?([\w-]+)/i.exec(type)?.[1] ?? 'utf-8';
  // A file that was saved again as UTF-8 still declares the charset that it was sent in.
  const foreign =
    /^iso-2022/i.test(charset) ||
    (!/^(utf-?8|us-ascii|iso-8859-1|windows-1252)$/i.test(charset) &&
      lines.some((line) => line.latin1));
  return (
    foreign || /^multipart\/|format="?flowed/i.test(type) || /^(base64|quoted)/i.test(transfer)
  );
}

/** The text and the attachments of a whole mail, headers included. */
export async function decodeMime(mail: readonly TextLine[], name: string): Promise<MimeContent> {
  const { default: PostalMime } = await import('postal-mime');
  const parsed = await PostalMime.parse(encodeLines(mail), { rfc822Attachments: true }).catch(
    (error: unknown) => {
      throw new InputError(`cannot decode the mail in ${name}: ${errorMessage(error)}`);
    },
  );
  const attachments = parsed.attachments.map(({ filename, content }) => ({
    name: filename ?? 'the attachment',
    lines:
      typeof content === 'string'
        ? toTextLines(content)
        : decodeFile(new Uint8Array(content)).lines,
  }));
  return { body: toTextLines(parsed.text ?? ''), attachments };
}
