/** What instrumented code calls, as GCC 12 has it, and what `<sanitizer/…>` declares. */
import type { Call } from '../library/call.js';
import { family, type Functions, type Result } from '../library/definition.js';
import { frameClassCount } from './fake-stack.js';
import { describeAddress } from './places.js';
import { checkPointerPair } from './pointer-pairs.js';
import type { Access } from './reporter.js';
import type { Sanitizer } from './sanitizer.js';
import { granule, Poison, shadowOffset } from './shadow.js';

type Table = Readonly<Record<string, (call: Call, sanitizer: Sanitizer) => Result>>;

/** To refer to any of these is to have a sanitizer. */
function withSanitizer(table: Table): Functions {
  return family(table, (names, run) => ({
    [names]: (call, process) => run(call, process.sanitizer!),
  }));
}

/** `__asan_report_load4` follows a check that failed. `__asan_load4` checks by itself. */
function accessFunctions(verb: string, kind: Access['kind']): Functions {
  const sizes = { 1: 1, 2: 2, 4: 4, 8: 8, 16: 16, N: undefined };
  return family(sizes, (suffix, fixedSize) =>
    family({ '': true, _noabort: false }, (ending, isFatal) => {
      const handle =
        (isKnownBad: boolean): Table[string] =>
        (call, { backtraces, reporter, shadow }) => {
          const [address, size] = [call.pointer(), fixedSize ?? call.size()];
          if (isKnownBad || shadow.firstPoisoned(address, size) !== undefined)
            reporter.badAccess({ address, size, kind }, backtraces.ofCaller(), isFatal);
        };
      return withSanitizer({
        [`__asan_report_${verb}${fixedSize ?? '_n'}${ending}`]: handle(true),
        [`__asan_${verb}${suffix}${ending}`]: handle(false),
      });
    }),
  );
}

const fakeFrames: Table = Object.fromEntries(
  Array.from({ length: frameClassCount }, (_, frameClass): [string, Table[string]][] => [
    [
      `__asan_stack_malloc_${frameClass}`,
      (call, { fakeStack }) => fakeStack.take(frameClass, call.size()),
    ],
    [
      `__asan_stack_free_${frameClass}`,
      (call, { fakeStack }) => fakeStack.release(frameClass, call.pointer()),
    ],
  ]).flat(),
);

const forCompilers: Table = {
  // The runtime starts before any constructor. Dynamic initialization is C++'s.
  '__asan_init __asan_version_mismatch_check_v8': () => undefined,
  __asan_register_globals: (call, { globals }) => globals.register(call.pointer(), call.size()),
  __asan_unregister_globals: (call, { globals }) => globals.unregister(call.pointer(), call.size()),
  __asan_handle_no_return: (_, { stack }) => stack.clear(),
  __asan_alloca_poison: (call, { backtraces, stack }) => {
    const start = call.pointer();
    stack.guardDynamicBlock({
      start,
      end: start + call.size(),
      allocation: backtraces.ofCaller(1),
    });
  },
  __asan_allocas_unpoison: (call, { stack }) =>
    stack.releaseDynamicBlocks(call.pointer(), call.pointer()),
  __asan_poison_stack_memory: (call, { shadow }) =>
    shadow.poison(call.pointer(), call.size(), Poison.afterScope),
  __asan_unpoison_stack_memory: (call, { shadow }) => shadow.unpoison(call.pointer(), call.size()),
  '__sanitizer_ptr_cmp __sanitizer_ptr_sub': (call, sanitizer) =>
    checkPointerPair(sanitizer, call.pointer(), call.pointer()),
};

const forPrograms: Table = {
  __asan_poison_memory_region: (call, { options, shadow }) => {
    if (options.allow_user_poisoning) shadow.poison(call.pointer(), call.size(), Poison.user);
  },
  __asan_unpoison_memory_region: (call, { options, shadow }) => {
    if (options.allow_user_poisoning) shadow.unpoison(call.pointer(), call.size());
  },
  __asan_address_is_poisoned: (call, { shadow }) =>
    shadow.firstPoisoned(call.pointer(), 1) !== undefined,
  __asan_region_is_poisoned: (call, { shadow }) =>
    shadow.firstPoisoned(call.pointer(), call.size()) ?? 0,
  __asan_describe_address: (call, sanitizer) =>
    sanitizer.reporter.write(describeAddress(sanitizer, call.pointer())),
  __asan_get_shadow_mapping: (call, { memory }) => {
    memory.store(call.pointer(), 8, Math.log2(granule));
    memory.store(call.pointer(), 8, shadowOffset);
  },
  __sanitizer_print_stack_trace: (_, { backtraces, reporter }) =>
    reporter.write(backtraces.print(backtraces.inLibrary())),
  __lsan_disable: (_, { heap }) => void heap.ignoring++,
  __lsan_enable: (_, { heap }) => void heap.ignoring--,
  __lsan_ignore_object: (call, { heap }) => {
    const block = heap.blockAround(call.pointer());
    if (block) block.isIgnored = true;
  },
  __lsan_do_leak_check: (_, sanitizer) => sanitizer.finish(),
  __lsan_do_recoverable_leak_check: (_, sanitizer) => sanitizer.reportLeaks(),
};

export const sanitizerFunctions: Functions = {
  ...accessFunctions('load', 'READ'),
  ...accessFunctions('store', 'WRITE'),
  ...withSanitizer({ ...fakeFrames, ...forCompilers, ...forPrograms }),
};
