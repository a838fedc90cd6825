import test from 'ava';
import PostalMime from 'postal-mime';
import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { hostile, hostileRepository } from '../../fixtures/support/hostile.js';
import { Sandbox } from '../../fixtures/support/sandbox.js';

function nodesOf(node) {
  return [node, ...(node.children ?? []).flatMap(nodesOf)];
}

function mailsOf(mbox) {
  return Promise.all(
    mbox
      .split(/^From gnit .*\n/m)
      .slice(1)
      .map((mail) => PostalMime.parse(mail)),
  );
}

test('text from a patch stays text in every format', async (t) => {
  const sandbox = await hostileRepository(t);
  const report = async (format) =>
    (await sandbox.gnit(['review', '--profile=gnu', '--format', format])).stdout;
  const formats = ['text', 'markdown', 'mail', 'lines', 'html', 'json', 'sarif'];
  const [text, markdown, mail, lines, page, json, sarif] = await Promise.all(formats.map(report));
  await sandbox.git('format-patch', '-1', '--numbered-files');
  await sandbox.gnit(['attach', '1', '--profile=gnu']);
  const box = /^,----[^]*^`----$/m.exec(sandbox.read('1'))[0];

  for (const output of [text, markdown, mail, lines, page, box]) {
    t.true(output.includes('marker'));
    t.false(output.includes('\x1b'));
    if (output !== page) t.notRegex(output, /^\s*::|##\[/m);
  }
  t.false((json + sarif).includes('\x1b'));
  const review = JSON.parse(json);
  t.is(review.patches[0].subject, hostile);
  t.true(review.tests.changes.some(({ name }) => name.includes('<script>')));
  t.true(review.assembly.units.some(({ functions }) => functions[0]?.diff.includes('<script>')));

  const nodes = nodesOf(unified().use(remarkParse).use(remarkGfm).parse(markdown));
  t.deepEqual(
    nodes.filter(({ type }) => ['html', 'link', 'image'].includes(type)),
    [],
  );
  t.deepEqual(
    nodes.filter(({ type, value }) => type === 'text' && /@\w|#\d/.test(value)),
    [],
  );
  t.is(page.match(/<script|<img/g).length, 1);
  const [reply, ...others] = await mailsOf(mail);
  t.deepEqual(others, []);
  t.is(reply.bcc, undefined);
  t.regex(reply.subject, /^Re: \[PATCH\] marker <script>/);
});

test('a reply is threaded, and has each finding under its line', async (t) => {
  const filler = 'int filler;\n'.repeat(200);
  const sandbox = await Sandbox.repository(t, { 'a.c': 'int a;\n' });
  await sandbox.commit('Pad\n\n* a.c: Pad.\n', { 'a.c': `int a;\n${filler}int b; \nint c;\n` });
  await sandbox.commit('Grüße\n\n* b.c: New file.\n', { 'b.c': 'int d; \n' });
  await sandbox.commit('Be clean\n\n* c.c: New file.\n', { 'c.c': 'int e;\n' });
  const addressed = ['--to=list@example.com', '--cc=Bo <bo@example.com>', '--thread'];
  const input = await sandbox.git('format-patch', '-3', '--stdout', '--cover-letter', ...addressed);
  const ids = [...input.matchAll(/^Message-Id: (.*)/gim)].map(([, id]) => id);
  const words = ['check', '-', '--profile=gnu', '--only=conventions', '--format=mail'];
  const replies = await mailsOf((await sandbox.gnit(words, { input })).stdout);

  t.deepEqual(
    replies.map(({ inReplyTo }) => inReplyTo),
    ids.slice(0, 3),
  );
  t.regex(replies[0].text, /^Nothing blocks|^Blocked/);
  t.like(replies[2], {
    subject: 'Re: [PATCH 2/3] Grüße',
    references: `${ids[0]} ${ids[2]}`,
    to: [{ address: 'ada@example.com' }],
    cc: [{ address: 'list@example.com' }, { address: 'bo@example.com' }],
  });
  t.regex(replies[1].text, /^> \+\+\+ b\/a\.c\n> @@ -1,1 \+1,203 @@\n\[\.\.\. 195 lines\]$/m);
  t.regex(
    replies[1].text,
    /^> \+int b; \n\n\w+: [^>]*\[style\/trailing-whitespace\]\nWith the fix:\n\tint b;$/m,
  );
});

test('--format lines prints the findings alone, and so nothing for a clean patch', async (t) => {
  const sandbox = await Sandbox.repository(t, { 'a.c': 'int a;\n' });
  const words = ['check', '--profile=gnu', '--only=conventions', '--format=lines'];
  t.is((await sandbox.gnit(words)).stdout, '');
  await sandbox.commit('Edit', { 'a.c': 'int a; \n' });
  t.regex(
    (await sandbox.gnit(words)).stdout,
    /^a\.c:1:7: \w+: .* \[style\/trailing-whitespace\]\n$/,
  );
});
