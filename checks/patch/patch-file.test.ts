import { deflateSync } from 'node:zlib';
import test from 'ava';
import { applyBinary } from './diff/binary.js';
import { parsePatchFile } from './patch-file.js';

const diff = `diff --git a/src/sum.c b/src/sum.c
index 1111111..2222222 100644
--- a/src/sum.c
+++ b/src/sum.c
@@ -3,4 +3,4 @@ sum (int a, int b)
 {
-  return a - b;
+  return a + b; /* Zoë = right */
 
 }
`;
const body = 'It subtracted.\n\n\t* src/sum.c (sum): Add.\n';
const message = `sum: Add, as Zoë meant\n\n${body}`;
const headers = `From: Zoë Example <zoe@example.com>
Date: Mon, 6 May 2024 12:00:00 +0200
Subject: [PATCH v2 1/1] sum: Add,
 as Zoë meant
`;
const separator = `From ${'a'.repeat(40)} Mon Sep 17 00:00:00 2001\n`;
const content = `${body}---\n src/sum.c | 2 +-\n 1 file changed\n\n${diff}-- \n2.39.5\n`;
const mail = `${separator}${headers}\n${content}`;

const base64 = (text) => Buffer.from(text).toString('base64').replace(/.{76}/g, '$&\n');
const quotedPrintable = (text) =>
  text
    .replace(/=/g, '=3D')
    .replace(/ë/g, '=C3=AB')
    .replace(/ $/gm, '=20')
    .replace('a + ', 'a =\n+ ');
const multipart = (text, attachment) =>
  `${headers}Content-Type: multipart/mixed;\n boundary="cut"\n\n--cut\nContent-Type: text/plain\n\n${text}\n` +
  `--cut\nContent-Type: text/x-patch\nContent-Disposition: attachment; filename="a.patch"\n${attachment}\n--cut--\n`;
const logEntry = (text) =>
  `commit ${'a'.repeat(40)} (HEAD -> main)\nAuthor: Zoë Example <zoe@example.com>\n` +
  `Date:   Mon May 6 12:00:00 2024 +0200\n\n${text.replace(/^(?=.|\n)/gm, '    ')}\n${diff}`;

const read = (text) => parsePatchFile(Buffer.from(text), 'x.patch');
const patchesOf = async (text) => (await read(text)).drafts.map(({ patch }) => patch);

const sameMail = {
  'git format-patch': mail,
  'a saved mail': `Received: by example.com\n${headers}\n${content}`,
  'CRLF line ends': mail.replaceAll('\n', '\r\n'),
  'a byte-order mark': `\ufeff${mail}`,
  'UTF-16': Buffer.from(`\ufeff${mail}`, 'utf16le'),
  'Latin-1': Buffer.from(mail, 'latin1'),
  'no-break spaces in its first line': mail.replace(separator, separator.replaceAll(' ', '\u00a0')),
  'blank lines around': `\n\n${mail}\n\n`,
  'stripped trailing spaces': mail.replace(/ +$/gm, ''),
  'no signature and no final line end': mail.replace(/\n-- \n.*\n$/, ''),
  'encoded headers': mail
    .replace('Zoë Example', '=?ISO-8859-1?Q?Zo=EB?= Example')
    .replace('as Zoë meant', '=?UTF-8?q?as=20Zo=C3=AB?=\n =?UTF-8?B?IG1lYW50?='),
  base64: `${headers}Content-Transfer-Encoding: base64\n\n${base64(content)}\n`,
  'quoted-printable': `${headers}Content-Transfer-Encoding: quoted-printable\n\n${quotedPrintable(content)}`,
  'an attached diff': multipart(body, `Content-Transfer-Encoding: base64\n\n${base64(diff)}`),
  'an attached mail': multipart('Is this OK?', `\n${mail}`),
  scissors: `From: Bo <bo@example.com>\nSubject: Re: sums\n\nTry this.\n\n-- >8 --\n${headers}\n${content}`,
  'an author in the body': mail
    .replace(/^From: .*/m, 'From: Bo <bo@example.com>')
    .replace('\n\n', '\n\nFrom: "Zoë Example" <zoe@example.com>\n\n'),
  'a wrapped diff line': mail.replace('a/src/sum.c b/', 'a/src/sum.c \nb/'),
  'git show': logEntry(message.replace('\t', ' '.repeat(8))),
  'git show in color': logEntry(message).replace(
    /^(?:[-+@]|commit|diff).*/gm,
    '\x1b[1;32m$&\x1b[m',
  ),
};

