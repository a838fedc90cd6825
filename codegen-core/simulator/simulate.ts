import type { AssemblyUnit, Refusal, SimulationRequest, SimulationResult } from './simulation.js';

const missing: Refusal = { kind: 'unsupported', message: 'the simulator is not built yet' };

/** Assembles, links and runs a program. The same request always gives the same result. */
export function simulate(_request: SimulationRequest): SimulationResult {
  const output = new Uint8Array();
  return {
    ending: missing,
    output,
    instructions: 0,
    functions: new Map(),
    libraryCalls: new Map(),
  };
}

/** Why the unit does not assemble, if it does not. */
export function checkAssembly(_unit: AssemblyUnit): Refusal | undefined {
  return missing;
}

/** Why the units do not make a program, if they do not. */
export function checkLink(_units: readonly AssemblyUnit[]): Refusal | undefined {
  return missing;
}
