// Gives each changed line of one side to the definition that it belongs to.
import type { HunkLine } from '../../patch/patch.js';
import type { Finder } from '../../source/definitions/find.js';
import { isBlank, type Named, type NamedKind } from '../../source/definitions/named.js';
import { lastPartOf } from './names.js';
import type { View } from './views.js';

/** A definition as one side of the patch has it. */
export interface Version {
  readonly name: string;
  readonly kind: NamedKind;
  /** The comment above it. */
  readonly comment: string;
  readonly code: readonly string[];
  /** Its changed lines, but for blank ones and those of definitions inside it. */
  readonly edits: readonly HunkLine[];
  /** Whether the line with its name is on this side only. */
  readonly isFresh: boolean;
}

export interface Attribution {
  /** The definitions that the hunks show a part of, changed or not. */
  readonly versions: readonly Version[];
  /** The changed lines outside any definition. */
  readonly loose: readonly HunkLine[];
}

function isFresh({ name, line, lastLine }: Named, { lines, shown }: View): boolean {
  // What a hunk's heading names begins above the hunk.
  if (line < 1) return false;
  const word = lastPartOf(name);
  const offset = lines.slice(line - 1, lastLine).findIndex((text) => text.includes(word));
  return (shown.get(line + Math.max(0, offset))?.kind ?? 'context') !== 'context';
}

/** For each shown line, the definitions around it, outermost first. */
function nestings(found: readonly Named[], { shown }: View): Map<number, Named[]> {
  const pending = found.toSorted((a, b) => b.firstLine - a.firstLine || a.lastLine - b.lastLine);
  const nesting = new Map<number, Named[]>();
  let open: Named[] = [];
  for (const number of [...shown.keys()].sort((left, right) => left - right)) {
    const waiting = pending.findLastIndex(({ firstLine }) => firstLine > number) + 1;
    open = [...open, ...pending.splice(waiting).reverse()];
    open = open.filter(({ lastLine }) => lastLine >= number);
    nesting.set(number, open);
  }
  return nesting;
}

const bodies: ReadonlySet<NamedKind> = new Set(['class', 'struct', 'union', 'enum', 'function']);

export function attribute(view: View, find: Finder): Attribution {
  const { lines, shown, heading } = view;
  const nesting = nestings(find(lines, { heading, near: [...shown.keys()] }), view);
  const edits = new Map<Named, HunkLine[]>(
    [...nesting.values()].flat().map((named) => [named, []]),
  );
  const fresh = new Set([...edits.keys()].filter((named) => isFresh(named, view)));
  const loose: HunkLine[] = [];
  for (const [number, line] of shown) {
    if (line.kind === 'context' || isBlank(line.text)) continue;
    const around = nesting.get(number) ?? [];
    // What comes or goes with its class or function needs no entry of its own.
    const owner =
      around.find((named) => bodies.has(named.kind) && fresh.has(named)) ?? around.at(-1);
    ((owner && edits.get(owner)) ?? loose).push(line);
  }
  const versions = [...edits].map(([named, own]): Version => {
    const [first, start] = [named.firstLine, named.line].map((line) => Math.max(0, line - 1));
    return {
      name: named.name,
      kind: named.kind,
      comment: lines.slice(first, start).join('\n'),
      code: lines.slice(start, named.lastLine),
      edits: own,
      isFresh: fresh.has(named),
    };
  });
  return { versions, loose };
}
