import type { AssemblyEvidence } from '../../../checks/assembly/report.js';
import { manifest } from '../../../checks/installation.js';
import type { Review, TestReview } from '../../../checks/review/review.js';
import { type Block, paragraph } from '../document.js';
import { compilerName, counted, number } from '../words.js';
import { sanitizerTitles } from './sanitizer.js';

function compiled({ units }: AssemblyEvidence): string {
  const built = units.filter(({ status }) => status !== 'not-built');
  if (built.length === 0) return 'nothing compiled';
  const compilers = new Set(
    built.map((unit) => `${compilerName(unit.compiler)} for ${unit.target}`),
  );
  const share = `${number(built.length)} of ${counted(units.length, 'unit')}`;
  return `${share} compiled by ${[...compilers].join(' and ')}`;
}

function tested({ scope, sanitizer }: TestReview): string {
  if (!scope) return 'no test run';
  const { files, omittedFiles, compiler, runner, commands, isStandIn } = scope;
  const standIn = isStandIn ? ', which was not built from the patch' : '';
  const how = runner === undefined ? 'compiled but not executed' : `run (${runner})`;
  const share = omittedFiles > 0 ? ` of ${number(files + omittedFiles)}` : '';
  const own = `${counted(files, 'test file')}${share} ${how} with ${compilerName(compiler)}${standIn}`;
  const sanitized = sanitizer?.programs
    ? [`${counted(sanitizer.programs, 'program')} run with ${sanitizerTitles[sanitizer.name]}`]
    : [];
  const commanded = commands.map((command) => `'${command}' run`);
  return [...(files > 0 ? [own] : []), ...sanitized, ...commanded].join('; ');
}

/** A maintainer relies on this line, so it claims only what was done. */
export function testedWithSection({ assembly, tests, profile }: Review): Block[] {
  const done = [
    assembly ? compiled(assembly) : 'no assembly compared',
    tests ? tested(tests) : 'no test run',
  ];
  const caveat =
    profile === 'gcc' && !tests?.scope?.commands.length ? ' Not bootstrapped by gnit.' : '';
  return [paragraph(`Tested with gnit ${manifest().version}: ${done.join('; ')}.${caveat}`)];
}
