import { chmodSync, readFileSync } from 'node:fs';
import test from 'ava';
import { installedPath } from '../../checks/installation.js';
import { gccTree, text, unit } from '../../fixtures/support/changelog.js';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const manifest = '.pre-commit-hooks.yaml';
const ids = ['gnit-conventions', 'gnit-template', 'gnit-changelog'];

test('the pre-commit program runs all three hooks from our manifest', async (t) => {
  const source = await Sandbox.repository(t, { [manifest]: readFileSync(installedPath(manifest)) });
  const rev = (await source.git('rev-parse', 'HEAD')).trim();
  // As `system` hooks they use the gnit that is built here, and download nothing.
  const hooks = ids.map((id) => ({ id, language: 'system' }));
  const config = JSON.stringify({ repos: [{ repo: source.root, rev, hooks }] });
  const box = await Sandbox.repository(t, { ...gccTree, '.pre-commit-config.yaml': config });
  const launcher = `exec '${process.execPath}' '${installedPath('dist/gnit.js')}' "$@"`;
  box.write({ '../bin/gnit': text('#!/bin/sh', launcher) });
  chmodSync(box.path('../bin/gnit'), 0o755);
  const types = ['pre-commit', 'prepare-commit-msg', 'commit-msg'].flatMap((name) => ['-t', name]);
  t.like(await box.run('pre-commit', ['install', ...types]), { status: 0 });

  const env = {
    PATH: `${box.path('../bin')}:${process.env.PATH}`,
    GIT_EDITOR: "sed -i -e '1s/^$/expr: Return one/' -e 's/(expand):$/& Return one./'",
  };
  const commit = (...words) => box.run('git', ['commit', '--all', ...words], { env });
  box.write({ 'gcc/expr.cc': unit('expand', 1).replace('1;', '1; ') });
  t.regex((await commit()).stderr, /gnit conventions\.+Failed[^]*style\/trailing-whitespace/);
  box.write({ 'gcc/expr.cc': unit('expand', 1) });
  t.regex((await commit('-m', 'Later')).stderr, /gnit ChangeLog\.+Failed[^]*changelog\/missing/);
  t.like(await commit(), { status: 0 });
  t.is(
    await box.git('log', '-1', '--format=%B'),
    text('expr: Return one', '', 'gcc/ChangeLog:', '', '\t* expr.cc (expand): Return one.', ''),
  );
});
