import { BackendError } from '../ir/errors.js';

/** By the flag's name. One that ends in `=` gets the rest of the word. */
export type FlagHandlers = Readonly<Record<string, (value: string) => unknown>>;

/** Applies `-m` flags in order. `harmless` matches those that need no handling. */
export function applyMachineFlags(
  flags: readonly string[],
  handlers: FlagHandlers,
  harmless: RegExp,
): void {
  for (const flag of flags) {
    const [, name, value] = /^([^=]*=?)(.*)/s.exec(flag)!;
    if (Object.hasOwn(handlers, name)) handlers[name](value);
    else if (!harmless.test(flag)) {
      throw new BackendError('sorry', `'${flag}' is not supported for this target`);
    }
  }
}

/** The entry of a table that a flag's value names. */
export function choose<Item>(
  flag: string,
  value: string,
  table: Readonly<Record<string, Item>>,
): Item {
  if (Object.hasOwn(table, value)) return table[value];
  const known = Object.keys(table).join(', ');
  throw new BackendError('sorry', `'${flag}${value}' is not supported; the choices are: ${known}`);
}
