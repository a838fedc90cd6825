import type { MachineFunction, MachineInstruction } from './machine.js';

/** For dumps. Virtual registers and blocks are numbered as they first appear. */
export function printMachineFunction(code: MachineFunction): string {
  const virtuals = new Map<number, string>();
  const nameOf = (register: number): string => {
    if (register < code.firstVirtual) return code.target.registers.names[register];
    if (!virtuals.has(register)) virtuals.set(register, `%${virtuals.size}`);
    return virtuals.get(register)!;
  };
  const print = (instruction: MachineInstruction): string => {
    const { kind, template, frame } = instruction;
    const slot = frame && (frame.slot === 'dynamic' ? frame.slot : `$${frame.slot.id}`);
    const text = instruction.fill(template, nameOf, frame ? `[${slot}+${frame.offset}]` : '->');
    return `  ${text.replaceAll('\t', ' ').replaceAll('\n', '; ') || kind}`;
  };
  const labels = new Map(code.blocks.map((block, index) => [block, `b${index}`]));
  const lines = code.blocks.flatMap((block) => {
    const body = block.instructions.map(print);
    const successors = block.successors.map((successor) => labels.get(successor)).join(', ');
    return [
      `${labels.get(block)}:`,
      ...body.slice(0, -1),
      `${body.at(-1)} ${successors}`.trimEnd(),
    ];
  });
  return [`function @${code.source.name}`, ...lines, ''].join('\n');
}
