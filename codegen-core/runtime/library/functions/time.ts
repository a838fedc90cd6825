/** Time passes by a nanosecond for each instruction and by what is slept, so every run is alike. */
import type { Functions } from '../definition.js';
import type { Process } from '../process.js';

const second = 1_000_000_000n;
/** The start of 2024. */
const startOfRun = 1_704_067_200n * second;

function elapsed({ machine, nanosecondsSlept }: Process): bigint {
  return BigInt(machine.executed()) + nanosecondsSlept;
}

/** Seconds, then the rest in units of so many nanoseconds. */
function storeTime({ memory }: Process, address: number, time: bigint, unit = 1n): number {
  if (address === 0) return 0;
  memory.store(address, 8, time / second);
  memory.store(address + 8, 8, (time % second) / unit);
  return 0;
}

function sleep(process: Process, nanoseconds: bigint): number {
  process.nanosecondsSlept += nanoseconds;
  return 0;
}

export const timeFunctions: Functions = {
  clock: (_, { machine }) => Math.floor(machine.executed() / 1000),
  time: (call, process) => {
    const [result, seconds] = [call.pointer(), (startOfRun + elapsed(process)) / second];
    if (result !== 0) process.memory.store(result, 8, seconds);
    return seconds;
  },
  difftime: (call) => call.returnNumber(Number(call.long() - call.long())),
  gettimeofday: (call, process) =>
    storeTime(process, call.pointer(), startOfRun + elapsed(process), 1000n),
  clock_gettime: (call, process) => {
    const origin = call.int() === 0 ? startOfRun : 0n;
    return storeTime(process, call.pointer(), origin + elapsed(process));
  },
  timespec_get: (call, process) =>
    storeTime(process, call.pointer(), startOfRun + elapsed(process)) + call.int(),
  sleep: (call, process) => sleep(process, BigInt(call.int() >>> 0) * second),
  usleep: (call, process) => sleep(process, BigInt(call.int() >>> 0) * 1000n),
  nanosleep: (call, process) => {
    const address = call.pointer();
    return sleep(
      process,
      process.memory.load(address, 8) * second + process.memory.load(address + 8, 8),
    );
  },
};
