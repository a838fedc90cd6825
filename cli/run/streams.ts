import { readSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { errorCode } from '../../checks/errors.js';
import type { OutputStream } from '../../codegen-core/simulator/simulation.js';

const bufferSize = 65536;
const descriptors = { stdout: 1, stderr: 2 } as const;
/** As a shell reports SIGPIPE. */
const brokenPipeStatus = 141;

/** The simulator never yields to the event loop, so a descriptor that is not ready is polled. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) === 'EPIPE') process.exit(brokenPipeStatus);
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** Connects a simulated program to this process's standard streams, keeping their order. */
export class ProgramStreams {
  private readonly isInteractive = isatty(descriptors.stdout);
  private stream: OutputStream = 'stdout';
  private readonly pending = new Uint8Array(bufferSize);
  private size = 0;

  read(): Uint8Array {
    this.flush();
    const buffer = Buffer.alloc(bufferSize);
    return buffer.subarray(
      0,
      whenReady(() => readSync(0, buffer)),
    );
  }

  write(stream: OutputStream, bytes: Uint8Array): void {
    if (stream !== this.stream || this.size + bytes.length > bufferSize) this.flush();
    this.stream = stream;
    if (this.isInteractive || stream === 'stderr' || bytes.length > bufferSize)
      return this.send(bytes);
    this.pending.set(bytes, this.size);
    this.size += bytes.length;
  }

  flush(): void {
    this.send(this.pending.subarray(0, this.size));
    this.size = 0;
  }

  private send(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      done += whenReady(() => writeSync(descriptors[this.stream], bytes, done));
    }
  }
}
