/** The first line that is not blank. Git would join a second one to it; a verifier must not. */
export function subjectOf(message: string): string {
  const line = message.split('\n').find((text) => text.trim() !== '');
  return line?.trim() ?? '';
}
