import { readFileSync } from 'node:fs';
import test from 'ava';
import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { allRules } from '../../checks/catalog.js';
import { conventionsMap } from './conventions-map.js';
import { referencePath, renderReference } from './reference.js';

const page = renderReference();
const descendants = (node) => [node, ...(node.children ?? []).flatMap(descendants)];
const nodes = descendants(unified().use(remarkParse).use(remarkGfm).parse(page));
const ofType = (wanted) => nodes.filter(({ type }) => type === wanted);

test('docs/rules.md is current', (t) => {
  const saved = readFileSync(referencePath, 'utf8').replaceAll('\r\n', '\n');
  t.true(saved === page, 'docs/rules.md is out of date: run "npm run docs:rules"');
});

test('each link within the page leads to one heading', (t) => {
  const anchors = ofType('heading').map(({ children: [{ value }] }) =>
    value
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
  const targets = ofType('link').flatMap(({ url }) => (url.startsWith('#') ? url.slice(1) : []));
  t.true(targets.length > allRules.length);
  const broken = targets.filter(
    (target) => anchors.filter((anchor) => anchor === target).length !== 1,
  );
  t.deepEqual(broken, [], 'a rule was renamed or dropped: mend cli/explain/conventions-map.ts');
});

test("no rule's text turns into markup by accident", (t) => {
  const accidents = ['html', 'emphasis', 'strong', 'delete'].flatMap(ofType).slice(1);
  const lines = accidents.map(({ position }) => page.split('\n')[position.start.line - 1]);
  t.deepEqual(lines, [], 'put code between backquotes');
});

test('each rule that cites the conventions has its paragraph', (t) => {
  const mapped = Object.values(conventionsMap)
    .flat()
    .flatMap(([, ...ids]) => ids);
  const missing = allRules
    .filter(({ source }) => source.document === 'GCC Coding Conventions')
    .filter(({ id }) => !mapped.includes(id) && !mapped.includes(id.replace(/\/.*/, '/*')));
  t.deepEqual(
    missing.map(({ id }) => id),
    [],
    'add these to cli/explain/conventions-map.ts',
  );
});
