/** What `_FORTIFY_SOURCE` and `-fstack-protector` call. */
import { Fault, Signal } from '../../../simulator/stops.js';
import { Call } from '../call.js';
import { family, type Functions } from '../definition.js';
import type { Process } from '../process.js';
import { printers } from './formatted.js';
import { stringFunctions } from './string.js';

function checkRoom(needed: number, room: number): void {
  if (needed > room) throw new Fault(Signal.abort, 'buffer overflow detected');
}

/** How many bytes of the destination a function needs, given its two pointers. */
type Need = (call: Call, process: Process, target: number, source: number) => number;

const counted: Need = (call) => call.size();
const copied: Need = (_, { memory }, _target, source) => memory.find(source, 0) + 1;

const needs: Readonly<Record<string, Need>> = {
  memcpy: counted,
  memmove: counted,
  mempcpy: counted,
  memset: counted,
  strncpy: counted,
  stpncpy: counted,
  strcpy: copied,
  stpcpy: copied,
  strcat: (_, { memory }, target, source) => memory.find(target, 0) + memory.find(source, 0) + 1,
  strncat: (call, { memory }, target, source) =>
    memory.find(target, 0) + memory.find(source, 0, call.size()) + 1,
};

export const fortifiedFunctions: Functions = {
  ...family(needs, (name, need) => ({
    [`__${name}_chk`]: (call, process) => {
      checkRoom(need(call, process, call.pointer(), call.pointer()), call.size());
      return stringFunctions[name](new Call(process), process);
    },
  })),
  ...printers(
    (name) => `__${name}_chk`,
    (sink, call, name) => {
      call.int();
      const room = name.startsWith('s') ? call.size() : Infinity;
      return (text) => {
        if (name === 'sprintf') checkRoom(text.length + 1, room);
        return sink(text);
      };
    },
  ),
  __chk_fail: () => checkRoom(1, 0),
  __stack_chk_fail: () => {
    throw new Fault(Signal.abort, 'stack smashing detected');
  },
};
