import { isImportable, isSanitized } from '../runtime/library/catalog.js';
import { Runtime } from '../runtime/library/runtime.js';
import { assemble } from './assembler/assemble.js';
import { RecordingConsole } from './console.js';
import { link } from './linker/link.js';
import { Machine } from './machine/machine.js';
import {
  type AssemblyUnit,
  defaultLimits,
  type Ending,
  type Limits,
  type Refusal,
  type SimulationRequest,
  type SimulationResult,
} from './simulation.js';
import { Exited, Fault, LimitReached, Refused } from './stops.js';
import { chooseVectors } from './vector/options.js';

/** Assembles, links and runs a program. The same request always gives the same result. */
export function simulate(request: SimulationRequest): SimulationResult {
  const { units, arguments: words = ['a.out'], environment = {} } = request;
  const {
    instructions = defaultLimits.instructions,
    memory = defaultLimits.memory,
    output = defaultLimits.output,
  } = request.limits ?? {};
  const limits = { instructions, memory, output };
  const console = new RecordingConsole(request);
  let machine: Machine | undefined;
  let runtime: Runtime | undefined;
  try {
    const objects = units.map(assemble);
    const image = link(objects, isImportable);
    machine = new Machine(image, limits, isSanitized(image), chooseVectors(request, objects));
    machine.load();
    runtime = new Runtime(machine, console);
    return runtime.run({ arguments: words, environment });
  } catch (error) {
    return {
      ending: describeEnding(error, limits, machine?.currentFunction, runtime?.currentFunction),
      output: console.output(),
      sanitizerLog: runtime?.sanitizerLog ?? '',
      instructions: machine?.executed() ?? 0,
      functions: machine?.regions.executedByFunction() ?? new Map(),
      libraryCalls: runtime?.callCounts() ?? new Map(),
    };
  }
}

/** Why the unit does not assemble, if it does not. */
export function checkAssembly(unit: AssemblyUnit): Refusal | undefined {
  return refusalOf(() => assemble(unit));
}

/** Why the units do not make a program, if they do not. */
export function checkLink(units: readonly AssemblyUnit[]): Refusal | undefined {
  return refusalOf(() => link(units.map(assemble), isImportable));
}

function refusalOf(build: () => unknown): Refusal | undefined {
  try {
    build();
    return undefined;
  } catch (error) {
    if (error instanceof Refused) return { kind: error.kind, message: error.message };
    throw error;
  }
}

function describeEnding(
  error: unknown,
  limits: Limits,
  name = '',
  libraryFunction?: string,
): Ending {
  const place = libraryFunction
    ? ` in ${libraryFunction}, called from ${name}`
    : name && ` in ${name}`;
  if (error instanceof Exited)
    return { kind: 'exit', status: error.status, message: error.message };
  if (error instanceof Refused)
    return { kind: error.kind, message: error.message + (name && `, needed${place}`) };
  if (error instanceof Fault)
    return { kind: 'signal', signal: error.signal, function: name, message: error.message + place };
  if (!(error instanceof LimitReached)) throw error;
  const { limit } = error;
  const amount = limits[limit].toLocaleString('en-US');
  const excess =
    limit === 'instructions' ? `${amount} instructions` : `${amount} bytes of ${limit}`;
  return {
    kind: 'limit',
    limit,
    function: name,
    message: `reached the limit of ${excess}${place}`,
  };
}
