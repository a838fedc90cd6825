import type { HunkLine } from '../../../patch/patch.js';
import type { PatchRule } from '../../rule.js';
import { textOf } from '../../changes.js';
import { docsScope, type Feature, undescribed } from './entries.js';

const head = /^\(define_(?:\w+_)?constraint\s+"(\w+)"/;

/** The description is a definition's second string; for a register constraint, the third. */
function nameAt(lines: readonly HunkLine[], index: number): string | undefined {
  const name = head.exec(lines[index].text)?.[1];
  if (name === undefined) return undefined;
  const [definition] = textOf(lines.slice(index, index + 12)).split(/\n\s*\n|\n\(/);
  const strings = definition.match(/"[^"]*"?/g) ?? [];
  const description = strings.at(definition.startsWith('(define_register_') ? 2 : 1);
  return description === undefined || /^"\s*@internal/.test(description) ? undefined : name;
}

/** Each target has a section of the manual, whose heading names the target's folder. */
function isDescribed(name: string, manual: string, path: string): boolean {
  const folder = path.split('/').slice(1, 3).join('/');
  const sections = manual.split(/^@item .*---(?=@file\{config\/)/m);
  const section = sections.find((text) => text.startsWith(`@file{${folder}/`)) ?? manual;
  return new RegExp(`^@itemx? +(?:.*[ ,{])?${name}\\b`, 'm').test(section);
}

const constraints: Feature = {
  definedIn: /^gcc\/(?:config\/.*|common)\.md$/,
  nameAt,
  manuals: () => ['gcc/doc/md.texi'],
  isDescribed,
  title: (name) => `the constraint '${name}', which is not marked @internal,`,
};

const definition = {
  'gcc/config/riscv/constraints.md':
    '(define_constraint "Tg"\n  "A memory tag."\n  (match_code "const_int"))\n',
};

export const constraint: PatchRule = {
  ...docsScope,
  id: 'docs/constraint',
  summary: 'Document each new constraint in `md.texi`, or mark it `@internal`.',
  why: 'Users write constraints in `asm` statements, and must know which of them will stay.',
  examples: [
    {
      wrong: { after: definition },
      right: { after: { ...definition, 'gcc/doc/md.texi': '@item Tg\nA memory tag.\n' } },
    },
  ],
  checkPatch: (context) => undescribed(constraints, context),
};
