import { onExit } from 'signal-exit';

const interruptions = ['SIGHUP', 'SIGINT', 'SIGTERM'] as const;

/**
 * Runs `cleanUp`, perhaps more than once, when this process ends. Returns a function that cancels
 * this. A program that uses gnit as a library and handles a signal itself keeps its say.
 */
export function onProcessEnd(cleanUp: () => void): () => void {
  // signal-exit stops listening before it calls back, so a second signal would cut the clean-up
  // short, and under npx one Ctrl-C arrives twice. This listener works while both still listen.
  const cleanUpFirst = (signal: NodeJS.Signals): void => {
    const isFatal = process.listenerCount(signal) === 2;
    if (isFatal) cleanUp();
    // signal-exit ends the process if no one else listens, and does not see a `once` that has fired.
    const hasOnceListener = process.rawListeners(signal).some((listener) => 'listener' in listener);
    if (!hasOnceListener) process.off(signal, cleanUpFirst);
  };
  const cancel = onExit(cleanUp);
  for (const signal of interruptions) process.prependListener(signal, cleanUpFirst);
  return () => {
    cancel();
    for (const signal of interruptions) process.off(signal, cleanUpFirst);
  };
}
