function names(prefix: string, list: string): string[] {
  return list
    .trim()
    .split(/\s+/)
    .map((name) => prefix + name);
}

/** The directives of DejaGnu and of GCC's test suites, whether or not the runner implements them. */
export const directiveNames: ReadonlySet<string> = new Set([
  ...names(
    'dg-',
    `add-options additional-files additional-options additional-sources allow-blank-lines-in-output
    begin-multiline-output bogus build compile-aux-modules do enable-nn-line-numbers
    end-multiline-output error excess-errors extra-ld-options final final-generate final-use
    final-use-autofdo final-use-not-autofdo function-on-line ice keep-saved-temps line locus
    lto-additional-options lto-do lto-error lto-message lto-note lto-options lto-warning message
    missed module-cmi module-do note optimized options output output-file prms-id prune-output regexp
    remove-options set-compiler-env-var set-target-env-var shouldfail skip-if suppress-ld-options
    timeout timeout-factor warning xfail-if xfail-run-if`,
  ),
  ...names(
    'dg-require-',
    `alias ascii-locale compat-dfp cxa-atexit dll dot effective-target fork gc-sections host-local
    iconv ifunc linker-plugin mkfifo named-sections profiling prog-name-available python-h
    stack-check stack-size symver visibility weak weak-override`,
  ),
]);
