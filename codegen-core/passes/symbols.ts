import type { IrFunction } from '../ir/function.js';
import { type IrModule, isAnonymousConstant } from '../ir/module.js';

/** The symbols that the code, the initializer or the alias of this name mentions. */
function referencesOf(module: IrModule, name: string): string[] {
  const names = module.aliases.filter((alias) => alias.name === name).map(({ target }) => target);
  for (const { symbol } of module.data.get(name)?.relocations ?? []) names.push(symbol);
  for (const block of module.functions.get(name)?.blocks ?? []) {
    for (const { operands } of block.instructions) {
      for (const operand of operands) if (operand.op === 'address') names.push(operand.symbol);
    }
  }
  return names;
}

/** As in gcc, `-O0` keeps what is static and unused, unless it is declared `inline`. */
function roots(module: IrModule, keepsUnused: boolean): string[] {
  const isRoot = (name: string): boolean => {
    const { linkage, used } = module.symbols.get(name) ?? {};
    const attributes = module.functions.get(name)?.attributes ?? {};
    if (attributes.inlineOnly || isAnonymousConstant(name)) return false;
    if (linkage !== 'internal' || used) return true;
    if ((attributes.constructorPriority ?? attributes.destructorPriority) !== undefined)
      return true;
    return keepsUnused && (attributes.inline === undefined || attributes.inline === 'never');
  };
  const aliases = module.aliases.filter((alias) => !alias.isWeakReference).map(({ name }) => name);
  return [...module.functions.keys(), ...module.data.keys()].filter(isRoot).concat(aliases);
}

/** What the starting symbols lead to, each after those that it mentions but for cycles. */
function postorder(starts: readonly string[], next: (name: string) => string[]): Set<string> {
  const finished = new Set<string>();
  const seen = new Set<string>();
  const path = [{ name: '', pending: starts.toReversed() }];
  while (path.length > 0) {
    const name = path[path.length - 1].pending.pop();
    if (name === undefined) finished.add(path.pop()!.name);
    else if (!seen.has(name)) {
      seen.add(name);
      path.push({ name, pending: next(name).reverse() });
    }
  }
  return finished;
}

/** Removes the definitions that nothing needs. Gives the symbols that are still mentioned. */
export function removeUnusedDefinitions(module: IrModule, keepsUnused: boolean): Set<string> {
  const next = (name: string): string[] => referencesOf(module, name);
  const needed = postorder(roots(module, keepsUnused), next);
  // Data may hold the address of a label, though nothing calls the label's function any more.
  const labelled = [...module.functions.values()].filter(
    ({ name, labels }) => !needed.has(name) && labels.some((label) => needed.has(label)),
  );
  for (const name of postorder(
    labelled.map(({ name }) => name),
    next,
  ))
    needed.add(name);
  for (const definitions of [module.functions, module.data]) {
    for (const name of definitions.keys()) if (!needed.has(name)) definitions.delete(name);
  }
  return needed;
}

/** The functions, each after those that it calls but for recursion. */
export function calleesFirst(module: IrModule): IrFunction[] {
  const callees = (name: string): string[] =>
    referencesOf(module, name).filter((symbol) => module.functions.has(symbol));
  return [...postorder([...module.functions.keys()], callees)].flatMap(
    (name) => module.functions.get(name) ?? [],
  );
}
