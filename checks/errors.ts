/**
 * gnit cannot do the job, for a reason that the user can act on: bad input, bad settings, a limit.
 * The message is one line that names the cause. Any other exception is a bug in gnit.
 */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** A failed system call names its cause and its file too; anything else is a bug. */
export function isExpected(error: unknown): boolean {
  return error instanceof InputError || (error instanceof Error && 'syscall' in error);
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a failed system call, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
