import type { SourceLocation } from './types.js';

/** Why there is no assembly: a fault of the input, something not implemented, or a bug here. */
export class BackendError extends Error {
  readonly status: 'error' | 'sorry' | 'crash';
  readonly location: SourceLocation | undefined;

  constructor(
    status: BackendError['status'],
    message: string,
    location?: SourceLocation,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.status = status;
    this.location = location;
  }
}
