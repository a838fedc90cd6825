import type { CompileRequest } from '../compilation.js';
import { defineDynamicMacros, type Features } from '../frontend/preprocessor/dynamic-macros.js';
import { HeaderSearch } from '../frontend/preprocessor/headers.js';
import { PredefinedMacros } from '../frontend/preprocessor/predefined.js';
import { Preprocessor } from '../frontend/preprocessor/preprocessor.js';
import type { Token } from '../frontend/preprocessor/token.js';
import type { Session } from '../frontend/session.js';
import type { Options } from './options.js';

/** Preprocesses what the command line adds, then the file. */
export function preprocess(
  session: Session,
  { file, host, log }: CompileRequest,
  options: Options,
  features: Features,
): Token[] {
  const { target, names, language, reporter } = session;
  const headers = new HeaderSearch(host, options.includes, target.triple, language.trigraphs);
  if (options.listsSearchPath) log?.(headers.describe());
  const preprocessor = new Preprocessor(session, headers, (path, depth) => {
    if (options.listsHeaders) log?.(`${'.'.repeat(depth)} ${path}\n`);
  });
  const predefined = new PredefinedMacros(session, options);
  preprocessor.predefine(predefined);
  if (options.listsMacros) for (const name of predefined.names()) names.intern(name);
  defineDynamicMacros(preprocessor, features);
  const main = headers.openDirectly(file) ?? reporter.missingFile(undefined, file);
  const forced = options.forcedIncludes.map(
    (path) =>
      headers.openDirectly(path) ??
      headers.search(path, 0) ??
      reporter.missingFile(undefined, path),
  );
  // The include stack is read from the top.
  for (const found of [main, ...forced.toReversed()]) preprocessor.enter(found);
  preprocessor.enterText('<command-line>', options.macroDirectives.join(' /**/\n'));

  return preprocessor.run();
}
