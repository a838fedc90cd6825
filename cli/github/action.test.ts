import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import test from 'ava';
import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { parse } from 'yaml';
import { installedPath } from '../../checks/installation.js';
import { memoryLeak } from '../../checks/testsuite/sanitizer/findings.js';
import { gccTree, text, unit } from '../../fixtures/support/changelog.js';
import { actionManifest, expand, mapValues } from '../../fixtures/support/github/job.js';
import { OpenApi } from '../../fixtures/support/github/openapi.js';
import { refusal } from '../../fixtures/support/github/pull-request.js';
import { Scene } from '../../fixtures/support/github/scene.js';
import { token } from '../../fixtures/support/github/server.js';
import { squashMessage } from './description.js';
import { fitMarkdown } from './fit.js';

const api = new OpenApi();
const quick = { only: 'changelog,conventions' };
const quiet = { ...quick, comment: false, suggestions: false };
const marker = '<!-- gnit comment review -->';

const entry = (subject, line = 'expr.cc (expand): Return one.') =>
  text(subject, '', 'gcc/ChangeLog:', '', `\t* ${line}`);
const untidy = (name) => unit(name, 1).replace('1;', '1; ');
const writes = ({ calls }) =>
  calls.filter(({ id }) => /create|update/.test(id)).map(({ id, status }) => `${id} ${status}`);

/** A pull request of one commit, with one finding that has a fix. */
async function untidyScene(t) {
  const scene = await Scene.open(t, api, gccTree);
  await scene.origin.commit(entry('expr: Return one'), { 'gcc/expr.cc': untidy('expand') });
  return scene;
}

/** Gives these replies to the first calls of an operation. */
function interrupt(server, replies) {
  server.interfere = ({ id }, serve) => replies[id]?.shift()?.(serve);
}

function nodesOf(markdown) {
  const all = (node) => [node, ...(node.children ?? []).flatMap(all)];
  return all(unified().use(remarkParse).use(remarkGfm).parse(markdown));
}

