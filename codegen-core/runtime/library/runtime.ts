/** Starts a program, and runs the C library's functions for it. */
import { Register } from '../../simulator/isa/registers.js';
import { importArea } from '../../simulator/linker/image.js';
import { Area } from '../../simulator/machine/address-space.js';
import { Cost } from '../../simulator/machine/budget.js';
import type { Machine, System } from '../../simulator/machine/machine.js';
import { Fault, lack, Signal, wildJump } from '../../simulator/stops.js';
import { Call } from './call.js';
import { findFunction } from './catalog.js';
import type { Activity, LibraryFunction, Result } from './definition.js';
import type { Console } from './files.js';
import { type Invocation, start } from './functions/lifetime.js';
import { deliver, hasHandler } from './functions/signal.js';
import { systemCall } from './functions/system.js';
import { Process } from './process.js';

interface Import {
  readonly name: string;
  readonly run?: LibraryFunction;
  calls: number;
}

/** A library function that waits for the program to return to it. */
interface Suspension {
  readonly activity: Activity;
  readonly name?: string;
  readonly stackPointer: number;
  readonly returnAddress: number;
}

/** In the import area, but no cell's address. */
const resumeAddress = importArea.end - 4;
const callbackFrame = 64;

export class Runtime implements System {
  /** The library function that is running, if one is. */
  currentFunction?: string;
  private readonly imports: readonly Import[];
  private readonly suspensions: Suspension[] = [];
  private readonly process: Process;

  constructor(
    private readonly machine: Machine,
    console: Console,
  ) {
    this.process = new Process(machine, console);
    this.imports = [...machine.image.imports.keys()].map((name) => ({
      name,
      run: findFunction(name, this.process.sanitizer !== undefined),
      calls: 0,
    }));
  }

  /** Runs the program until something throws. */
  run(invocation: Invocation): never {
    const { machine, process } = this;
    machine.registers.setInteger(Register.sp, Area.stack.end - 4096);
    machine.registers.setInteger(Register.tp, machine.image.threadPointer);
    for (let activity: Activity = start(process, invocation); ;) {
      try {
        machine.run(this.advance(activity, 0), this);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        if (!hasHandler(process, error.signal)) {
          process.sanitizer?.reporter.fault(error, this.currentFunction !== undefined);
          throw error;
        }
        activity = handleFault(process, error);
      }
    }
  }

  get sanitizerLog(): string {
    return this.process.sanitizer?.reporter.log ?? '';
  }

  callCounts(): Map<string, number> {
    return new Map(
      this.imports.filter(({ calls }) => calls > 0).map(({ name, calls }) => [name, calls]),
    );
  }

  enter(address: number): number {
    const { machine, process } = this;
    machine.budget.spend(Cost.libraryCall);
    if (address === resumeAddress) return this.resume();
    const called = this.imports[(address - importArea.start) / importArea.cellSize] as
      Import | undefined;
    if (!called) throw wildJump(address);
    const run = called.run ?? lack(`the function '${called.name}'`);
    called.calls++;
    this.currentFunction = called.name;
    const result = run(new Call(process), process);
    return typeof result === 'object' ? this.advance(result, 0) : this.finish(result);
  }

  systemCall(): void {
    systemCall(this.process);
  }

  private finish(result: Result): number {
    const { registers } = this.machine;
    if (result !== undefined)
      registers.setInteger(Register.a0, typeof result === 'boolean' ? Number(result) : result);
    const next = this.process.diversion ?? registers.address(Register.ra);
    this.process.diversion = this.currentFunction = undefined;
    return next;
  }

  private advance(activity: Activity, value: number): number {
    const { registers } = this.machine;
    const step = activity.next(value);
    if (step.done) return this.finish(step.value);
    const stackPointer = registers.address(Register.sp) - callbackFrame;
    // Whatever still waits at this depth was left by a `longjmp` or a nonlocal `goto`.
    while (this.suspensions.length > 1 && this.suspensions.at(-1)!.stackPointer <= stackPointer) {
      this.suspensions.pop();
    }
    const returnAddress = registers.address(Register.ra);
    this.suspensions.push({ activity, name: this.currentFunction, stackPointer, returnAddress });
    step.value.values.forEach((argument, index) =>
      registers.setInteger(Register.a0 + index, argument),
    );
    registers.setInteger(Register.sp, stackPointer);
    registers.setInteger(Register.ra, resumeAddress);
    this.currentFunction = undefined;
    return step.value.target;
  }

  private resume(): number {
    const { registers } = this.machine;
    const stackPointer = registers.address(Register.sp);
    const index = this.suspensions.findLastIndex(
      (waiting) => waiting.stackPointer === stackPointer,
    );
    if (index < 0) throw new Fault(Signal.segment, 'return with a changed stack pointer');
    const [{ activity, name, returnAddress }] = this.suspensions.splice(index);
    registers.setInteger(Register.sp, stackPointer + callbackFrame);
    registers.setInteger(Register.ra, returnAddress);
    this.currentFunction = name;
    return this.advance(activity, registers.word(Register.a0));
  }
}

/** The handler may exit or jump away. */
function* handleFault(process: Process, fault: Fault): Activity {
  yield* deliver(process, fault.signal);
  if (fault.signal === Signal.abort) throw fault;
  lack('a way to go on after a handler of a fault returns');
}
