import { linesOf } from '../../../patch/hunks.js';
import type { PatchProblem, PatchRule } from '../../rule.js';
import { problemIn } from '../../changes.js';
import { type Checklist, meeting, unmet } from './checklist.js';
import { docsScope } from './entries.js';

function checklist(machine: string, extraManuals: readonly string[] = []): Checklist {
  const stem = `gcc/config/${machine}/${machine}`;
  return {
    files: [[`${stem}.h`], [`${stem}-protos.h`], [`${stem}.cc`, `${stem}.c`]],
    mentionedIn: [
      'gcc/config.gcc',
      ...['install', 'contrib', ...extraManuals].map((name) => `gcc/doc/${name}.texi`),
      'contrib/config-list.mk',
      'MAINTAINERS',
    ],
    names: [machine],
  };
}

const description = { 'gcc/config/toy/toy.md': ';; Machine description for toy.\n' };

export const backEnd: PatchRule = {
  ...docsScope,
  id: 'docs/back-end',
  source: { document: 'GCC Internals', section: 'Anatomy of a Target Back End' },
  summary: "Give a new back end its headers, its configuration and its entries in GCC's lists.",
  why: `A port that the manuals and \`config-list.mk\` do not know is neither found nor built by others.
    Its source files must also define \`IN_TARGET_CODE\`. The web pages are beyond a patch's reach.`,
  examples: [
    {
      wrong: { after: description },
      right: {
        after: {
          ...description,
          ...meeting(checklist('toy')),
          'gcc/config/toy/toy.cc': '#define IN_TARGET_CODE 1\n',
        },
      },
    },
  ],
  async checkPatch(context) {
    const added = context.patch.files.filter(({ status }) => status === 'added');
    const problems: PatchProblem[] = [];
    for (const change of added) {
      const [, machine, suffix] = /^gcc\/config\/([^/]+)\/\1\.(md|cc?)$/.exec(change.path) ?? [];
      if (suffix === 'md') {
        const hasOptions = added.some(
          ({ path }) => path === `gcc/config/${machine}/${machine}.opt`,
        );
        const list = checklist(machine, hasOptions ? ['invoke'] : []);
        problems.push(...(await unmet(context, change, `back end '${machine}'`, list)));
      } else if (
        suffix &&
        change.incomplete === undefined &&
        !linesOf(change, 'added').some(({ text }) => /^#\s*define IN_TARGET_CODE\b/.test(text))
      ) {
        problems.push(problemIn(change, 'define IN_TARGET_CODE as 1 before including config.h'));
      }
    }
    return problems;
  },
};
