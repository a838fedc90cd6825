import type * as Sarif from 'sarif';
import { allRules, unwrapped } from '../../checks/catalog.js';
import type { Finding, Fix, Frame } from '../../checks/finding.js';
import { manifest } from '../../checks/installation.js';
import { breaksExpectation, type PatchReview, type Review } from '../../checks/review/review.js';
import type { RuleInfo } from '../../checks/rule.js';
import { explainRule } from '../explain/text.js';
import { backtracesOf, backtraceTitles } from './backtraces.js';

type Result = Sarif.Result & { readonly ruleId: string };

/** What blocks a review without being a finding. A reader of SARIF alone must see that too. */
const evidence = {
  'evidence/test-regression': 'No test has a worse result with the patch.',
  'evidence/test-run': 'The tests ran to the end, without new errors.',
  'evidence/unexpected-change': 'With --expect-no-change, the assembly stays the same.',
};

/** In SARIF's plain text, braces hold an argument's number, and `[text](target)` is a link. */
function message(text: string): Sarif.Message {
  return { text: text.replace(/[{}]/g, '$&$&').replaceAll('](', '\\](') };
}

function uriOf(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}

function inTree(path: string): Sarif.ArtifactLocation {
  return { uri: uriOf(path), uriBaseId: '%SRCROOT%' };
}

/** A region without columns leaves its last line end alone, and so keeps a file's CRLF. */
function replacement({ line, count, lines }: Fix): Sarif.Replacement {
  if (count > 0 && lines.length > 0) {
    const deletedRegion = { startLine: line, endLine: line + count - 1 };
    return { deletedRegion, insertedContent: { text: lines.join('\n') } };
  }
  return {
    deletedRegion: { startLine: line, startColumn: 1, endLine: line + count, endColumn: 1 },
    insertedContent: { text: lines.map((text) => `${text}\n`).join('') },
  };
}

function stackFrame({ function: name, file, line }: Frame): Sarif.StackFrame {
  const physicalLocation =
    file === undefined
      ? undefined
      : { artifactLocation: inTree(file), region: { startLine: line } };
  const logicalLocations = name === undefined ? undefined : [{ name, kind: 'function' }];
  return { location: { physicalLocation, logicalLocations } };
}

/** Code scanning refuses a result without a place, so the commit message gets a name. */
function findingResult(finding: Finding, patch: PatchReview): Result {
  const { file, line, column, excerpt, fix } = finding;
  const artifactLocation = file === null ? { uri: 'commit-message' } : inTree(file);
  const physicalLocation = {
    artifactLocation,
    region: { startLine: line, startColumn: column },
    contextRegion: excerpt ? { startLine: line, snippet: { text: excerpt } } : undefined,
  };
  const changes = fix && file !== null && [{ artifactLocation, replacements: [replacement(fix)] }];
  const stacks = backtracesOf(finding).map(({ event, frames }) => ({
    message: message(backtraceTitles[event]),
    frames: frames.map(stackFrame),
  }));
  return {
    ruleId: finding.rule,
    level: finding.severity,
    message: message(finding.message),
    locations: [{ physicalLocation }],
    stacks: stacks.length > 0 ? stacks : undefined,
    fixes: changes ? [{ artifactChanges: changes }] : undefined,
    properties: { patch: patch.id },
  };
}

function evidenceResult(
  ruleId: keyof typeof evidence,
  text: string,
  artifactLocation: Sarif.ArtifactLocation,
): Result {
  const physicalLocation = { artifactLocation, region: { startLine: 1 } };
  return { ruleId, level: 'error', message: message(text), locations: [{ physicalLocation }] };
}

function testResults({ tests }: Review): Result[] {
  const regressions = tests?.changes.filter(({ verdict }) => verdict === 'regression') ?? [];
  const problems = tests?.problems.filter(({ blocking }) => blocking) ?? [];
  return [
    ...regressions.map(({ name, test, variation, before, after }) => {
      const text = `${before ?? 'absent'} -> ${after ?? 'absent'}: ${name}${variation && ` (${variation})`}`;
      // A sum names a test from its testsuite's folder, which need not be the tree's root.
      return evidenceResult('evidence/test-regression', text, { uri: uriOf(test.split(' ')[0]) });
    }),
    ...problems.map((problem) =>
      evidenceResult('evidence/test-run', problem.message, { uri: 'test-results' }),
    ),
  ];
}

function assemblyResults({ noChangeClaims = [] }: Review): Result[] {
  return noChangeClaims
    .filter(breaksExpectation)
    .flatMap(({ differences }) => differences)
    .map(({ file, name }) =>
      evidenceResult('evidence/unexpected-change', `the assembly of ${name} differs`, inTree(file)),
    );
}

function ruleDescriptor(rule: RuleInfo): Sarif.ReportingDescriptor {
  return {
    id: rule.id,
    shortDescription: { text: unwrapped(rule.summary) },
    fullDescription: { text: unwrapped(`${rule.summary} ${rule.why}`) },
    help: { text: explainRule(rule) },
    defaultConfiguration: { level: rule.severity, enabled: rule.profiles.length > 0 },
  };
}

/** Of the rules that the results name. */
function descriptors(results: readonly Result[]): Sarif.ReportingDescriptor[] {
  const used = new Set(results.map(({ ruleId }) => ruleId));
  const ofEvidence = Object.entries(evidence).map(([id, text]) => ({
    id,
    shortDescription: { text },
  }));
  return [
    ...allRules.filter(({ id }) => used.has(id)).map(ruleDescriptor),
    ...ofEvidence.filter(({ id }) => used.has(id)),
  ];
}

/** Whatever was not looked at, so that an empty list of results is not taken for a clean bill. */
function notifications({ notices, assembly, tests }: Review): Sarif.Notification[] {
  const unbuilt = assembly?.units.filter(({ status }) => status === 'not-built') ?? [];
  const unsanitized = tests?.sanitizer?.unjudged ?? [];
  return [
    ...notices,
    ...(assembly?.reason ? [`no assembly was compared: ${assembly.reason}`] : []),
    ...unbuilt.map(({ file, reason }) => `${file} was not built: ${reason}`),
    ...(tests?.reason ? [`no test ran: ${tests.reason}`] : []),
    ...unsanitized.map(({ file, reason }) => `${file} was not sanitized to the end: ${reason}`),
  ].map((text) => ({ level: 'note', message: message(text) }));
}

/** SARIF 2.1.0. A result's lines are those of the file as its own patch leaves it. */
export function renderSarif(review: Review): string {
  const results = [
    ...review.patches.flatMap((patch) =>
      patch.findings.map((finding) => findingResult(finding, patch)),
    ),
    ...assemblyResults(review),
    ...testResults(review),
  ];
  const rules = descriptors(results);
  const indexes = new Map(rules.map(({ id }, index) => [id, index]));
  const run: Sarif.Run = {
    tool: { driver: { name: 'gnit', version: manifest().version, rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications(review) }],
    columnKind: 'unicodeCodePoints',
    results: results.map((result) => ({ ...result, ruleIndex: indexes.get(result.ruleId) })),
  };
  const log: Sarif.Log = {
    $schema:
      'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json',
    version: '2.1.0',
    runs: [run],
  };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}
