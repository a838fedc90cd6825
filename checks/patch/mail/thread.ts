import { type Headers, headerText } from './headers.js';

/** What a reply to a mail must know of it. */
export interface Thread {
  /** Decoded, with its `[PATCH]` prefix. */
  readonly subject?: string;
  /** With its angle brackets, as are the references. */
  readonly messageId?: string;
  /** The mails before it, oldest first. */
  readonly references: readonly string[];
  /** These two are as the headers spell them, encoded words included. */
  readonly sender?: string;
  readonly recipients: readonly string[];
}

export async function readThread({ fields }: Headers): Promise<Thread> {
  const idsIn = (name: string): string[] => fields.get(name)?.value.match(/<[!-;=?-~]+>/g) ?? [];
  return {
    subject: await headerText(fields.get('subject')),
    messageId: idsIn('message-id').at(0),
    references: [...new Set([...idsIn('references'), ...idsIn('in-reply-to')])],
    sender: (fields.get('reply-to') ?? fields.get('from'))?.value,
    recipients: ['to', 'cc'].flatMap((name) => fields.get(name)?.value ?? []),
  };
}
