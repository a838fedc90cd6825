// What npm runs before it packs gnit or installs it from git: the build, and the libraries' types.
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { repairGlobalInstall } from './global-install.js';
import { ensureBuilt, root } from './install.js';

const entryPoints = ['checks/index.ts', 'codegen-core/index.ts'].map((path) => join(root, path));

/** Declares the entry points and what their types refer to, and none of the other modules. */
async function writeDeclarations(folder) {
  const { default: ts } = await import('typescript');
  const program = ts.createProgram(entryPoints, {
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: [],
    strict: true,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
  });
  const wanted = new Set(entryPoints);
  for (const source of wanted) {
    const write = (_name, text) => {
      const path = join(folder, relative(root, source).replace(/\.ts$/, '.d.ts'));
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (!fileName.startsWith('.')) continue;
        wanted.add(join(dirname(source), fileName.replace(/\.js$/, '.ts')));
      }
    };
    const { emitSkipped } = program.emit(program.getSourceFile(source), write);
    if (emitSkipped) throw new Error(`cannot declare the types of ${source}`);
  }
}

ensureBuilt();
repairGlobalInstall();
// A build starts with an empty dist/, so types that are there are up to date.
const types = join(root, 'dist', 'types');
if (!existsSync(types)) {
  rmSync(`${types}.new`, { recursive: true, force: true });
  await writeDeclarations(`${types}.new`);
  renameSync(`${types}.new`, types);
}
