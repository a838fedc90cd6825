import { byFamily, defaultSeverity, unwrapped } from '../../checks/catalog.js';
import type { RuleInfo } from '../../checks/rule.js';
import { examplesText } from './examples.js';
import { factsOf } from './facts.js';

/** As many words as fit in 80 columns. */
const fullLine = /\S.{0,79}(?= |$)|\S+/g;

function fill(text: string): string {
  return (unwrapped(text).match(fullLine) ?? []).join('\n');
}

export function explainRule(rule: RuleInfo): string {
  const parts = [
    rule.id,
    fill(rule.summary),
    fill(rule.why),
    examplesText(rule),
    fill(factsOf(rule)),
  ];
  return `${parts.join('\n\n')}\n`;
}

/** One line for each rule, so that `grep` finds it. */
export function listRules(rules: readonly RuleInfo[]): string {
  const idWidth = Math.max(...rules.map(({ id }) => id.length));
  const line = (rule: RuleInfo): string =>
    `${rule.id.padEnd(idWidth)}  ${defaultSeverity(rule).padEnd(7)}  ${unwrapped(rule.summary)}\n`;
  return [...byFamily(rules).values()].flat().map(line).join('');
}
