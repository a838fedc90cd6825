import type { Range } from '../../simulator/linker/image.js';
import type { Memory } from '../../simulator/machine/memory.js';
import { Poison, type Shadow } from './shadow.js';

export interface Global extends Range {
  /** Where its red zone ends. */
  readonly guardEnd: number;
  readonly name: string;
  /** `file:line:column`, or for a string constant the unit. */
  readonly place: string;
}

/** `struct __asan_global`. */
const Field = { start: 0, size: 8, guardedSize: 16, name: 24, unit: 32, location: 48 } as const;
const descriptorSize = 64;

/** The variables and string constants that the program's constructors have registered. */
export class Globals {
  private readonly descriptors = new Set<number>();

  constructor(
    private readonly memory: Memory,
    private readonly shadow: Shadow,
  ) {}

  register(array: number, count: number): void {
    for (let index = 0; index < count; index++) {
      const descriptor = array + index * descriptorSize;
      const { end, guardEnd } = this.extentOf(descriptor);
      this.shadow.guard(end, guardEnd, Poison.global);
      this.descriptors.add(descriptor);
    }
  }

  unregister(array: number, count: number): void {
    for (let index = 0; index < count; index++) {
      const descriptor = array + index * descriptorSize;
      const { start, guardEnd } = this.extentOf(descriptor);
      this.shadow.fill(start, guardEnd, 0);
      this.descriptors.delete(descriptor);
    }
  }

  all(): Global[] {
    return [...this.descriptors].map((descriptor) => ({
      ...this.extentOf(descriptor),
      name: this.text(descriptor + Field.name),
      place: this.placeOf(descriptor),
    }));
  }

  private extentOf(descriptor: number): Omit<Global, 'name' | 'place'> {
    const start = this.memory.pointer(descriptor + Field.start);
    return {
      start,
      end: start + this.memory.pointer(descriptor + Field.size),
      guardEnd: start + this.memory.pointer(descriptor + Field.guardedSize),
    };
  }

  private placeOf(descriptor: number): string {
    const { memory } = this;
    const location = memory.pointer(descriptor + Field.location);
    if (location === 0) return this.text(descriptor + Field.unit);
    return `${this.text(location)}:${memory.load(location + 8, 4)}:${memory.load(location + 12, 4)}`;
  }

  private text(field: number): string {
    return Buffer.from(this.memory.string(this.memory.pointer(field)), 'latin1').toString();
  }
}
