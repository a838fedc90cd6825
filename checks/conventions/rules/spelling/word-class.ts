import type { Phrase } from '../../prose/phrases.js';
import { wordSet } from '../../prose/prose.js';

/** What can follow a noun but not an adjective. After `and` or a comma may come another adjective. */
const afterNouns = wordSet(`
  . ; : ) ! ? ' a an the this that these those it its we they you there
  is are was were be been has have had does do did can cannot could may might must shall should
  will would doesn don isn won needs wants knows expects provides generates emits creates defines
  to of in on at by for from with without into as than if when whenever where whether which while
  because since so but unless until then using rather instead itself already never always also too`);

/** Nouns that compounds such as "back-end" and "compile-time" often describe, and that are no verbs. */
const nouns = wordSet(`
  code hook architecture implementation interface pass file option flag routine pattern tree type
  structure data specific constant error warning diagnostic check test value expression evaluation
  optimization optimizer overhead cost performance behavior condition assertion failure exception
  selection detection information initialization computation penalty
  number register instruction insn operation operand argument parameter arithmetic comparison mode
  unit format literal variable conversion result precision addition subtraction multiplication
  division vector element status environment representation hardware math library emulation
  switch switches release`);

/** The part that a compound plays in its sentence, where the next word leaves no doubt. */
export function wordClassOf({ plural, next }: Phrase): 'noun' | 'adjective' | undefined {
  if (plural || next === '' || afterNouns.has(next)) return 'noun';
  return nouns.has(next) || nouns.has(next.replace(/s$/, '')) ? 'adjective' : undefined;
}