for (const [form, text] of Object.entries(sameMail)) {
  test(`reads ${form}`, async (t) => {
    const patches = await patchesOf(text);
    t.is(patches.length, 1);
    t.like(patches[0], {
      subject: 'sum: Add, as Zoë meant',
      message,
      author: { name: 'Zoë Example', email: 'zoe@example.com' },
      date: '2024-05-06T12:00:00+02:00',
      files: [
        { status: 'modified', path: 'src/sum.c', hunks: [{ heading: 'sum (int a, int b)' }] },
      ],
    });
    t.deepEqual(patches[0].damage, []);
    t.deepEqual(
      patches[0].files[0].hunks[0].lines.map(
        (l) => `${l.oldLine} ${l.newLine} ${l.kind} ${l.text}`,
      ),
      [
        '3 3 context {',
        '4 4 removed   return a - b;',
        '5 4 added   return a + b; /* Zoë = right */',
        '5 5 context ',
        '6 6 context }',
      ],
    );
  });
}

const hunk = '@@ -1 +1 @@\n-a\n+b\n';
const fileHeaders = {
  [`--- s/x.c.jj  2024-05-06 \n12:00:00.1 +0100\n+++ s/x.c 2024-05-06 \n12:00:00.2 +0100\n${hunk}`]:
    'modified s/x.c s/x.c',
  [`diff --git \na/s/x.c \nb/s/x.c\n--- \na/s/x.c\n+++ \nb/s/x.c\n${hunk}`]: 'modified s/x.c s/x.c',
  [`--- x.c.orig\t2024-05-06 12:00:00\n+++ x.c\t2024-05-06 12:00:01\n${hunk}`]: 'modified x.c x.c',
  [`diff -ru old/s/x.c new/s/x.c\n--- old/s/x.c\n+++ new/s/x.c\n${hunk}`]: 'modified s/x.c s/x.c',
  [`Index: s/x.c\n====\n--- s/x.c   (revision 7)\n+++ s/x.c   (working copy)\n${hunk}`]:
    'modified s/x.c s/x.c',
  [`--- /tmp/old/s/x.c\n+++ ./s/x.c\n${hunk}`]: 'modified s/x.c s/x.c',
  ['--- old/x.c\t1970-01-01 00:00:00 +0000\n+++ new/x.c\t2024-05-06 12:00:00 +0000\n@@ -0,0 +1 @@\n+a\n']:
    'added x.c x.c',
  ['--- a/x.c\n+++ /dev/null\n@@ -1 +0,0 @@\n-a\n']: 'deleted x.c x.c',
  [`diff --git s/x.c s/x.c\n--- s/x.c\n+++ s/x.c\n${hunk}`]: 'modified s/x.c s/x.c',
  [`diff --git i/a b.c w/a b.c\n--- i/a b.c\t\n+++ w/a b.c\t\n${hunk}`]: 'modified a b.c a b.c',
  ['diff --git "a/\\303\\251\\t" "b/\\303\\251\\t"\nold mode 100644\nnew mode 100755\n']:
    'modified é\t é\t',
  ['diff --git a/x b/y z\nsimilarity index 100%\nrename from x\nrename to y z\n']: 'renamed x y z',
  ['diff --git a/x b/x\nnew file mode 100644\nindex 0000000..e69de29\n']: 'added x x',
};

for (const [text, expected] of Object.entries(fileHeaders)) {
  test(`finds the file of ${JSON.stringify(text)}`, async (t) => {
    const [{ files, message: none }] = await patchesOf(text);
    t.deepEqual(
      files.map(({ status, oldPath, path }) => `${status} ${oldPath} ${path}`),
      [expected],
    );
    t.is(none, undefined);
  });
}

test('only the tags of the mail leave the subject', async (t) => {
  const subjects = [
    '[PATCH] [RISC-V] Fix',
    '[RFC][PATCH 2/3] [RISC-V] Fix',
    '[pushed] [RISC-V] Fix',
  ];
  for (const subject of subjects) {
    t.like(await patchesOf(`Subject: ${subject}\n\n${diff}`), [{ subject: '[RISC-V] Fix' }]);
  }
});

test('an mbox gives its patches in their numbers’ order, and its cover letter apart', async (t) => {
  const numbered = (n, text = diff) => `${separator}Subject: [PATCH ${n}/2] Part ${n}\n\n${text}\n`;
  const reply =
    'From bo@example.com Mon May  6 12:00:00 2024\nSubject: Re: [PATCH 1/2] Part 1\n\nOK.\n\n';
  const file = await read(numbered(2) + numbered(0, 'Why.\n') + reply + numbered(1));
  t.like(
    file.drafts.map(({ patch }) => patch),
    [
      { subject: 'Part 1', origin: { position: 1 } },
      { subject: 'Part 2', origin: { position: 0 } },
    ],
  );
  t.like(file.coverLetter, { message: 'Part 0\n\nWhy.\n' });
  t.deepEqual(file.notices, ['messages without a diff in x.patch were skipped: 1']);
});

