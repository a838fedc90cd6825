import type { Command } from 'commander';
import { allRules, familyOf } from '../../checks/catalog.js';
import { InputError } from '../../checks/errors.js';
import type { RuleInfo } from '../../checks/rule.js';
import { didYouMean } from '../../checks/text/suggest.js';
import { action, addExamples, ExitStatus } from '../command.js';
import { explainRule, listRules } from '../explain/text.js';

function unknownRule(name: string): InputError {
  const names = allRules.flatMap((rule) => [rule.id, familyOf(rule), rule.id.split('/')[1]]);
  const hint = didYouMean(name, names) || "; 'gnit explain' lists the rules";
  return new InputError(`no rule or family is named '${name}'${hint}`);
}

/** Takes an id as a report prints it, brackets and all; a family; or the part after the slash. */
function rulesNamed(word: string): readonly RuleInfo[] {
  const name = word.toLowerCase().replace(/^\[|\]$|\/\*?$/g, '');
  const rules = allRules.filter(
    (rule) => familyOf(rule) === name || `/${rule.id}`.endsWith(`/${name}`),
  );
  if (rules.length === 0) throw unknownRule(name);
  return rules;
}

function explain(word: string | undefined): number {
  const rules = word === undefined ? allRules : rulesNamed(word);
  process.stdout.write(rules.length === 1 ? explainRule(rules[0]) : listRules(rules));
  return ExitStatus.clean;
}

export function define(command: Command): void {
  command
    .description('say what a rule asks and why, with a wrong and a right example')
    .argument('[rule]', 'a rule, or a family to list (default: list all rules)')
    .action(action(explain));
  addExamples(command, 'gnit explain style/line-length', 'gnit explain texinfo');
}
