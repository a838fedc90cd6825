import type { CallStack } from '../../simulator/machine/call-stack.js';
import type { Machine } from '../../simulator/machine/machine.js';
import type { Activity } from '../library/definition.js';
import type { Console } from '../library/files.js';
import { Backtraces } from './backtraces.js';
import { CheckedMemory } from './checked-memory.js';
import { FakeStack } from './fake-stack.js';
import { Globals } from './globals.js';
import { GuardedHeap } from './guarded-heap.js';
import { findLeaks } from './leaks.js';
import { defaultOptions, readOptions } from './options.js';
import { Reporter } from './reporter.js';
import { Shadow } from './shadow.js';
import { Stack } from './stack.js';

/** Instrumented functions read this variable to choose between a real frame and a fake one. */
export const fakeStackSwitch = '__asan_option_detect_stack_use_after_return';

/** All that AddressSanitizer's runtime keeps for one run. */
export class Sanitizer {
  readonly options = defaultOptions();
  readonly shadow: Shadow;
  readonly backtraces: Backtraces;
  readonly reporter: Reporter;
  readonly memory: CheckedMemory;
  readonly heap: GuardedHeap;
  readonly globals: Globals;
  readonly stack: Stack;
  readonly fakeStack: FakeStack;
  private isFinished = false;

  constructor(
    readonly machine: Machine,
    calls: CallStack,
    console: Console,
  ) {
    this.shadow = new Shadow(machine);
    this.backtraces = new Backtraces(machine, calls);
    this.reporter = new Reporter(this, console);
    this.memory = new CheckedMemory(this);
    this.heap = new GuardedHeap(this);
    this.globals = new Globals(machine.memory, this.shadow);
    this.stack = new Stack(machine, this.shadow);
    this.fakeStack = new FakeStack(machine, this.shadow);
  }

  /** Reads the options: the program's own defaults, then the environment's. */
  *start(environment: Readonly<Partial<Record<string, string>>>): Activity<void> {
    const { image, memory } = this.machine;
    const texts: string[] = [];
    for (const { name, start } of image.functions) {
      const isHook = name === '__asan_default_options' || name === '__lsan_default_options';
      const text = isHook ? yield { target: start, values: [] } : 0;
      if (text !== 0) texts.push(memory.string(text));
    }
    for (const text of [...texts, environment.ASAN_OPTIONS, environment.LSAN_OPTIONS]) {
      const fault = readOptions(text ?? '', this.options);
      if (fault) this.reporter.badOptions(fault);
    }
    const cell = image.imports.get(fakeStackSwitch);
    if (cell) memory.store(cell, 4, this.options.detect_stack_use_after_return);
  }

  /** Tells whether there are any. */
  reportLeaks(): boolean {
    const leaks = this.options.detect_leaks ? findLeaks(this) : [];
    if (leaks.length > 0) this.reporter.leaks(leaks);
    return leaks.length > 0;
  }

  /** The last check for leaks, at `exit` or when the program asks for it. */
  finish(): void {
    if (this.isFinished) return;
    this.isFinished = true;
    if (this.reportLeaks() && this.options.exitcode !== 0) this.reporter.halt();
  }
}
