import { wordSet } from '../../../text/words.js';
import type { Phrase } from '../../prose/phrases.js';

/** What can follow a noun but not an adjective. After `and` or a comma may come another adjective. */
const afterNouns = wordSet(`
  . ; : ) ! ? ' a an the this that these those it its we they you there
  is are was were be been has have had does do did can cannot could may might must shall should
  will would doesn don isn won needs wants knows expects provides generates emits creates defines
  uses makes gives takes produces requires handles decides chooses wishes tries allows seems
  to of in on at by for from with without into as than if when whenever where whether which while
  because since so but unless until then using rather instead itself already never always also too`);

/** Nouns that compounds such as "back-end" and "compile-time" often describe, and that are no verbs. */
const nouns = wordSet(`
  code hook architecture implementation interface pass file option flag routine pattern tree type
  structure data specific constant error warning diagnostic check test value expression evaluation
  optimization optimizer overhead cost performance behavior condition assertion failure exception
  selection detection information initialization computation penalty
  number register instruction insn operation operand argument parameter arithmetic comparison mode
  unit format literal variable conversion result addition subtraction multiplication
  division vector element status environment representation hardware math library emulation
  switch switches release factor store load precision exponent range rounding trap logic subsystem
  processor coprocessor accuracy semantics syntax state stack`);

/** Endings that only nouns have. */
const nounEnding = /^[a-z]{2,}(?:[ts]ion|ment|ity|ness|[ae]nc[ey]|ator)s?$/;

/** Things that a compiler's comments speak of, and that need an article after "it is". */
const countNouns = wordSet(`
  tag value type size name address argument operand parameter parent child children result length
  mode content body caller callee successor predecessor index offset field member element scope
  lifetime initializer source target cost use width range behavior purpose layout color pointer
  block bb base loop header node edge slot clone alias hash class template object container chain
  list entry user owner context origin order number bit byte flag attribute register label symbol
  variable vtable wrapper descendant ancestor sibling bound decl def insn stmt lhs rhs signature`);

function isAmong(words: ReadonlySet<string>, word: string): boolean {
  return (
    words.has(word) ||
    words.has(word.replace(/s$/, '')) ||
    words.has(word.replace(/es$/, '')) ||
    nounEnding.test(word)
  );
}

export function isCountNoun(word: string): boolean {
  return isAmong(countNouns, word);
}

/** The part that a compound plays in its sentence, where the next word leaves no doubt. */
export function wordClassOf({ plural, next }: Phrase): 'noun' | 'adjective' | undefined {
  if (plural || next === '' || afterNouns.has(next)) return 'noun';
  return isAmong(nouns, next) ? 'adjective' : undefined;
}
