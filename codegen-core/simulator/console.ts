import type { Console } from '../runtime/library/files.js';
import type { OutputStream, SimulationRequest } from './simulation.js';

/** Gives a program the request's input, and keeps its output. */
export class RecordingConsole implements Console {
  private bytes = Buffer.alloc(0);
  private size = 0;
  private isInputTaken = false;

  constructor(private readonly request: SimulationRequest) {}

  output(): Uint8Array {
    return new Uint8Array(this.bytes.subarray(0, this.size));
  }

  read(): Uint8Array {
    const { input } = this.request;
    if (typeof input === 'function') return input();
    const rest = this.isInputTaken ? undefined : input;
    this.isInputTaken = true;
    return rest ?? new Uint8Array();
  }

  write(stream: OutputStream, bytes: Uint8Array): void {
    const size = this.size + bytes.length;
    if (size > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * size);
    this.bytes.set(bytes, this.size);
    this.size = size;
    this.request.onOutput?.(stream, bytes);
  }
}
