/** Everything about a loop that does not depend on how many lanes it gets. */
import type { DominatorTree } from '../../ir/dominators.js';
import type { Block, IrFunction } from '../../ir/function.js';
import type { Value } from '../../ir/instruction.js';
import type { Aliases } from '../analysis/aliases.js';
import { type Comparison, Conditions } from '../analysis/conditions.js';
import type { PassContext } from '../pass.js';
import { type Access, findAccesses } from './accesses.js';
import type { Body } from './body.js';
import type { Candidate } from './candidates.js';
import { Checks } from './checks.js';
import { type Dependences, findDependences } from './dependences.js';
import { Evolution } from './evolution.js';
import { type Carried, flatten, type FlatLoop } from './flatten.js';
import { FoldingEmitter } from './folding.js';
import { Missed } from './missed.js';
import { Ranges } from './ranges.js';
import { CARRIED, findReduction, type Liberties, type Reduction } from './reductions.js';
import { findTripCount, type TripCount } from './trip-count.js';

export interface Plan extends Dependences {
  readonly body: Body;
  readonly ranges: Ranges;
  readonly evolution: Evolution;
  readonly liberties: Liberties;
  readonly trips: TripCount;
  readonly checks: Checks;
  readonly accesses: readonly Access[];
  readonly reductions: readonly Reduction[];
  /** Phis that only remember a value for one iteration. */
  readonly recurrences: ReadonlyMap<Value, Carried>;
  readonly results: readonly Value[];
}

/** What is worked out once for all the loops of a function. */
export interface FunctionFacts {
  readonly owner: IrFunction;
  readonly dominators: DominatorTree<Block>;
  readonly aliases: Aliases;
  readonly context: PassContext;
}

function libertiesOf(context: PassContext): Liberties {
  return {
    reorders: context.isOn('associative-math'),
    isFinite: context.isOn('finite-math-only') && !context.isOn('signed-zeros', true),
    speculates: !context.isOn('trapping-math', true),
  };
}

/** A reduction's lanes hold partial results, so no store and no other phi may depend on it. */
function checkUnobserved({ phi }: Reduction, { body, accesses, carried }: FlatLoop): void {
  const dependents = body.dependentsOf(phi);
  const observed = [
    ...accesses.flatMap(({ instruction }) =>
      [instruction, body.guards.get(instruction) ?? []].flat(),
    ),
    ...carried.filter((other) => other.phi !== phi).map(({ next }) => next),
  ];
  if (observed.some((value) => dependents.has(value))) throw new Missed(CARRIED);
}

export function planLoop(candidate: Candidate, facts: FunctionFacts): Plan {
  const { owner, dominators, aliases, context } = facts;
  const setup = new FoldingEmitter(owner, candidate.blocks.at(-1)!.terminator.location);
  const loop = flatten(candidate, setup, dominators, context);
  const { body, carried, results } = loop;
  const [ranges, liberties] = [new Ranges(), libertiesOf(context)];
  const evolution = new Evolution(body, carried, ranges);
  const holdsOnEntry = (comparison: Comparison): boolean =>
    new Conditions(owner, dominators).decide(comparison, candidate.preheader) === true;
  const trips = findTripCount(loop, { evolution, ranges, holdsOnEntry });

  const recurrences = new Map<Value, Carried>();
  const reductions: Reduction[] = [];
  for (const one of carried.filter(({ phi }) => !evolution.inductions.has(phi))) {
    if (!body.dependentsOf(one.phi).has(one.next)) recurrences.set(one.phi, one);
    else reductions.push(findReduction(one, body, ranges, liberties));
  }
  for (const reduction of reductions) checkUnobserved(reduction, loop);

  const checks = new Checks(setup, ranges, trips);
  for (const bound of trips.bounds) checks.requireBound(bound);
  const accesses = findAccesses(loop, evolution, checks);
  const { module, parameters } = context;
  const dependences = findDependences(accesses, { body, trips, checks, ranges, aliases, module });
  const checkCount = checks.conditions.size + dependences.distances.length;
  if (checkCount > parameters['vect-max-version-for-alias-checks'])
    throw new Missed('too many accesses may overlap to check them all when the loop starts');
  const analyses = { body, ranges, evolution, liberties, trips, checks };
  return { ...analyses, ...dependences, accesses, reductions, recurrences, results };
}
