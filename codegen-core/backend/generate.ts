import type { IrFunction } from '../ir/function.js';
import type { IrModule } from '../ir/module.js';
import { printFunction } from '../ir/printer.js';
import { PassManager } from '../passes/manager.js';
import { addSanitizerStartup } from '../passes/sanitize/startup.js';
import { calleesFirst, removeUnusedDefinitions } from '../passes/symbols.js';
import { LOWERING, OPTIMIZATION } from '../passes/table.js';
import { MachineFunction } from './machine.js';
import type { BackendOptions } from './options.js';
import { writeFunction } from './output/function.js';
import { writeHeader, writeTrailer } from './output/module.js';
import { AssemblyWriter } from './output/writer.js';
import { printMachineFunction } from './printer.js';
import { MACHINE_PASSES } from './table.js';

function wantsUnwindTables(manager: PassManager): boolean {
  // A sanitizer's runtime needs them for its backtraces.
  const byDefault = manager.context.target.frame.unwindTables || !!manager.context.sanitizer;
  return (
    manager.context.isOn('asynchronous-unwind-tables', byDefault) ||
    manager.context.isOn('unwind-tables') ||
    manager.context.isOn('exceptions')
  );
}

function generateFunction(
  source: IrFunction,
  manager: PassManager,
  write: (code: MachineFunction) => void,
): void {
  const { context } = manager;
  manager.runPasses(LOWERING, source);
  const code = new MachineFunction(source, context.target);
  code.usesFramePointer = !manager.context.isOn('omit-frame-pointer', true);
  const print = (): string => printMachineFunction(code);
  for (const pass of MACHINE_PASSES)
    manager.runStep(pass, source, () => pass.run(code, context), print);
  manager.runStep({ name: 'output', from: 0 }, source, () => write(code), print);
  // A large module would otherwise hold all its IR to the end.
  source.blocks = [];
}

/** Gives the module's text for GNU as, and uses the module up. Throws only `BackendError`. */
export function generateAssembly(module: IrModule, options: BackendOptions): string {
  const manager = new PassManager(module, options);
  const keepsUnused = !manager.context.optimizes;
  removeUnusedDefinitions(module, keepsUnused);
  for (const owner of calleesFirst(module)) {
    manager.trace?.record(owner.name, 'front-end', printFunction(owner));
    manager.runPasses(OPTIMIZATION, owner);
  }
  for (const { name, attributes } of module.functions.values()) {
    if (attributes.inlineOnly) module.functions.delete(name);
  }
  const referenced = removeUnusedDefinitions(module, keepsUnused);
  addSanitizerStartup(manager.context);
  const writer = new AssemblyWriter(module, options.debugLines ?? false);
  writeHeader(writer, options.target);
  const unwinds = wantsUnwindTables(manager);
  for (const source of module.functions.values()) {
    generateFunction(source, manager, (code) => writeFunction(writer, code, unwinds));
  }
  writeTrailer(writer, options.target, referenced);
  manager.reportTimes();
  return writer.toString() + (manager.trace?.toString() ?? '');
}
