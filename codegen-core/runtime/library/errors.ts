/** Linux's numbers. */
export const Errno = {
  noEntry: 2,
  badDescriptor: 9,
  noMemory: 12,
  exists: 17,
  invalid: 22,
  tooManyFiles: 24,
  notTerminal: 25,
  illegalSeek: 29,
  domain: 33,
  range: 34,
  overflow: 75,
} as const;

/** From 0 up, in the words that programs compare against. */
const messages = (
  'Success|Operation not permitted|No such file or directory|No such process|' +
  'Interrupted system call|Input/output error|No such device or address|Argument list too long|' +
  'Exec format error|Bad file descriptor|No child processes|Resource temporarily unavailable|' +
  'Cannot allocate memory|Permission denied|Bad address|Block device required|' +
  'Device or resource busy|File exists|Invalid cross-device link|No such device|Not a directory|' +
  'Is a directory|Invalid argument|Too many open files in system|Too many open files|' +
  'Inappropriate ioctl for device|Text file busy|File too large|No space left on device|' +
  'Illegal seek|Read-only file system|Too many links|Broken pipe|' +
  'Numerical argument out of domain|Numerical result out of range'
).split('|');

export function describeError(number: number): string {
  return messages[number] ?? `Unknown error ${number}`;
}

/** A failure that the program learns of through `errno`. */
export class SystemError extends Error {
  constructor(readonly number: number) {
    super(describeError(number));
  }
}

export function fail(number: number): never {
  throw new SystemError(number);
}
