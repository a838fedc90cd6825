#!/usr/bin/env node
// Starts the bundled command line from bytecode that the build has compiled. For a hook, loading
// and compiling modules would take longer than the work.
import type { Script } from 'node:vm';

// Unlike an import, this does not load all that a module may ever need.
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const vm = process.getBuiltinModule('node:vm');

type Program = (require: NodeJS.Require, moduleUrl: string) => { finished: Promise<void> };

function compile(): Script {
  const filename = `${import.meta.dirname}/program.js`;
  // Bytecode fits only the Node.js that made it. Any other compiles the source.
  const bytecode = `${import.meta.dirname}/program-${process.version}-${process.arch}.bin`;
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  return new vm.Script(readFileSync(filename, 'utf8'), { filename, cachedData });
}

const program = compile().runInThisContext() as Program;
await program(createRequire(import.meta.url), import.meta.url).finished;
