/** The constructor that starts a sanitizer's runtime, and the destructor that matches it. */
import { Builder } from '../../ir/builder.js';
import type { FunctionAttributes } from '../../ir/function.js';
import { callProcedure } from '../lowering/library-call.js';
import type { PassContext } from '../pass.js';
import { type ProtectedGlobals, protectGlobals } from './globals.js';
import { POISON, RED_ZONE, shadowOf, shadowWord } from './shadow.js';

/** Before all of the program's own, which start at 101. */
const PRIORITY = 99;

function startFunction(
  context: PassContext,
  name: string,
  attributes: FunctionAttributes,
): Builder {
  const { module, target } = context;
  module.declare(name, { linkage: 'internal' });
  return new Builder(module, name, { parameters: [] }, target.layout.addressType, attributes);
}

function announce(
  builder: Builder,
  context: PassContext,
  { table, count, firsts }: ProtectedGlobals,
  isLoaded: boolean,
): void {
  const values = [builder.address(table), builder.constant(builder.function.addressType, count)];
  callProcedure(builder, `__asan_${isLoaded ? 'register' : 'unregister'}_globals`, values);
  const word = builder.constant('i32', isLoaded ? shadowWord(0, POISON.global) : 0);
  for (const first of firsts) {
    const shadow = shadowOf(builder, context.sanitizer!, builder.address(first), -RED_ZONE);
    builder.store('i32', shadow, word);
  }
}

/** Runs once the module has no definition left that nothing needs. */
export function addSanitizerStartup(context: PassContext): void {
  const { sanitizer, parameters } = context;
  if (!sanitizer) return;
  const isAddress = sanitizer.kind === 'address';
  const globals = isAddress && parameters['asan-globals'] !== 0 && protectGlobals(context);
  const start = startFunction(context, '__sanitizer.start', { constructorPriority: PRIORITY });
  const entries = isAddress
    ? ['__asan_init', '__asan_version_mismatch_check_v8']
    : ['__hwasan_init'];
  for (const entry of entries) callProcedure(start, entry, []);
  if (globals) announce(start, context, globals, true);
  start.finish();
  if (!globals) return;
  const stop = startFunction(context, '__sanitizer.stop', { destructorPriority: PRIORITY });
  announce(stop, context, globals, false);
  stop.finish();
}
