/** The options that the runtime follows, under libasan's names and with their defaults. */
const defaults = {
  abort_on_error: 0,
  allocator_may_return_null: 0,
  allow_user_poisoning: 1,
  detect_invalid_pointer_pairs: 0,
  detect_leaks: 1,
  detect_stack_use_after_return: 0,
  exitcode: 1,
  halt_on_error: 1,
  handle_segv: 1,
  malloc_context_size: 30,
  /** A quarter of libasan's, since it counts against the simulator's memory limit. */
  quarantine_size_mb: 64,
  redzone: 16,
  strict_memcmp: 1,
};

export type Options = typeof defaults;

const words: ReadonlyMap<string, number> = new Map(
  Object.entries({ true: 1, yes: 1, false: 0, no: 0 }),
);

export function defaultOptions(): Options {
  return { ...defaults };
}

/** Sets what a text such as `detect_leaks=0:exitcode=3` says, and returns its fault, if any. */
export function readOptions(text: string, options: Options): string | undefined {
  for (const [setting] of text.matchAll(/(?:"[^"]*"|'[^']*'|[^\s:,])+/g)) {
    const [, name, , value] = /^([^=]*)=(["']?)(.*)\2$/s.exec(setting) ?? [];
    if (name === undefined) return `expected '=' in the option '${setting}'`;
    if (!Object.hasOwn(defaults, name)) continue;
    const number = /^\d{1,9}$/.test(value) ? Number(value) : words.get(value);
    if (number === undefined) return `invalid value for the option ${name}: '${value}'`;
    options[name as keyof Options] = number;
  }
  return undefined;
}
