/** What real Tcl would also refuse. A script may `catch` it. */
export class TclError extends Error {
  override readonly name: string = 'TclError';
}

/**
 * Real Tcl might succeed here, but gnit cannot tell how: it lacks a command, or reached a limit.
 * No script can catch this, for its handler would turn our ignorance into an answer.
 */
export class Undecidable extends Error {
  override readonly name: string = 'Undecidable';
}