test('the first run posts, and a second push updates and repeats nothing', async (t) => {
  const scene = await untidyScene(t);
  const { comments, lineComments } = scene.server.pull;
  const first = await scene.run(quick);
  t.like(first, { status: 1, stderr: '' });
  t.like(first.outputs, { verdict: 'blocked', errors: '1', warnings: '0', regressions: '0' });
  t.is(first.outputs['comment-url'], 'https://example.com/comments/1');
  t.is(JSON.parse(readFileSync(first.outputs['review-file'], 'utf8')).schemaVersion, 1);
  t.is(readFileSync(first.outputs['report-file'], 'utf8'), first.summary);
  t.regex(readFileSync(first.outputs['html-file'], 'utf8'), /<title>gnit: Blocked: 1 error/);
  t.regex(first.summary, /^# \*\*Blocked\*\*: 1 error\n[^]*`gcc\/expr.cc:6:12`/);
  t.regex(
    first.commands.join('\n'),
    /^::error title=style\/\S+,file=gcc\/expr.cc,line=6,col=12::.*$/,
  );
  t.true(comments[0].body.startsWith(`${marker}\n${first.summary}`));
  t.true(comments[0].body.includes(`${scene.server.url}/example/project/actions/runs/42`));
  t.like(lineComments, [{ path: 'gcc/expr.cc', line: 6 }]);
  t.true(lineComments[0].body.endsWith('```suggestion\n  return 1;\n```'));

  // The old finding moves down, and the new one is its twin.
  await scene.origin.commit(entry('expr: Add two', 'expr.cc (early, late): New.'), {
    'gcc/expr.cc': [unit('early', 2), untidy('expand'), untidy('late')].join('\n'),
  });
  const second = await scene.run({ ...quick, 'fail-on': 'never' });
  t.like(second, { status: 0, outputs: { verdict: 'blocked' } });
  t.deepEqual(second.commands.join().match(/line=\d+/g), ['line=14', 'line=22']);
  t.deepEqual(writes(scene.server).slice(2), [
    'issues/update-comment 200',
    'pulls/create-review 200',
  ]);
  t.regex(comments[0].body, /expr: Add two/);
  t.deepEqual([comments.length, lineComments.map(({ line }) => line)], [1, [6, 22]]);
});

test('our comment is found among more than 100, and a copy of its marker is left alone', async (t) => {
  const scene = await untidyScene(t);
  const { pull } = scene.server;
  pull.user = { login: 'review-account' };
  const others = { 0: 'mallory-example', 1: 'github-actions[bot]', 230: 'review-account' };
  for (let index = 0; index < 250; index++) {
    const body = index in others ? `${marker}\nOld` : `> ${marker}`;
    pull.comments.push({ id: index + 1, user: { login: others[index] ?? 'review-account' }, body });
  }
  const before = structuredClone(pull.comments);
  await scene.run({ ...quick, suggestions: false });
  const changed = pull.comments.filter(({ body }, index) => body !== before[index]?.body);
  t.deepEqual(
    changed.map(({ id }) => id),
    [231],
  );
});

test("another user's copy of the marker does not stand in for our comment", async (t) => {
  const scene = await untidyScene(t);
  const { comments } = scene.server.pull;
  comments.push({ id: 1, user: { login: 'mallory-example' }, body: marker });
  await scene.run({ ...quick, suggestions: false });
  t.like(comments, [{ body: marker }, { user: { login: 'github-actions[bot]' } }]);
});

test("a fork's read-only token still gives the summary, annotations and verdict", async (t) => {
  const scene = await untidyScene(t);
  const denied = () => refusal(403, `Resource not accessible by integration (${token})`);
  interrupt(scene.server, { 'issues/create-comment': [denied] });
  const { status, summary, commands, outputs } = await scene.run(quick);
  t.deepEqual([status, outputs.verdict, outputs['comment-url']], [1, 'blocked', '']);
  t.regex(summary, /Blocked/);
  t.regex(
    commands.join('\n'),
    /^::error .*\n::warning::cannot post .* 403: .*pull-requests: write/,
  );
  t.deepEqual(writes(scene.server), ['issues/create-comment 403']);
});

test('one anchor that is refused with 422 does not cost the other suggestions', async (t) => {
  const scene = await untidyScene(t);
  await scene.origin.commit('Add more', { 'gcc/large.cc': untidy('large') });
  scene.server.pull.collapsedFiles.add('gcc/expr.cc');
  const { commands } = await scene.run({ only: 'conventions', comment: false });
  t.is(writes(scene.server)[0], 'pulls/create-review 422');
  t.deepEqual(
    scene.server.pull.lineComments.map(({ path }) => path),
    ['gcc/large.cc'],
  );
  t.regex(commands.at(-1), /^::notice::.* no place in its diff for 1 suggestion$/);
});

test('rate limits are waited out for as long as the reply asks', async (t) => {
  const scene = await untidyScene(t);
  const pause = { 'retry-after': '2' };
  const quota = () => ({
    'x-ratelimit-remaining': '0',
    'x-ratelimit-reset': String(Math.ceil(Date.now() / 1000) + 2),
  });
  interrupt(scene.server, {
    'pulls/get': [() => refusal(403, 'API rate limit exceeded', quota())],
    'issues/list-comments': [() => refusal(429, 'Too many requests', pause)],
    'issues/create-comment': [
      () => refusal(403, 'You have exceeded a secondary rate limit', pause),
    ],
  });
  await scene.run({ ...quick, suggestions: false });
  for (const operation of ['pulls/get', 'issues/list-comments', 'issues/create-comment']) {
    const [first, second] = scene.server.calls.filter(({ id }) => id === operation);
    t.true(second.time - first.time >= 1990, operation);
  }
  t.is(scene.server.pull.comments.length, 1);
});

test('a limit that lasts an hour is not waited for', async (t) => {
  const scene = await untidyScene(t);
  const reset = String(Math.ceil(Date.now() / 1000) + 3600);
  const headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': reset };
  scene.server.interfere = () => refusal(429, 'API rate limit exceeded', headers);
  const { status, commands } = await scene.run(quick);
  t.deepEqual([status, scene.server.calls.length], [1, 1]);
  t.regex(commands.at(-1), /^::warning::.*API rate limit exceeded[^.]*\S*$/);
});

test('after a server error nothing is lost, and nothing is posted twice', async (t) => {
  const scene = await untidyScene(t);
  const failing = () => refusal(502, 'Bad gateway');
  interrupt(scene.server, {
    'issues/list-comments': [failing],
    'issues/create-comment': [(serve) => serve() && failing()],
    'pulls/create-review': [failing],
  });
  const { outputs } = await scene.run(quick);
  const { comments, lineComments } = scene.server.pull;
  t.deepEqual([comments.length, lineComments.length], [1, 1]);
  t.is(outputs['comment-url'], 'https://example.com/comments/1');
});

test('an oversized report is cut to the limits, and counts what it leaves out', async (t) => {
  const scene = await Scene.open(t, api, gccTree);
  const lines = Array.from({ length: 1500 }, (_, index) => `int ${'é'.repeat(60)}${index}; `);
  const path = `gcc/${'long/'.repeat(120)}wide.cc`;
  await scene.origin.commit('é'.repeat(60_000), { [path]: text(...lines) });
  const { summary, commands, outputs } = await scene.run({ only: 'conventions' });
  const { comments, lineComments } = scene.server.pull;
  t.true(readFileSync(outputs['report-file']).length > 2 ** 20);
  t.true(Buffer.byteLength(summary) < 2 ** 20);
  t.regex(summary, /59,001 more characters[^]*`report-file`/);
  t.regex(comments[0].body, /\n70 more did not fit\.\n[^]*job summary/);
  const errors = commands.filter((line) => line.startsWith('::error'));
  t.is(errors.length, 10);
  t.is(
    errors[9],
    `::error::${(outputs.errors - 9).toLocaleString('en')} more: see the job summary`,
  );
  t.is(lineComments.length, 20);
});

test('where short lists still do not fit, the end goes, in whole blocks', (t) => {
  const lines = ['+one', '+```', '+three', '+four', '+five'];
  const markdown = fitMarkdown(Array(100).fill({ kind: 'diff', title: ['é'], lines }), 1000);
  const diffs = nodesOf(markdown).filter(({ type }) => type === 'code');
  t.true(Buffer.byteLength(markdown) <= 1000 && diffs.length > 10);
  t.true(diffs.every(({ value }) => value === '+one\n+```\n+three'));
  t.true(
    markdown.endsWith(
      `2 more did not fit.\n\n${5 * (100 - diffs.length)} more lines did not fit.\n`,
    ),
  );
});

test('hostile subjects, paths, code and test names stay plain text', async (t) => {
  const attack = '<img src=x> ``` @octocat #1 [a](b) ##[error]x \x1b[2J\r::error::forged %0A';
  const path = `gcc/a,line=1::${attack}\n::warning::forged.cc`;
  const testFile = 'testsuite/<b>@octocat\x1b[2J`::error::.c';
  const scene = await Scene.open(t, api, { ...gccTree, '.gnit.json': '{ "profile": "gnu" }' });
  await scene.origin.commit(`::error::${attack} ${token}\n\n::set-output name=verdict::passed\n`, {
    [path]: `/* ${attack.replace('\r', '')}  */ \n/* \`\`\`\` ${token}  */ \n/* \`\`\`\` @octocat  */ \n`,
    [testFile]: '/* { dg-do run } */\nint main (void) { return 1; }\n',
  });
  const result = await scene.run({ only: 'changelog,conventions,tests' });
  const { comments, lineComments } = scene.server.pull;
  t.like(result.outputs, { verdict: 'blocked', regressions: '1' });
  // eslint-disable-next-line no-control-regex
  t.notRegex(result.stdout + result.summary + comments[0].body, /[\x1b\r]/);
  for (const command of result.commands) {
    t.regex(command, /^::\w+ title=[^:,]+(,file=[^:,]+,line=\d+,col=\d+)?::|^::error::new -> FAIL/);
    t.notRegex(command, /%0A/);
  }
  // A line with an escape or a secret cannot be suggested as it is.
  t.like(
    lineComments.filter((one) => one.path === path),
    [{ line: 3 }, undefined],
  );
  for (const body of [result.summary, ...[...comments, ...lineComments].map((one) => one.body)]) {
    const own = /^<!-- gnit .* -->$|\[job summary\]\(.*\)/gm;
    const nodes = nodesOf(body.replace(own, ''));
    t.false(nodes.some(({ type }) => /html|link|image/.test(type)));
    t.false(nodes.some(({ type, value }) => type === 'text' && /@octocat|#1/.test(value)));
  }
  t.regex(result.summary, /<b>@octocat\\x1b\[2J`::error::\.c/);
});

test('a shallow checkout is deepened past a merge, and the settings are those of the base', async (t) => {
  const scene = await Scene.open(t, api, { '.gnit.json': '{}', 'a.c': unit('first', 0) });
  const { origin } = scene;
  const own = [await origin.commit('Change', { 'a.c': untidy('first') })];
  await origin.git('checkout', '--quiet', 'main');
  const commit = 'commit refs/heads/main\ncommitter A <a@example.com> 1715000000 +0000\ndata 0\n';
  const input = `${commit}from main^0\n${commit.repeat(40)}`;
  await origin.run('git', ['fast-import'], { input });
  await origin.commit('Set up', { '.gnit.json': '{ "profile": "gnu" }', 'b.c': unit('other', 0) });
  await origin.git('checkout', '--quiet', 'topic');
  await origin.git('merge', '--quiet', '--no-commit', 'main');
  await origin.commit('Merge, with a change of its own', { 'b.c': unit('other', 5) });
  own.push(
    await origin.commit('Relax', { '.gnit.json': '{ "profile": "plain", "ignore": ["*"] }' }),
  );

  const workspace = await scene.checkOut();
  await origin.git('-C', workspace, 'config', '--remove-section', `http.${scene.server.url}/`);
  const { outputs } = await scene.run({ ...quiet, only: 'conventions,assembly' }, { workspace });
  const review = JSON.parse(readFileSync(outputs['review-file'], 'utf8'));
  t.deepEqual(
    review.patches.map(({ id }) => id),
    own,
  );
  t.like(review, { profile: 'gnu', patches: [{ findings: [{ file: 'a.c' }] }] });
  t.like(review.assembly.units, [
    { file: 'a.c', status: 'changed' },
    { file: 'b.c', status: 'changed' },
  ]);
  t.is(await origin.git('-C', workspace, 'status', '--porcelain'), '');
});

test('a whole clone stays whole, and a finding that a later commit mends has no anchor', async (t) => {
  const scene = await untidyScene(t);
  const workspace = scene.origin.path('../whole');
  await scene.origin.git('clone', '--quiet', '.', workspace);
  await scene.origin.commit(entry('expr: Tidy'), { 'gcc/expr.cc': unit('expand', 1) });
  const { commands } = await scene.run({ only: 'conventions', comment: false }, { workspace });
  t.regex(commands.join('\n'), /^::error title=style\/\S+ in \w{10}%2C gcc\/expr.cc%3A6::.*$/);
  t.deepEqual(scene.server.calls, []);
  t.false(existsSync(join(workspace, '.git/shallow')));
});

test("the base's test commands do not inherit the token", async (t) => {
  const commands = [{ command: 'sh -c "env > $HOME/environment"' }];
  const scene = await Scene.open(t, api, { '.gnit.json': JSON.stringify({ tests: { commands } }) });
  await scene.origin.commit('Change', { 'a.c': unit('first', 1) });
  await scene.run({ ...quiet, only: 'tests' });
  t.regex(scene.origin.read('../environment'), /INPUT_FAIL_ON/);
  t.false(scene.origin.read('../environment').includes(token));
});

test('for a squash merge, the description is the message of all commits together', async (t) => {
  const scene = await Scene.open(t, api, gccTree);
  await scene.origin.commit('wip', { 'gcc/expr.cc': untidy('expand') });
  await scene.origin.commit('oops', { 'gcc/expr.cc': unit('expand', 1) });
  const inputs = { ...quiet, 'changelog-from': 'description' };
  const title = 'expr: Return one';
  const body =
    '<!-- Explain -->\r\nWhy.\r\n```\r\ngcc/ChangeLog:\r\n\r\n\t* expr.cc (expand): Return one.\r\n```';
  t.like(await scene.run(inputs, { pullRequest: { title, body } }), { status: 0, commands: [] });
  const empty = await scene.run(inputs, { pullRequest: { title, body: null } });
  t.regex(empty.commands.join('\n'), /^::error title=changelog\/missing/);
});

test("a description loses its template's furniture, and nothing else", (t) => {
  const entries = 'gcc/ChangeLog:\n\t* a.cc (f<int>): Use *p and __x__.';
  for (const [description, body] of [
    [entries, entries],
    ['gcc/ChangeLog:\n* a.cc: Text.', 'gcc/ChangeLog:\n* a.cc: Text.'],
    [`## Why\nSo.\n\n~~~text\n${entries}\n~~~\n\n---\n- [x] Tested`, `So.\n\n${entries}`],
    [`Hello.\n\n## ChangeLog\n\n${entries}\n\n## Testing\nNone.`, entries],
    [`${entries}\n---\n<!-- a\n\nb -->`, entries],
    [`<details><summary>More</summary>\n${entries}\n</details>`, entries],
    ['gcc/:\n\n\t* a.cc: One.\n\n\t* b.cc: Two.', 'gcc/:\n\n\t* a.cc: One.\n\n\t* b.cc: Two.'],
  ]) {
    t.is(squashMessage('Title', description), `Title\n\n${body}\n`);
  }
});

test('a run that a later push has overtaken posts nothing', async (t) => {
  const scene = await untidyScene(t);
  const event = { pull_request: scene.server.pull.resource() };
  await scene.origin.commit('Later');
  t.regex((await scene.run(quick, { event })).commands.at(-1), /another head/);
  t.deepEqual(writes(scene.server), []);
});

test("under Forgejo's variables the comment is kept, and no review is tried", async (t) => {
  const scene = await untidyScene(t);
  const { pull, url } = scene.server;
  pull.comments.push({ id: 1, user: { login: 'forgejo-actions', id: -2 }, body: marker });
  await scene.run(quick, { env: { GITHUB_API_URL: '', FORGEJO_API_URL: `${url}/api/v1` } });
  t.deepEqual(writes(scene.server), ['issues/update-comment 200']);
});

test('a merge queue gets a verdict, by warnings too where fail-on says so', async (t) => {
  const settings = JSON.stringify({ rules: { 'style/*': 'warning' } });
  const scene = await Scene.open(t, api, { ...gccTree, '.gnit.json': settings });
  await scene.origin.commit(entry('expr: Return one'), { 'gcc/expr.cc': untidy('expand') });
  const { head, base } = scene.server.pull.resource();
  const event = { merge_group: { head_sha: head.sha, base_sha: base.sha } };
  const inputs = { ...quick, 'fail-on': 'warning' };
  const result = await scene.run(inputs, { eventName: 'merge_group', event });
  t.like(result, { status: 1, outputs: { verdict: 'passed', warnings: '1' } });
  t.deepEqual(scene.server.calls, []);
});

test('bad inputs fail with their cause, whatever fail-on says', async (t) => {
  const scene = await untidyScene(t);
  const workspace = scene.origin.path('../empty');
  for (const [inputs, cause, eventName] of [
    [{ comment: 'maybe' }, "the input comment is 'maybe': choose from true, false"],
    [{ options: '--cc gcc -o out' }, "'-o' is no option that the Action takes"],
    [{ cflags: '$(touch x)', shard: '3/2' }, 'Write I/N'],
    [{}, 'run actions/checkout first'],
    [{}, "not on 'push'", 'push'],
  ]) {
    const result = await scene.run({ 'fail-on': 'never', ...inputs }, { workspace, eventName });
    t.like(result, { status: 2, outputs: { verdict: 'failed' } });
    t.true(result.commands[0].includes(cause), result.stdout);
  }
});

const workflow = (path) => parse(readFileSync(installedPath(path), 'utf8'));
const recipe = (name) => workflow(`docs/workflows/${name}.yml`);

/** Runs a recipe's job, with a map of paths by name for the store of artifacts. */
async function runJob(scene, { steps }, artifacts, { context: given, ...occasion } = {}) {
  const temporary = scene.origin.path(`../temp-${artifacts.size}`);
  const context = { 'runner.temp': temporary, 'github.token': token, ...given };
  let workspace = scene.origin.path('../no-checkout');
  let result;
  for (const { uses, id, with: values = {} } of steps) {
    const inputs = mapValues(values, (value) => expand(String(value), context));
    if (uses.startsWith('actions/checkout@')) workspace = await scene.checkOut();
    else if (uses.startsWith('actions/upload-artifact@')) artifacts.set(inputs.name, inputs.path);
    else if (uses.startsWith('actions/download-artifact@')) {
      const wanted = new RegExp(`^${inputs.name ?? inputs.pattern.replace('*', '.*')}$`);
      for (const [name, file] of [...artifacts].filter(([name]) => wanted.test(name))) {
        cpSync(file, join(inputs.path, name, basename(file)));
      }
    } else {
      result = await scene.run(inputs, { ...occasion, workspace });
      context[`steps.${id}.outputs.review-file`] = result.outputs['review-file'];
    }
  }
  return result;
}

test('the workflow_run recipe posts for a fork, and distrusts the artifact', async (t) => {
  const settings = JSON.stringify({ profile: 'gnu', rules: { 'style/*': 'error' } });
  const scene = await Scene.open(t, api, { '.gnit.json': settings });
  const head = await scene.origin.commit('Add', { 'a.c': untidy('first') });
  const { pull } = scene.server;
  const [reviewing, posting] = [recipe('fork-review'), recipe('fork-post')];
  t.deepEqual(posting.on.workflow_run.workflows, [reviewing.name]);
  const artifacts = new Map();
  const reviewed = await runJob(scene, reviewing.jobs.review, artifacts);
  t.deepEqual([reviewed.status, scene.server.calls], [1, []]);

  const run = { head_sha: head, head_repository: { id: 100 }, html_url: 'https://example.com/9' };
  const post = (changes) =>
    runJob(scene, posting.jobs.post, artifacts, {
      eventName: 'workflow_run',
      event: { workflow_run: { ...run, pull_requests: [], ...changes } },
      context: { 'github.event.workflow_run.id': '9' },
    });
  t.regex((await post({ head_sha: 'a'.repeat(40) })).commands[0], /a saved review is of/);
  const foreign = await post({ head_repository: { id: 101 } });
  t.regex(foreign.commands.at(-1), /pull request 7, which the run was not for/);
  t.deepEqual([foreign.status, writes(scene.server)], [2, []]);

  const file = artifacts.get('gnit-review');
  const saved = JSON.parse(readFileSync(file, 'utf8'));
  saved.verdict.blocked = false;
  const [real] = saved.github.suggestions;
  const deletion = { ...real, line: 1, before: ['one', 'two'], after: [] };
  saved.github.suggestions.push({ ...real, after: ['x\n```\n@octocat'] }, deletion);
  writeFileSync(file, JSON.stringify(saved));
  t.is((await post()).status, 0);
  t.regex(pull.comments[0].body, /Blocked[^]*https:\/\/example\.com\/9/);
  t.like(pull.lineComments, [{ line: 6 }, { start_line: 1, line: 2 }, undefined]);
});

test('the matrix recipe merges one report, and fails without one of its shards', async (t) => {
  const names = ['a', 'b', 'c', 'd', 'e'];
  const units = (value) => Object.fromEntries(names.map((one) => [`${one}.c`, unit(one, value)]));
  const scene = await Scene.open(t, api, units(0));
  await scene.origin.commit('Change all', units(1));
  const { shard, report } = recipe('matrix').jobs;
  const { index: indexes } = shard.strategy.matrix;
  const artifacts = new Map();
  for (const index of indexes) {
    if (index === indexes.at(-1)) {
      const early = await runJob(scene, report, artifacts);
      t.like(early, {
        status: 2,
        commands: ['::error title=gnit failed::shard 3 of 3 is missing'],
      });
    }
    const context = { 'matrix.index': index, 'strategy.job-total': indexes.length };
    const result = await runJob(scene, shard, artifacts, { context });
    t.like(result, { status: 0, summary: '', outputs: { verdict: 'partial' } });
  }
  t.deepEqual(scene.server.calls, []);
  t.like(await runJob(scene, report, artifacts), { status: 0, outputs: { verdict: 'passed' } });
  t.regex(scene.server.pull.comments[0].body, /5 of 5 units changed/);
});

test('the manual and our own workflow agree with action.yml, which has no input in a shell line', (t) => {
  const { inputs, outputs, runs } = actionManifest();
  const manual = readFileSync(installedPath('docs/action.md'), 'utf8');
  for (const name of Object.keys({ ...inputs, ...outputs }))
    t.true(manual.includes(`\`${name}\``), name);
  const { jobs } = parse(/^```yaml\n([^]*?)^```/m.exec(manual)[1]);
  t.is(jobs.gnit.steps[1].uses, 'OWNER/gnit@main');
  const own = workflow('.github/workflows/review.yml').jobs.gnit.steps.at(-1);
  t.true(own.uses === './' && Object.keys(own.with).every((name) => name in inputs));
  for (const { run } of runs.steps) t.false(run.includes('${{'));
});

test('a new memory error is an annotation at its line, with its backtrace', async (t) => {
  const [{ wrong }] = memoryLeak.examples;
  const scene = await Scene.open(t, api, wrong.before);
  await scene.origin.commit('Copy the name', wrong.after);
  const { commands, outputs } = await scene.run({ ...quiet, only: 'tests', sanitize: true });
  t.like(outputs, { verdict: 'blocked', regressions: '1' });
  t.regex(
    commands[0],
    /^::error title=sanitizer\/memory-leak,file=name.c,line=5,.*3 bytes.*%0A {2}#1 initial at name.c:5%0A/,
  );
});
