import type { Progress } from '../checks/progress.js';

const quietMilliseconds = 500;
const redrawMilliseconds = 100;
const eraseLine = '\r\x1b[K';

/** Runs work with one line of progress on a terminal. Short work shows none. */
export async function withProgress<Result>(
  work: (onProgress: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work(() => undefined);
  const start = Date.now();
  let line = '';
  let shown = '';
  const timer = setInterval(() => {
    if (line === shown || Date.now() - start < quietMilliseconds) return;
    process.stderr.write(eraseLine + line);
    shown = line;
  }, redrawMilliseconds);
  try {
    return await work(({ task, done, total }) => {
      line = total === undefined ? `${task}...` : `${task}: ${done} of ${total}`;
    });
  } finally {
    clearInterval(timer);
    if (shown) process.stderr.write(eraseLine);
  }
}
