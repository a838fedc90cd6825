import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFileIfPresent } from '../checks/toolchain/runtime-files.js';

function pathOf(folder: string, question: unknown): string {
  return join(folder, createHash('sha1').update(JSON.stringify(question)).digest('hex'));
}

/** Keeps what another program answered in a folder, so that a second run asks only what is new. */
export function cached<Answer>(
  folder: string | undefined,
  question: unknown,
  ask: () => Answer,
): Answer {
  if (folder === undefined) return ask();
  const path = pathOf(folder, question);
  const stored = readFileIfPresent(path);
  if (stored?.length) return JSON.parse(Buffer.from(stored).toString()) as Answer;
  const answer = ask();
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, JSON.stringify(answer));
  return answer;
}

/** The same for an answer that must be waited for. */
export async function cachedLater<Answer>(
  folder: string | undefined,
  question: unknown,
  ask: () => Promise<Answer>,
): Promise<Answer> {
  const isKnown = folder !== undefined && readFileIfPresent(pathOf(folder, question))?.length;
  const answer = isKnown ? undefined : await ask();
  return cached(folder, question, () => answer!);
}
