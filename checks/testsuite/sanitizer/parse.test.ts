// The wordings of libraries newer than those that the conformance tests run.
import test from 'ava';
import { parseReports } from './parse.js';

const report = (...details) => `no line end==7==ERROR: AddressSanitizer: some-error on address 0x20
WRITE of size 2 at 0x20 thread T1
    #0 0x4a in Box::put(char const*, int) const my dir/box.cc:12:5
    #1 0x4b in main (/tmp/a.out+0x4b) (BuildId: 12ab)
    #2 0x4c  (/lib/libc.so.6+0x4c)

${details.join('\n')}
SUMMARY: AddressSanitizer: some-error box.cc:12:5 in put
0x20 is located 0 bytes after 99-byte region, says the program
`;

test('frames have columns, blanks, or no place', (t) => {
  t.deepEqual(parseReports(report().replaceAll('\n', '\r\n'))[0].backtraces[0].frames, [
    { function: 'Box::put(char const*, int) const', file: 'my dir/box.cc', line: 12 },
    { function: 'main' },
    { function: undefined },
  ]);
});

test('the object is the nearest one, and the offset counts from its start', (t) => {
  const objectOf = (...places) =>
    parseReports(report(...places.map((place) => `0x20 is located ${place}`)))[0].object;
  const global = (name) => `global variable '${name}' defined in 'a.c:1' (0x10) of size 8`;
  t.deepEqual(objectOf('3 bytes before 9-byte region'), { storage: 'heap', size: 9, offset: -3 });
  t.like(objectOf(`30 bytes before ${global('b')}`, `2 bytes after ${global('a')}`), {
    name: 'a',
    offset: 10,
  });
  t.like(objectOf(`0 bytes after ${global('.str.1')}`), { storage: 'string', name: undefined });
  t.like(objectOf('1 bytes after a 8-byte global variable a [0x10,0x18)'), { name: 'a', size: 8 });
  t.is(objectOf(), undefined);
});

test('an endless row of reports is cut, and a ring of blocks is a leak', (t) => {
  t.is(parseReports(report().repeat(500)).length, 100);
  const leaks = (...ways) =>
    parseReports(
      `==7==ERROR: LeakSanitizer: detected memory leaks\n\n${ways.map((way) => `${way} leak of ${way.length} byte(s) in 1 object(s) allocated from:\n    #0 0x1 in f a.c:1\n\n`).join('')}`,
    ).map(({ object }) => object.size);
  t.deepEqual([leaks('Direct', 'Indirect'), leaks('Indirect')], [[6], [8]]);
});
