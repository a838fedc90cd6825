import { linesOf } from '../../../patch/hunks.js';
import type { PatchProblem, PatchRule } from '../../rule.js';
import { textOf } from '../../changes.js';
import { type Checklist, meeting, unmet } from './checklist.js';
import { docsScope } from './entries.js';

const manuals = ['install', 'contrib', 'frontends', 'standards', 'invoke', 'sourcebuild'];

function checklist(folder: string, language: string = folder): Checklist {
  return {
    files: [[`gcc/${folder}/Make-lang.in`], [`gcc/${folder}/lang-specs.h`]],
    mentionedIn: [...manuals.map((name) => `gcc/doc/${name}.texi`), 'Makefile.def', 'MAINTAINERS'],
    names: [language, folder],
  };
}

const configuration = { 'gcc/toy/config-lang.in': 'language="toy"\n' };

export const frontEnd: PatchRule = {
  ...docsScope,
  id: 'docs/front-end',
  source: { document: 'GCC Internals', section: 'Anatomy of a Language Front End' },
  summary: "Give a new front end its build files and its entries in GCC's manuals.",
  why: `The build needs \`Make-lang.in\`, the driver \`lang-specs.h\`, and users the manuals. Bugzilla and
    the web pages are beyond a patch's reach.`,
  examples: [
    {
      wrong: { after: configuration },
      right: { after: { ...configuration, ...meeting(checklist('toy')) } },
    },
  ],
  async checkPatch(context) {
    const problems: PatchProblem[] = [];
    for (const change of context.patch.files.filter(({ status }) => status === 'added')) {
      const folder = /^gcc\/([^/]+)\/config-lang\.in$/.exec(change.path)?.[1];
      if (folder === undefined) continue;
      const language = /^language="?([^"\s]+)/m.exec(textOf(linesOf(change, 'added')))?.[1];
      problems.push(
        ...(await unmet(context, change, `front end '${folder}'`, checklist(folder, language))),
      );
    }
    return problems;
  },
};
