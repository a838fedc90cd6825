// Bundles gnit into dist/: the command line as one script with its bytecode, the launcher that
// runs it, each worker, the libraries and the Action. In the script, a module is still evaluated
// only when it is imported. With `--lean`, it installs only what it needs itself.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { devNull } from 'node:os';
import { basename, join, sep } from 'node:path';
import { Script } from 'node:vm';
import { ensureInstalled, root } from './install.js';

ensureInstalled({ lean: process.argv.includes('--lean') });
const { build } = await import('esbuild');

const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  logLevel: 'warning',
};

/** Nearly every run needs these, so they are part of the script. */
const startUpPackages = ['commander', 'fastest-levenshtein', 'picocolors'];

/**
 * The other packages are required on demand, each through a module that only exports it again.
 * Imported directly, esbuild would take an ES module's namespace for its default export.
 */
const packagesOnDemand = {
  name: 'packages-on-demand',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^.]/ }, ({ path, namespace }) => {
      if (isBuiltin(path) || startUpPackages.includes(path)) return undefined;
      return namespace === 'package' ? { path, external: true } : { path, namespace: 'package' };
    });
    onLoad({ filter: /./, namespace: 'package' }, ({ path }) => ({
      contents: `export * from '${path}'; export { default } from '${path}';`,
    }));
  },
};

function sources(folder, pattern) {
  return readdirSync(join(root, folder), { recursive: true })
    .filter((path) => pattern.test(path))
    .map((path) => ({ in: join(folder, path), out: basename(path, '.ts') }));
}

function buildProgram() {
  const commandNames = sources('cli/commands', /^[a-z-]+\.ts$/).map(({ out }) => out);
  return build({
    ...shared,
    entryPoints: ['./cli/main.ts'],
    outfile: 'dist/program.js',
    format: 'cjs',
    banner: { js: `(function (require, moduleUrl) { 'use strict'; const module = {};` },
    footer: { js: 'return module.exports; })' },
    define: { 'import.meta.url': 'moduleUrl', commandNames: JSON.stringify(commandNames) },
    supported: { 'dynamic-import': false },
    plugins: [packagesOnDemand],
  });
}

/** The script and the style sheet that the HTML report carries. */
function buildPage() {
  const entryPoints = ['script.ts', 'style.css'].map((name) => `cli/report/html/browser/${name}`);
  return build({
    ...shared,
    entryPoints,
    outdir: 'dist/page',
    platform: 'browser',
    target: 'es2023',
  });
}

/** V8 compiles a function when it is first called, so a trial run picks those that hooks need. */
async function compileProgram() {
  const filename = join(root, 'dist', 'program.js');
  const script = new Script(readFileSync(filename, 'utf8'), { filename });
  const patches = join(root, 'fixtures', 'example', 'patches');
  process.argv.splice(2, Infinity, 'check', '--output', devNull, patches);
  await script.runInThisContext()(createRequire(filename), filename).finished;
  // The example is there to be found at fault.
  process.exitCode = 0;
  const bytecode = `program-${process.version}-${process.arch}.bin`;
  writeFileSync(join(root, 'dist', bytecode), script.createCachedData());
}

function buildModules(entryPoints, outdir, more) {
  return build({ ...shared, entryPoints, outdir, format: 'esm', packages: 'external', ...more });
}

function buildCodegenLibrary() {
  const runtime = join(root, 'codegen-core', 'runtime');
  const headers = readdirSync(runtime, { recursive: true })
    .filter((path) => path.endsWith('.h'))
    .map((path) => [path.replaceAll(sep, '/'), readFileSync(join(runtime, path), 'utf8')]);
  const define = { runtimeHeaders: JSON.stringify(Object.fromEntries(headers)) };
  return buildModules([{ in: 'codegen-core/index.ts', out: 'codegen-core' }], 'dist', { define });
}

/** The Action is the library and little more, so they share their code. */
function buildChecksAndAction() {
  const entryPoints = [
    { in: 'checks/index.ts', out: 'checks' },
    { in: 'cli/github/main.ts', out: 'action' },
  ];
  return buildModules(entryPoints, 'dist', { splitting: true, chunkNames: 'chunks/[hash]' });
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
await Promise.all([
  buildPage(),
  buildProgram().then(compileProgram),
  buildModules(sources('checks', /-worker\.ts$/), 'dist/workers'),
  buildCodegenLibrary(),
  buildChecksAndAction(),
]);
// Last, since its time stamp says that the build is complete.
await buildModules([{ in: 'cli/launch.ts', out: 'gnit' }], 'dist');
