import { allRules, byFamily, defaultSeverity, unwrapped } from '../../checks/catalog.js';
import { installedPath } from '../../checks/installation.js';
import type { RuleInfo } from '../../checks/rule.js';
import { conventionsMap, type Paragraph } from './conventions-map.js';
import { examplesText } from './examples.js';
import { factsOf } from './facts.js';

export const referencePath: string = installedPath('docs/rules.md');

const mapTitle = 'The conventions, paragraph by paragraph';

const introduction = `# Rules

<!-- Generated from the rules' metadata. Do not edit: run \`npm run docs:rules\`. -->

An error blocks a commit; a warning or a note does not. \`gnit explain RULE\` prints any entry of this
page, and [settings](settings.md) change a rule's severity or switch it off.

In an example, \`===\` starts a file of a patch.
Where white space matters, \`→\` is a tab and \`·\` a space.`;

/** To a heading, by the anchor that GitHub gives it. */
function link(text: string, heading: string): string {
  return `[${text}](#${heading
    .toLowerCase()
    .replaceAll(' ', '-')
    .replace(/[^\w-]/g, '')})`;
}

function familyTitle(name: string): string {
  return `The ${name} family`;
}

/** To a rule, or for `family/*` to all of a family. */
function ruleLink(id: string): string {
  return link(`\`${id}\``, id.endsWith('/*') ? familyTitle(id.slice(0, -2)) : id);
}

function entry(rule: RuleInfo): string[] {
  return [
    `### ${rule.id}`,
    `${unwrapped(rule.summary)} ${unwrapped(rule.why)}`,
    `\`\`\`text\n${examplesText(rule)}\n\`\`\``,
    factsOf(rule),
  ];
}

function family(name: string, rules: readonly RuleInfo[]): string[] {
  const rows = rules.map(
    (rule) => `| ${ruleLink(rule.id)} | ${defaultSeverity(rule)} | ${rule.fixes ? 'yes' : ''} |`,
  );
  const table = ['| Rule | Default | `--fix` |', '| --- | --- | --- |', ...rows].join('\n');
  return [`## ${familyTitle(name)}`, table, ...rules.flatMap(entry)];
}

function paragraphRow([subject, ...ids]: Paragraph): string {
  return `| ${subject} | ${ids.map(ruleLink).join(', ') || 'human judgment'} |`;
}

function mapSection([title, paragraphs]: [string, readonly Paragraph[]]): string[] {
  const table = ['| Paragraph | Checked by |', '| --- | --- |', ...paragraphs.map(paragraphRow)];
  return [`### ${title}`, table.join('\n')];
}

/** The text of `docs/rules.md`. */
export function renderReference(): string {
  const families = [...byFamily(allRules)];
  const contents = [
    ...families.map(([name, rules]) => `- ${ruleLink(`${name}/*`)}: ${rules.length} rules`),
    `- ${link(mapTitle, mapTitle)}`,
  ];
  const blocks = [
    introduction,
    contents.join('\n'),
    ...families.flatMap(([name, rules]) => family(name, rules)),
    `## ${mapTitle}`,
    'What each paragraph of the GCC Coding Conventions is about, in their order, and what checks it.',
    ...Object.entries(conventionsMap).flatMap(mapSection),
  ];
  return `${blocks.join('\n\n')}\n`;
}
