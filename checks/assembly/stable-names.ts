import { createHash } from 'node:crypto';
import type { Block, SplitAssembly } from './blocks.js';
import { symbolsIn } from './statements.js';

/** The symbols that a block's statements mention, in order. */
export function referencesOf({ lines }: Pick<Block, 'lines'>): string[] {
  return lines.flatMap(({ kind, text }) => (kind === 'label' ? [] : symbolsIn(text)));
}

/** gcc numbers static locals across the file, as in `count.3`. Name each after its first user. */
function nameByUser(blocks: readonly Block[]): Map<string, string> {
  const stem = (name: string): string => name.replace(/\.\d+$/, '');
  const numbered = new Set(
    blocks.map(({ name }) => name).filter((name) => /^[^.]+\.\d+$/.test(name)),
  );
  const names = new Map<string, string>();
  const uses = new Map<string, number>();
  const assign = (name: string, wanted: string): void => {
    const count = (uses.get(wanted) ?? 0) + 1;
    uses.set(wanted, count);
    names.set(name, count === 1 ? wanted : `${wanted}.${count}`);
    numbered.delete(name);
  };
  const users = numbered.size > 0 ? blocks.filter(({ kind }) => kind === 'function') : [];
  for (const user of users) {
    for (const name of referencesOf(user)) {
      if (numbered.has(name)) assign(name, `${stem(name)}.${stem(user.name)}`);
    }
  }
  for (const name of numbered) assign(name, `${stem(name)}.static`);
  return names;
}

/** A constant that points at no other label is named by its content. */
function nameByContent(blocks: readonly Block[], isLocal: RegExp): [string, string][] {
  return blocks.flatMap((block): [string, string][] => {
    const data = block.lines.filter(
      ({ kind, text }) => kind !== 'label' && !/^\S*align/.test(text),
    );
    if (block.kind !== 'anonymous' || data.length === 0) return [];
    if (referencesOf(block).some((name) => isLocal.test(name) || /^\D.*\.\d+$/.test(name)))
      return [];
    const content = data.map(({ text }) => text).join('\n');
    return [[block.name, `.LC${createHash('sha256').update(content).digest('hex').slice(0, 8)}`]];
  });
}

/** Names that no edit elsewhere in the file can change, for those that a compiler counted out. */
export function stableNames(
  { blocks, anchors }: SplitAssembly,
  isLocal: RegExp,
): ReadonlyMap<string, string> {
  const bySection = [...anchors].map(([name, section]) => [name, `.LANCHOR${section}`] as const);
  return new Map([...nameByUser(blocks), ...nameByContent(blocks, isLocal), ...bySection]);
}
