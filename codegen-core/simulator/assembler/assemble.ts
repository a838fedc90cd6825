import { leastVectorLength } from '../../targets/riscv64/architecture-string.js';
import type { AssemblyUnit } from '../simulation.js';
import { placeRefusal } from '../stops.js';
import { Assembly } from './assembly.js';
import { assembleDirective } from './directives.js';
import { assembleInstruction } from './instruction.js';
import { MacroExpander } from './macros.js';
import type { ObjectFile } from './object.js';
import { parseStatements, splitOperands } from './text.js';

export function assemble({ name, text }: AssemblyUnit): ObjectFile {
  const assembly = new Assembly();
  const expander = new MacroExpander(assembly, (statement) => {
    const assembleOne = statement.name.startsWith('.') ? assembleDirective : assembleInstruction;
    assembleOne(statement.name.toLowerCase(), splitOperands(statement.operands), assembly);
  });
  try {
    expander.run(parseStatements(text));
  } catch (error) {
    throw placeRefusal(error, name, assembly.line);
  }
  const { sections, symbols, fixups, lines } = assembly;
  return {
    name,
    sections: [...sections.values()],
    symbols: symbols.all(),
    fixups,
    lines: lines.marks,
    vectorLength: leastVectorLength(assembly.options.architecture),
  };
}
