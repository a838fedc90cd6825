import { existsSync } from 'node:fs';
import test from 'ava';
import { findingsOf } from '../../../../fixtures/support/conventions.js';
import { Sandbox } from '../../../../fixtures/support/sandbox.js';
import { flake8 } from './flake8.js';

async function reported(sandbox) {
  const { stdout } = await sandbox.gnit([
    'check',
    '--profile=gcc',
    '--only=conventions',
    '--format=json',
  ]);
  const { patches, notices } = JSON.parse(stdout);
  const place = ({ file, line, column, message }) =>
    `${file}:${line}:${column} ${message.split(' ')[0]}`;
  return [...patches[0].findings.map(place), ...notices];
}

test('the rule behaves as its example says', async (t) => {
  const [{ path, wrong, right }] = flake8.examples;
  t.like(await findingsOf(wrong, { path }), [{ rule: flake8.id }]);
  t.deepEqual(await findingsOf(right, { path }), []);
});

test("flake8's findings on added lines count, at the base's line length", async (t) => {
  const line = (width) => `text = '${'x'.repeat(width - 9)}'\n`;
  const sandbox = await Sandbox.repository(t, {
    'contrib/setup.cfg': '[flake8]\nmax-line-length = 100\n',
    'contrib/tags/tags.py': 'old=1\n',
  });
  await sandbox.commit('Add more\n', {
    'contrib/setup.cfg': '[flake8]\nmax-line-length = 200\n',
    'contrib/tags/tags.py': `old=1\nnew=old\n${line(100)}${line(101)}`,
  });
  t.deepEqual(await reported(sandbox), [
    'contrib/tags/tags.py:2:4 E225',
    'contrib/tags/tags.py:4:101 E501',
  ]);
});

test('flake8 takes neither settings nor plug-ins from the patch', async (t) => {
  const sandbox = await Sandbox.repository(t, { README: 'Tags.\n' });
  const module = `open(${JSON.stringify(sandbox.path('loaded'))}, 'w').close()  # noqa\n`;
  const settings =
    '[flake8]\nignore = E225\n[flake8:local-plugins]\nextension = X = plugin:Plugin\npaths = .\n';
  await sandbox.commit('Add a plug-in\n', {
    ...Object.fromEntries(['.flake8', 'setup.cfg', 'tox.ini'].map((name) => [name, settings])),
    'plugin.py': module,
    'pycodestyle.py': module,
    'tags.py': 'size=16\n',
  });
  t.deepEqual(await reported(sandbox), ['tags.py:1:5 E225']);
  t.false(existsSync(sandbox.path('loaded')));
  // Left to itself, flake8 does load it.
  await sandbox.run('flake8', ['tags.py']);
  t.true(existsSync(sandbox.path('loaded')));
});