const intact = '@@ -20 +20 @@\n-c\n+d\n';
const long = `+  return a + b; /* ${'word '.repeat(11)}`;
const damages = [
  [/^\+ {2}return.*/m, `${long}\nmore */`, 9, /a mailer wrapped the line before it/],
  [/^ \{/m, '{', 6, /lost the space/],
  [/^ \{/m, '\u00a0{', 6, /no-break spaces/],
  [/^ $/m, '=20', 9, /still quoted-printable/],
  [/^ \{\n/m, '', 5, /'@@ -3,4 \+3,4 @@' has fewer lines than it says/],
  [/^ \{/m, ' {\n+extra\n+extra', 11, /has other lines than it says/],
  ['+3,4 @@', '+3,4', 5, /hunk header is malformed/],
];

for (const [sound, damaged, line, cause] of damages) {
  test(`names the line and keeps the other hunks: ${cause.source}`, async (t) => {
    const [{ damage, files }] = await patchesOf(diff.replace(sound, damaged) + intact);
    t.like(damage, [{ rule: 'commit/damaged-patch', severity: 'error', file: 'src/sum.c' }]);
    t.true(damage[0].message.startsWith(`line ${line} of x.patch is damaged: `), damage[0].message);
    t.regex(damage[0].message, cause);
    t.like(files, [{ incomplete: 'the patch is damaged there', hunks: [{ newStart: 20 }] }]);
  });
}

const refusals = [
  [mail.replaceAll('\n', '\r'), /a lone CR/],
  ['\n \n', /^x\.patch is empty$/],
  [
    mail.slice(0, mail.indexOf('+  return')),
    /truncated at line 20 of x\.patch: the text ends inside/,
  ],
  [mail.slice(0, mail.indexOf('@@')), /truncated at line 17 .* after the file's header/],
  [mail.slice(0, mail.indexOf('diff')), /truncated .* 0 of the 1 files/],
  [mail.slice(0, mail.indexOf('---')), /holds no diff/],
  [diff.replace(/^/gm, '> '), /only quotes a patch/],
  ['*** x.c\n--- x.c\n***************\n*** 1 ****\n! a\n--- 1 ----\n! b\n', /context diff/],
  [diff.replaceAll('src/', '../'), /line 1 of x\.patch names '\.\.\/sum\.c'/],
];

for (const [text, expected] of refusals) {
  test(`refuses with ${expected.source}`, async (t) => {
    await t.throwsAsync(read(text), { name: 'InputError', message: expected });
  });
}

test('a patch cut anywhere is read or refused, and never a crash', async (t) => {
  for (let length = 0; length < mail.length; length++) {
    const error = await read(mail.slice(0, length)).then(
      () => undefined,
      (thrown) => thrown,
    );
    const cutsDiff = length > mail.indexOf('diff') && length <= mail.indexOf(' }\n') - 1;
    if (error || cutsDiff) t.is(error?.name, 'InputError', `at ${length}`);
  }
});

test('spaces after every line get a notice', async (t) => {
  t.regex((await read(diff.replaceAll('\n', '  \n'))).notices[0], /spaces after each line/);
  t.deepEqual((await read(diff)).notices, []);
  t.like(await patchesOf(mail.replace('\n\n', '\n  \n')), [{ message }]);
});

test('a binary patch that would grow past its limit does not apply', (t) => {
  const digits = `0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_\`{|}~`;
  const deltaOf = (size) => {
    const sizeBytes = [0, 1, 2, 3, 4].map(
      (at) => ((size >>> (7 * at)) & 0x7f) | (at < 4 ? 0x80 : 0),
    );
    const packed = deflateSync(Buffer.from([0, ...sizeBytes, 1, 65]));
    const padded = Buffer.concat([packed, Buffer.alloc(3)]);
    let line = digits[9 + packed.length];
    for (let start = 0; start < packed.length; start += 4) {
      const word = padded.readUInt32BE(start);
      for (const power of [4, 3, 2, 1, 0]) line += digits[Math.floor(word / 85 ** power) % 85];
    }
    return ['delta 8', line];
  };
  t.deepEqual([...applyBinary(Buffer.alloc(0), deltaOf(1), false)], [65]);
  t.is(applyBinary(Buffer.alloc(0), deltaOf(2 ** 28 + 1), false), undefined);
});
