import { Fault, lack, Signal } from '../../../simulator/stops.js';
import { type Activity, failingWith, type Functions, type PlainFunction } from '../definition.js';
import { Errno, fail } from '../errors.js';
import type { Process } from '../process.js';

export const processNumber = 1000;

const signalCount = 64;
/** `struct sigaction`. */
const Action = { size: 152, mask: 8, flags: 136 } as const;
const ActionFlag = { noDefer: 0x4000_0000n, resetHandler: 0x8000_0000n } as const;
const ignore = 1;
/** SIGCHLD, SIGCONT, SIGURG and SIGWINCH. */
const ignoredByDefault = [17, 18, 23, 28];

function bitOf(signal: number): bigint {
  return signal >= 1 && signal <= signalCount ? 1n << BigInt(signal - 1) : fail(Errno.invalid);
}

function actionOf(process: Process, signal: number): number {
  return process.static('signal actions', (signalCount + 1) * Action.size) + signal * Action.size;
}

function changeableAction(process: Process, signal: number): number {
  return bitOf(signal) && signal !== Signal.kill ? actionOf(process, signal) : fail(Errno.invalid);
}

export function hasHandler(process: Process, signal: number): boolean {
  const isBlocked = (process.blockedSignals & bitOf(signal)) !== 0n;
  return !isBlocked && process.memory.pointer(actionOf(process, signal)) > ignore;
}

export function* deliver(process: Process, signal: number): Activity<void> {
  const { memory, blockedSignals } = process;
  const action = actionOf(process, signal);
  const [target, flags] = [memory.pointer(action), memory.load(action + Action.flags, 4)];
  if (target === ignore || (target === 0 && ignoredByDefault.includes(signal))) return;
  if (target === 0) throw new Fault(signal, `signal ${signal}`);
  if (flags & ActionFlag.resetHandler) memory.store(action, 8, 0);
  process.blockedSignals |=
    memory.load(action + Action.mask, 8) | (flags & ActionFlag.noDefer ? 0n : bitOf(signal));
  const information = process.static('signal information', 128);
  memory.store(information, 4, signal);
  yield { target, values: [signal, information, 0] };
  process.blockedSignals = blockedSignals;
}

function* deliverPending(process: Process): Activity {
  for (const signal of process.pendingSignals) {
    if (process.blockedSignals & bitOf(signal)) continue;
    process.pendingSignals.delete(signal);
    yield* deliver(process, signal);
  }
  return 0;
}

function raise(process: Process, signal: number): Activity | number {
  if (signal >= 1 && signal <= signalCount) process.pendingSignals.add(signal);
  if (signal >= 0 && signal <= signalCount) return deliverPending(process);
  process.errno = Errno.invalid;
  return -1;
}

function changeSet(change: (set: bigint, signal: number) => bigint): PlainFunction {
  return failingWith(-1, (call, { memory }) => {
    const set = call.pointer();
    memory.store(set, 8, change(memory.load(set, 8), call.int()));
  });
}

function handlerSetter(flags: bigint): PlainFunction {
  return failingWith(-1, (call, process) => {
    const { memory } = process;
    const action = changeableAction(process, call.int());
    const old = memory.pointer(action);
    memory.fill(action, Action.size, 0);
    memory.store(action, 8, call.pointer());
    memory.store(action + Action.flags, 4, flags);
    return old;
  });
}

export const signalFunctions: Functions = {
  'signal bsd_signal': handlerSetter(0n),
  __sysv_signal: handlerSetter(ActionFlag.noDefer | ActionFlag.resetHandler),
  sigaction: failingWith(-1, (call, process) => {
    const { memory } = process;
    const [action, wanted, old] = [
      changeableAction(process, call.int()),
      call.pointer(),
      call.pointer(),
    ];
    const before = memory.read(action, Action.size);
    if (wanted !== 0) memory.copy(action, wanted, Action.size);
    if (old !== 0) memory.write(old, before);
  }),
  raise: (call, process) => raise(process, call.int()),
  kill: (call, process) =>
    [0, processNumber].includes(call.int()) ? raise(process, call.int()) : lack('other processes'),
  sigprocmask: (call, process) => {
    const { memory, blockedSignals: before } = process;
    const [how, wanted, old] = [call.int(), call.pointer(), call.pointer()];
    if (wanted !== 0) {
      const set = memory.load(wanted, 8);
      process.blockedSignals = [before | set, before & ~set, set][how] ?? before;
    }
    if (old !== 0) memory.store(old, 8, before);
    return deliverPending(process);
  },
  sigemptyset: changeSet(() => 0n),
  sigfillset: changeSet(() => -1n),
  sigaddset: changeSet((set, signal) => set | bitOf(signal)),
  sigdelset: changeSet((set, signal) => set & ~bitOf(signal)),
  sigismember: failingWith(
    -1,
    (call, { memory }) => (memory.load(call.pointer(), 8) & bitOf(call.int())) !== 0n,
  ),
};
