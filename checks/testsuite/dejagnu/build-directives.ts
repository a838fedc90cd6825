import { TclError } from '../tcl/errors.js';
import { type Command, type Commands, type Interpreter, taking } from '../tcl/interpreter.js';
import { parseList, toBoolean, toNumber } from '../tcl/values.js';
import { type Plan, toAction } from './plan.js';
import { requirements } from './probes.js';
import { conditionHolds, select, targetMatches } from './selectors.js';
import type { Target } from './target.js';

// The directives that say whether and how a test is built and run. Like DejaGnu's, each command
// gets its line number as the first word.

type Obey = (words: string[], tcl: Interpreter) => unknown;

export function directive(least: number, most: number, obey: Obey): Command {
  return taking(least + 1, most + 1, async ([, ...words], tcl) => void (await obey(words, tcl)));
}

/** `dg-NAME value [{ target ... }]`. */
function onTarget(obey: (value: string) => unknown): Command {
  return directive(1, 2, async ([value, selector], tcl) => {
    const selection = await select(tcl, selector);
    if (selection === 'F' || selection === 'P') throw new TclError("`xfail' not allowed here");
    if (selection === 'S') obey(value);
  });
}

/** Of several `dg-do` lines, the last one for this target counts. */
async function obeyDo(plan: Plan, [word, selector]: string[], tcl: Interpreter): Promise<void> {
  const action = toAction(word);
  const selection = await select(tcl, selector);
  if (selector === undefined) plan.decide({ action, selection, expectation: 'P' });
  else if (selection === 'F') plan.decide({ action, expectation: 'F' });
  else if (selection === 'P') plan.decide({ action });
  else if (selection === 'S' || !plan.isChosen) plan.decide({ action, selection });
}

function optionDirectives(plan: Plan): Commands {
  const byFeature = (prefix: string): Command =>
    directive(0, Infinity, async (features, tcl) => {
      if (plan.isSkipped) return;
      for (const feature of features) plan.flags = await tcl.call(prefix + feature, plan.flags);
    });
  const environment = (variables: Record<string, string>): Command =>
    directive(2, 2, ([name, value]) => (variables[name] = value));
  return {
    'dg-options': onTarget((flags) => (plan.flags = flags)),
    'dg-additional-options': onTarget((flags) => (plan.flags += ` ${flags}`)),
    'dg-add-options': byFeature('add_options_for_'),
    'dg-remove-options': byFeature('remove_options_for_'),
    'dg-additional-sources': onTarget((files) => plan.sources.push(...parseList(files))),
    'dg-timeout': onTarget((seconds) => (plan.seconds = toNumber(seconds))),
    'dg-timeout-factor': onTarget((factor) => (plan.timeFactor = toNumber(factor))),
    'dg-set-compiler-env-var': environment(plan.compilerEnvironment),
    'dg-set-target-env-var': environment(plan.programEnvironment),
  };
}

function conditionDirectives(plan: Plan): Commands {
  const provided = (least: number, obey: () => unknown): Command =>
    directive(
      least,
      4,
      async (words, tcl) => !plan.isSkipped && (await conditionHolds(tcl, words)) && obey(),
    );
  return {
    'dg-skip-if': provided(2, () => plan.decide({ selection: 'N' })),
    'dg-xfail-run-if': provided(2, () => plan.decide({ selection: 'S', expectation: 'F' })),
    'dg-shouldfail': provided(0, () => (plan.expectsFailingExit = true)),
    'dg-ice': provided(0, () => (plan.expectsCrash = true)),
    'dg-xfail-if': directive(2, 4, async (words, tcl) => {
      if (!plan.isSkipped && (await targetMatches(tcl, words[1]))) plan.xfailCondition = words;
    }),
  };
}

function requirementDirectives(plan: Plan, target: Target): Commands {
  const requiring = (isMet: (words: string[], tcl: Interpreter) => Promise<boolean>): Command =>
    directive(0, 2, async (words, tcl) => {
      if (!plan.isSkipped && !(await isMet(words, tcl))) plan.decide({ selection: 'N' });
    });
  const probed = Object.entries(requirements).map(
    ([name, probe]) =>
      [`dg-require-${name}`, requiring(([word = '']) => target.accepts(probe(word)))] as const,
  );
  return {
    ...Object.fromEntries(probed),
    'dg-require-effective-target': requiring(
      async ([keyword = '', selector], tcl) =>
        (await select(tcl, selector)) === 'N' ||
        toBoolean(await tcl.call('is-effective-target', keyword)),
    ),
  };
}

/** The host is local and in the C locale, the stack has no stated limit, and nothing is kept. */
const satisfiedAsItIs = [
  'dg-require-host-local',
  'dg-require-ascii-locale',
  'dg-require-stack-size',
  'dg-additional-files',
  'dg-keep-saved-temps',
];

export function buildDirectives(plan: Plan, target: Target): Commands {
  return {
    ...optionDirectives(plan),
    ...conditionDirectives(plan),
    ...requirementDirectives(plan, target),
    ...Object.fromEntries(satisfiedAsItIs.map((name) => [name, () => undefined])),
    'dg-do': directive(1, 2, (words, tcl) => obeyDo(plan, words, tcl)),
    'dg-prms-id': directive(1, 1, ([number]) => (plan.problemReport = number)),
    'dg-final': directive(1, 1, ([script]) => plan.finals.push(script)),
    'dg-output': directive(1, 2, async ([pattern, selector], tcl) => {
      const selection = await select(tcl, selector);
      if (selection === 'N') return;
      const shouldFail = selection === 'F' || plan.output?.shouldFail === true;
      plan.output = { pattern: (plan.output?.pattern ?? '') + pattern, shouldFail };
    }),
  };
}
