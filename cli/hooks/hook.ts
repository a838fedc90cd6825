import type { Finding } from '../../checks/finding.js';
import type { Situation } from '../../checks/hooks/situation.js';
import type { Repository } from '../../checks/patch/repository.js';
import type { Block } from '../report/document.js';
import { wantsColor } from '../report/output.js';
import { renderText } from '../report/text.js';

/** One run of a hook by git. */
export interface HookRun {
  readonly repository: Repository;
  readonly situation: Situation;
  /** Git's arguments. */
  readonly words: readonly string[];
}

/** Each hook's module exports this. It returns the exit status: git goes on only after 0. */
export interface HookModule {
  readonly run: (hook: HookRun) => Promise<number>;
}

/** A hook has nothing to say about a good commit. */
export function show(findings: readonly Finding[], ...further: Block[]): void {
  if (findings.length === 0) return;
  const text = renderText([{ kind: 'findings', findings }, ...further], wantsColor({}));
  process.stderr.write(text);
}
