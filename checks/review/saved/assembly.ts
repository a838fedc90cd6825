import { z } from 'zod';
import type { AssemblyEvidence, DataChange, FunctionChange } from '../../assembly/report.js';
import type { LoopChange, Size, UnitReport, Vectorization } from '../../assembly/report.js';
import { count, listOf, mark, shaped, text, texts } from './shape.js';

const size = shaped<Size>({ instructions: count });

const changeFields = {
  name: text,
  demangled: text.optional(),
  status: z.enum(['changed', 'added', 'removed']),
  diff: text,
  causedBy: texts.optional(),
};

const functionChange = shaped<FunctionChange>({
  ...changeFields,
  before: size,
  after: size,
  firstDifference: text.optional(),
  source: z.object({ file: text, line: count }).optional(),
});

const loopChange = shaped<LoopChange>({
  status: z.enum(['lost', 'gained']),
  file: text,
  line: count,
  column: count,
  oldLine: count,
  function: text.optional(),
  excerpt: text.optional(),
  reason: text.optional(),
  isPartial: mark,
});

const vectorization = shaped<Vectorization>({
  before: count,
  after: count,
  loops: listOf(loopChange),
});

const unit = shaped<UnitReport>({
  file: text,
  oldFile: text.optional(),
  compiler: text,
  beforeCompiler: text.optional(),
  target: text.optional(),
  status: z.enum(['changed', 'unchanged', 'added', 'removed', 'not-built']),
  reason: text.optional(),
  broken: mark,
  mended: mark,
  flags: texts.optional(),
  command: text.optional(),
  vectorization: vectorization.optional(),
  functions: listOf(functionChange),
  data: listOf(shaped<DataChange>(changeFields)),
  unchangedFunctions: count.optional(),
  before: size.optional(),
  after: size.optional(),
});

export const assemblySchema = shaped<AssemblyEvidence>({
  units: listOf(unit),
  reason: text.optional(),
});
