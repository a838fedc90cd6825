import { encodeWords } from '../../../checks/patch/mail/headers.js';
import type { Thread } from '../../../checks/patch/mail/thread.js';
import type { Person } from '../../../checks/patch/patch.js';
import { inertLine, printableLine } from '../../terminal.js';

const foldColumn = 76;

/** RFC 5322 folds a field at white space. No line break of the value's own survives. */
function field(name: string, value: string | undefined): string[] {
  if (!value) return [];
  const lines = [`${name}:`];
  for (const word of inertLine(printableLine(value)).trim().split(/\s+/)) {
    const last = lines.length - 1;
    const fits = lines[last].length + word.length < foldColumn || lines[last] === `${name}:`;
    if (fits) lines[last] += ` ${word}`;
    else lines.push(` ${inertLine(word)}`);
  }
  return lines;
}

function encoded(text: string): string {
  return encodeWords(printableLine(text)).replaceAll('\n', '');
}

function addressOf({ name, email }: Person): string | undefined {
  if (!/^[\w.+=~-]+@[\w.-]+$/.test(email)) return undefined;
  const spelled = encoded(name);
  return `${spelled === name ? `"${name.replace(/["\\]/g, '\\$&')}"` : spelled} <${email}>`;
}

/** The head of a reply to all. It names no sender: the program that sends it knows the user. */
export function replyHeaders(mail: {
  subject: string;
  thread?: Thread;
  author?: Person;
}): string[] {
  const { thread, author } = mail;
  const subject = (thread?.subject ?? `[PATCH] ${mail.subject}`).replace(/^(?:re: *)+/i, '');
  const references = thread?.messageId ? [...thread.references, thread.messageId] : [];
  return [
    // The separator of an mbox, with the fixed date that git uses for it.
    'From gnit Mon Sep 17 00:00:00 2001',
    ...field('To', thread?.sender ?? (author && addressOf(author))),
    ...field('Cc', thread?.recipients.join(', ')),
    ...field('Subject', `Re: ${encoded(subject)}`),
    ...field('In-Reply-To', thread?.messageId),
    ...field('References', references.join(' ')),
    'MIME-Version: 1.0',
    'Content-Type: text/plain; charset=UTF-8',
    'Content-Transfer-Encoding: 8bit',
  ];
}
