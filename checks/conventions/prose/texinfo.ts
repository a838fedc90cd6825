import type { PatchedFile } from '../patched-file.js';
import { definesHooks, hookTexts } from './hook-texts.js';
import { type Match, matchesIn, type Prose, readsAsEnglish } from './prose.js';
import { maskTexinfo } from './texinfo-syntax.js';

export interface TexinfoParagraph extends Prose {
  /** The same stretch with its commands. */
  readonly source: string;
}

/** A manual is megabytes long, but no environment spans two of its nodes. */
function nodesOf({ text }: PatchedFile): Match[] {
  const nodes: Match[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = text.indexOf('\n@node ', start) + 1 || text.length;
    nodes.push({ start, end, text: text.slice(start, end) });
  }
  return nodes;
}

function sourcesOf(file: PatchedFile): Match[] {
  if (file.language === 'texinfo') return nodesOf(file);
  return definesHooks(file.path) ? hookTexts(file.text) : [];
}

/** The paragraphs that the patch touches, in a manual or in the hook texts of `target.def`. */
export function texinfoOf(file: PatchedFile): TexinfoParagraph[] {
  const repeated = file.language !== 'texinfo' || file.path.endsWith('.in');
  const sources = sourcesOf(file).filter((source) => file.touches(source));
  return sources.flatMap(({ start: base, text: source }) =>
    matchesIn({ start: base, text: maskTexinfo(source) }, /\S.*(?:\n[ \t]*\S.*)*/g)
      .filter((paragraph) => file.touches(paragraph))
      .filter(({ text }) => file.whole || readsAsEnglish(text))
      .map(({ start, end, text }) => {
        return {
          kind: 'manual',
          start,
          text,
          repeated,
          source: source.slice(start - base, end - base),
        };
      }),
  );
}
