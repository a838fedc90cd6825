import { controlCommands, variableCommands } from './control-commands.js';
import { Interpreter } from './interpreter.js';
import { listCommands, stringCommands } from './value-commands.js';

/** The language alone: no command here knows of files, processes or tests. */
export function createInterpreter(): Interpreter {
  return new Interpreter({
    ...controlCommands,
    ...variableCommands,
    ...listCommands,
    ...stringCommands,
  });
}
