import { createRequire } from 'node:module';
import Ajv from 'ajv';
import test from 'ava';
import { conclude } from '../../checks/review/review.js';
import { compareSums } from '../../checks/testsuite/sums/comparison.js';
import { parseSum } from '../../checks/testsuite/sums/parse.js';
import { Sandbox } from '../../fixtures/support/sandbox.js';
import { renderSarif } from './sarif.js';

const require = createRequire(import.meta.url);
const schema = require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
const ajv = new Ajv({ schemaId: 'auto', format: 'full' });
ajv.addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json'));
const validate = ajv.compile(schema);

function runOf(t, text) {
  const log = JSON.parse(text);
  t.true(validate(log), JSON.stringify(validate.errors));
  const [run] = log.runs;
  for (const { ruleId, ruleIndex } of run.results)
    t.is(run.tool.driver.rules[ruleIndex].id, ruleId);
  return run;
}

/** As the standard defines a region: without an end column, it stops before the line end. */
function replaced(text, { deletedRegion, insertedContent }) {
  const { startLine, startColumn = 1, endLine = startLine, endColumn } = deletedRegion;
  const lines = text.split(/(?<=\n)/);
  const offset = (line, column) => lines.slice(0, line - 1).join('').length + column - 1;
  const end = offset(endLine, endColumn ?? lines[endLine - 1].replace(/\r?\n$/, '').length + 1);
  return text.slice(0, offset(startLine, startColumn)) + insertedContent.text + text.slice(end);
}

function reviewWith(findings, rest = {}) {
  return conclude({
    parts: [],
    patches: [{ id: 'a', subject: '', findings }],
    notices: [],
    ...rest,
  });
}

const finding = {
  rule: 'style/tabs',
  severity: 'error',
  message: 'm',
  file: 'a.c',
  line: 2,
  column: 1,
};

test('check and review write valid SARIF, whose fix repairs the file', async (t) => {
  const path = 'gcc/tag #1 é.cc';
  const source = '/* Tags.  */\r\n/* 𝒯 has no colour.  */\r\n';
  const sandbox = await Sandbox.repository(t, { 'gcc/BASE-VER': '15.0.0\n' });
  const id = await sandbox.commit('Add tags\n', { [path]: source });
  for (const command of ['check', 'review']) {
    const words = ['--profile=gcc', '--only=changelog,conventions', '--format=sarif'];
    const { status, stdout } = await sandbox.gnit([command, ...words]);
    t.is(status, 1);
    const { results, tool } = runOf(t, stdout);
    const byRule = (rule) => results.find(({ ruleId }) => ruleId === rule);
    t.like(byRule('changelog/missing'), {
      level: 'error',
      locations: [{ physicalLocation: { artifactLocation: { uri: 'commit-message' } } }],
    });
    const spelling = byRule('spelling/american');
    const artifactLocation = { uri: 'gcc/tag%20%231%20%C3%A9.cc' };
    t.like(spelling, {
      level: 'warning',
      locations: [
        { physicalLocation: { artifactLocation, region: { startLine: 2, startColumn: 13 } } },
      ],
      properties: { patch: id },
    });
    const [replacement] = spelling.fixes[0].artifactChanges[0].replacements;
    t.is(replaced(source, replacement), source.replace('colour', 'color'));
    t.regex(tool.driver.rules[spelling.ruleIndex].help.text, /Initialise[^]*Initialize/);
  }
});

test('a fix may join, split, remove or insert lines', (t) => {
  const cases = [
    [2, ['bc'], 'a\nbc\nd\n'],
    [1, ['x', 'y'], 'a\nx\ny\nc\nd\n'],
    [2, [], 'a\nd\n'],
    [0, ['x'], 'a\nx\nb\nc\nd\n'],
  ];
  for (const [count, lines, expected] of cases) {
    const review = reviewWith([{ ...finding, fix: { line: 2, count, lines } }]);
    const [{ fixes }] = runOf(t, renderSarif(review)).results;
    t.is(replaced('a\nb\nc\nd\n', fixes[0].artifactChanges[0].replacements[0]), expected);
  }
});

test('text from a patch is neither a placeholder nor a link', (t) => {
  const review = reviewWith([{ ...finding, message: '@var{0} [here](https://example.com)' }]);
  const [{ message }] = runOf(t, renderSarif(review)).results;
  t.is(message.text, '@var{{0}} [here\\](https://example.com)');
});

test('a clean review has no results, and still says what it did not look at', (t) => {
  const unit = { file: 'a.c', status: 'not-built', reason: 'no b.h', functions: [], data: [] };
  const review = reviewWith([], { notices: ['nothing is staged'], assembly: { units: [unit] } });
  const { results, invocations } = runOf(t, renderSarif(review));
  t.deepEqual(results, []);
  t.deepEqual(
    invocations[0].toolExecutionNotifications.map(({ message }) => message.text),
    ['nothing is staged', 'a.c was not built: no b.h'],
  );
});

test('a regression and a broken expectation are results too', (t) => {
  const sum = (outcome) =>
    parseSum(Buffer.from(`${outcome}: gcc.dg/tag-1.c execution test\n`), 'gcc.sum');
  const claim = { status: 'contradicted', differences: [{ file: 'tag.c', name: 'tag_of' }] };
  const review = reviewWith([], {
    tests: compareSums(sum('PASS'), sum('FAIL')),
    noChangeClaims: [claim],
  });
  const described = runOf(t, renderSarif(review)).results.map(({ level, message, locations }) =>
    [level, locations[0].physicalLocation.artifactLocation.uri, message.text].join(' '),
  );
  t.deepEqual(described, [
    'error tag.c the assembly of tag_of differs',
    'error gcc.dg/tag-1.c PASS -> FAIL: gcc.dg/tag-1.c execution test',
  ]);
});
