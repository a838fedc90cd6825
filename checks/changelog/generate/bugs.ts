// The PR and DR lines of a template. The server rejects a PR without its component.
import { posix } from 'node:path';
import { InputError } from '../../errors.js';
import { uniqueBy } from '../../groups.js';
import type { FileChange, Patch } from '../../patch/patch.js';

export interface BugReport {
  readonly component: string;
  readonly summary: string;
}

export interface BugOptions {
  /** More PRs, as `c++/123`, `PR c++/123` or `123`. */
  readonly bugs?: readonly string[];
  /** Asks Bugzilla. The result has the reports that it knows, by number. */
  readonly lookUp?: (ids: readonly string[]) => Promise<ReadonlyMap<string, BugReport>>;
}

export interface Bug {
  readonly id: string;
  /** Absent for a defect report against a language standard. */
  readonly component?: string;
  readonly summary?: string;
  /** Set where the component is only a guess. */
  readonly isGuess?: boolean;
}

interface Reference {
  readonly tracker: 'PR' | 'DR';
  readonly id: string;
  readonly component?: string;
  /** The author has named it, so it must not be left out. */
  readonly isRequired?: boolean;
}

/** Further down, a test may speak of bugs that it works around. */
const headLines = 10;

const componentsByPath: readonly (readonly [RegExp, string])[] = [
  [/^gcc\/(?:common\/)?config\//, 'target'],
  [/^gcc\/cp\//, 'c++'],
  [/^gcc\/m2\/|^libgm2\//, 'modula2'],
  [/^gcc\/(?:tree-(?:ssa|vect)|gimple-(?:ssa|range)|match\.pd)/, 'tree-optimization'],
  [/^gcc\/ipa-/, 'ipa'],
  [/^libcpp\//, 'preprocessor'],
  [/^libgfortran\//, 'libfortran'],
  [/^libstdc\+\+-v3\//, 'libstdc++'],
];

export function bugLine({ id, component }: Bug): string {
  return component === undefined ? `DR ${id}` : `PR ${component}/${id}`;
}

function parseReference(text: string): Reference {
  const match = /^(PR|DR)? ?(?:([a-z\d+-]+)\/)?(\d+)$/i.exec(text.trim());
  if (!match) throw new InputError(`'${text}' is no PR: write it as component/12345`);
  const tracker = match.at(1)?.toUpperCase() === 'DR' ? 'DR' : 'PR';
  return { tracker, component: match.at(2), id: match[3], isRequired: true };
}

function inSubject(subject: string): Reference[] {
  const forms = /\bPR\s*(?:([a-z\d+-]+)\/)?(\d{4,7})\b|^([a-z\d+-]+)\/(\d{4,7})\b/g;
  return [...subject.matchAll(forms)].map((match) => {
    const [component, id] = match.at(2) === undefined ? match.slice(3) : match.slice(1);
    return { tracker: 'PR', component, id, isRequired: true };
  });
}

function inTest({ path, hunks }: FileChange): Reference[] {
  const head = (hunks.at(0)?.lines ?? []).slice(0, headLines).map(({ text }) => text);
  const end = head.findIndex((text) => /\{\s+dg-(?:error|warning)/.test(text));
  const comments = (end < 0 ? head : head.slice(0, end)).join('\n');
  const forms = /\bPR ?(?:([a-z\d+-]+)\/)?(\d{3,7})\b|(?:\/[/*]|^[Cc*!])\s+DR (\d+)/gm;
  const named = [...comments.matchAll(forms)].map((match): Reference => {
    const [, component, id, defect] = match;
    return defect ? { tracker: 'DR', id: defect } : { tracker: 'PR', component, id };
  });
  const id = /(?:^|[\W_])pr(\d{4,7})(?!\d)/i.exec(posix.basename(path))?.[1];
  return id === undefined ? named : [...named, { tracker: 'PR', id }];
}

/** The subject's tag, or the one part of GCC that the patch changes. */
function guessComponent({ subject, files }: Patch, known: ReadonlySet<string>): string | undefined {
  const tag = /^([\w+-]+):/.exec(subject)?.[1].toLowerCase();
  if (tag !== undefined && known.has(tag)) return tag;
  const suggestions = files
    .filter(({ path }) => !/(?:^|\/)(?:testsuite|doc)\//.test(path))
    .map(({ path }) => {
      const folder = /^(?:gcc\/)?([^/]+)\//.exec(path)?.[1] ?? '';
      return componentsByPath.find(([pattern]) => pattern.test(path))?.[1] ?? folder;
    });
  return new Set(suggestions).size === 1 && known.has(suggestions[0]) ? suggestions[0] : undefined;
}

export interface FoundBugs {
  readonly bugs: readonly Bug[];
  /** The numbers that a test gives without a clue to their component. */
  readonly unplaced: readonly string[];
}

/** The bugs of the options, the subject and the new tests, in that order. */
export async function findBugs(
  patch: Patch,
  components: ReadonlySet<string>,
  options: BugOptions,
): Promise<FoundBugs> {
  const tests = patch.files.filter(
    ({ status, path }) => status === 'added' && path.includes('testsuite/'),
  );
  const given = (options.bugs ?? []).map(parseReference);
  const all = [...given, ...inSubject(patch.subject), ...tests.flatMap(inTest)];
  const references = uniqueBy(all, ({ tracker, id }) => tracker + id);
  const numbers = references.filter(({ tracker }) => tracker === 'PR').map(({ id }) => id);
  const reports = numbers.length > 0 ? await options.lookUp?.(numbers) : undefined;
  const inMessage = [...(patch.message ?? '').matchAll(/(?<![a-z\d+-])([a-z\d+-]+)\/(\d+)/g)];
  const stated = [...all, ...inMessage.map(([, component, id]) => ({ component, id }))];
  const bugs = references.flatMap(({ tracker, id, isRequired }): Bug[] => {
    if (tracker === 'DR') return [{ id }];
    const { summary, component: filed } = reports?.get(id) ?? {};
    const candidates = [
      filed,
      ...stated.filter((one) => one.id === id).map((one) => one.component),
    ];
    const component = candidates.find((name) => components.has(name ?? ''));
    if (component !== undefined) return [{ id, component, summary }];
    const guess = guessComponent(patch, components) ?? (isRequired ? 'other' : undefined);
    return guess === undefined ? [] : [{ id, component: guess, summary, isGuess: true }];
  });
  return { bugs, unplaced: numbers.filter((id) => !bugs.some((bug) => bug.id === id)) };
}

/** What the author should know about bugs that a template gets, or lacks. */
export function bugNotices({ bugs, unplaced }: FoundBugs): string[] {
  const cure = (id: string): string => `-b component/${id} gives it, and -p asks Bugzilla`;
  return [
    ...bugs
      .filter(({ isGuess }) => isGuess)
      .map((bug) => `the component of '${bugLine(bug)}' is a guess: ${cure(bug.id)}`),
    ...unplaced.map((id) => `PR ${id} is left out for lack of its component: ${cure(id)}`),
  ];
}
