import type { HunkLine } from '../../../patch/patch.js';
import type { PatchRule } from '../../rule.js';
import { docsScope, type Feature, mentions, undescribed } from './entries.js';

/** The first lines of the records that define no option. */
const otherRecords =
  /^(?:Language|(?:Target)?Variable|TargetSave|(?:Header|Source)Include|Enum(?:Value)?)$/;
const needsNoEntry = /\b(?:Undocumented|Ignore|WarnRemoved|RejectDriver|Alias)\b/;
/** A front end accepts another's option by repeating its record, with this in place of a help text. */
const repeated = /^;\s*Documented (?:in|for|as)\b/i;

const frontEndManuals = new Map([
  ['fortran', 'gcc/fortran/invoke.texi'],
  ['d', 'gcc/d/gdc.texi'],
  ['go', 'gcc/go/gccgo.texi'],
  ['rust', 'gcc/rust/gccrs.texi'],
  ['m2', 'gcc/doc/gm2.texi'],
  ['lto', 'gcc/doc/lto-dump.texi'],
]);
const compilerManuals = ['invoke', 'params', 'cppopts', 'cppdiropts', 'cppwarnopts'].map(
  (name) => `gcc/doc/${name}.texi`,
);

/** A record is a name, a line of properties and a help text, with a blank line before it. */
function nameAt(lines: readonly HunkLine[], index: number): string | undefined {
  const [previous, name, properties, help] = [index - 1, index, index + 1, index + 2].map(
    (at) => lines[at]?.text.trim() ?? '',
  );
  if (!/^(?:;|$)/.test(previous) || !/^[-\w][-\w+=.,:]*$/.test(name) || otherRecords.test(name))
    return undefined;
  const isNew = /^[A-Z]/.test(properties) && !repeated.test(help);
  return isNew && !needsNoEntry.test(properties) ? name : undefined;
}

function parameterOf(name: string): string | undefined {
  return /^-param=(.*?)=?$/.exec(name)?.[1];
}

/** The manual lists an option that is on by default in its negative form. */
function isDescribed(name: string, manual: string): boolean {
  const parameter = parameterOf(name);
  if (parameter !== undefined) return mentions(manual, parameter);
  // A table may list the values of `-fpreview=@var{id}` apart from the option.
  const [, stem, value] = /^(.*=)(.+)/.exec(name) ?? [];
  if (value) return isDescribed(stem, manual) && mentions(manual, value);
  const positive = name.replace(/^([fgmW])no-/, '$1');
  return [positive, positive.replace(/^[fgmW]/, '$&no-')].some((form) =>
    /[-=,:]$/.test(form)
      ? manual.includes(`-${form}`) || mentions(manual, `-${form.slice(0, -1)}`)
      : mentions(manual, `-${form}`),
  );
}

const options: Feature = {
  // Ada's and the newer front ends' manuals are not written in Texinfo.
  definedIn: /^gcc\/(?!testsuite\/|ada\/|cobol\/|algol68\/).*\.opt$/,
  nameAt,
  manuals(path) {
    const own = frontEndManuals.get(path.split('/')[1]);
    return [...(own ? [own] : []), ...compilerManuals, ...frontEndManuals.values()];
  },
  isDescribed,
  title: (name) => (parameterOf(name) ? `'--param ${parameterOf(name)}'` : `the option '-${name}'`),
};

const record = {
  'gcc/common.opt': 'fmemory-tags\nCommon Var(flag_memory_tags)\nTag each allocation.\n',
};

export const option: PatchRule = {
  ...docsScope,
  id: 'docs/option',
  summary: 'Document each new option and `--param` in `invoke.texi`.',
  why: `Users cannot find what the manual does not list. A front end's options may be in its own
    manual. An option marked \`Undocumented\`, \`Ignore\` or \`Alias\` is left alone.`,
  examples: [
    {
      wrong: { after: record },
      right: {
        after: { ...record, 'gcc/doc/invoke.texi': '@item -fmemory-tags\nTag each allocation.\n' },
      },
    },
  ],
  checkPatch: (context) => undescribed(options, context),
};
