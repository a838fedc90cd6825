import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';

/**
 * Abandons the expression or declaration at hand, whose error has been reported. The parser goes
 * on after it, so no check ever meets a half-made operand, and one mistake gives one message.
 */
export class Rejection extends Error {}

export function reject(session: Session, at: Position, message: string): never {
  session.reporter.error(at, message);
  throw new Rejection();
}
