import { Rounding } from '../float/format.js';
import type { InstructionType } from '../isa/instructions.js';
import { extract } from '../isa/operands.js';
import { Cost } from '../machine/budget.js';
import type { Hart, Step } from '../machine/host-instructions.js';
import { illegalInstruction } from '../stops.js';
import { accessSemantics, wholeRegisterAccess } from './access.js';
import { Binding, type Semantics } from './binding.js';
import { floatSemantics } from './float.js';
import { integerSemantics } from './integer.js';
import { maskSemantics } from './mask.js';
import { permuteSemantics } from './permute.js';
import type { VectorType } from './state.js';

/** By mnemonic, or by its first part. Each key of the tables lists several. */
const semanticsByName: ReadonlyMap<string, Semantics> = new Map(
  [integerSemantics, floatSemantics, maskSemantics, permuteSemantics]
    .flatMap((table) => Object.entries(table))
    .flatMap(([names, semantics]) => names.split(' ').map((name) => [name, semantics])),
);

function semanticsOf({ name, operands }: InstructionType): Semantics {
  if (operands.includes('base')) return accessSemantics;
  return semanticsByName.get(name) ?? semanticsByName.get(name.split('.')[0])!;
}

/** `vsetvli`, `vsetivli` and `vsetvl`. */
function configuration(
  { registers, vectors }: Hart,
  { operands }: InstructionType,
  word: number,
): Step {
  const [destination, source, last] = operands.map((operand) => extract(operand, word));
  const [isLengthGiven, isTypeGiven] = [operands[1] !== 'rs1', operands[2] !== 'rs2'];
  return () => {
    const type = vectors.typeOf(isTypeGiven ? last : registers.address(last));
    if (isLengthGiven) vectors.configure(type, source);
    else if (source !== 0) vectors.configure(type, registers.address(source));
    else if (destination !== 0) vectors.configure(type, Infinity);
    // Keeping `vl` while VLMAX changes is reserved.
    else
      vectors.configure(
        type?.capacity === vectors.type?.capacity ? type : undefined,
        vectors.length,
      );
    registers.setInteger(destination, vectors.length);
  };
}

/** The step of a vector instruction. It is bound to each `vtype` once, when it first meets it. */
export function vectorStep(hart: Hart, instruction: InstructionType, word: number): Step {
  const { name, extension } = instruction;
  if (name.startsWith('vset')) return configuration(hart, instruction, word);
  const { vectors, registers, budget } = hart;
  const semantics = semanticsOf(instruction);
  const fixedType = wholeRegisterAccess.test(name) ? vectors.typeOf(0) : undefined;
  const isFloat = extension === 'zve32f';
  const steps = new Map<VectorType, Step>();
  let boundType: VectorType | undefined;
  let step: Step;
  return () => {
    const type = fixedType ?? vectors.type;
    if (!type) throw illegalInstruction(word, `${name}: vill is set`);
    if (isFloat && registers.rounding > Rounding.nearestAway) {
      throw illegalInstruction(word, `${name}: frm holds no rounding mode`);
    }
    if (type !== boundType) {
      step = steps.get(type) ?? semantics(new Binding(hart, instruction, word, type));
      steps.set((boundType = type), step);
    }
    budget.spend(vectors.length * Cost.vectorElement);
    step();
    vectors.start = 0;
  };
}
