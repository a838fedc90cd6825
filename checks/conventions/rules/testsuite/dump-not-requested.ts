import type { FileRule } from '../../rule.js';
import { finalWords } from './arguments.js';
import { addedDirectives, allDirectives, internalsManual, testcase, testScope } from './scope.js';

/** Folders whose drivers request dumps for all their tests. */
const dumpedByDriver = /\/(?:vect|graphite)\//;
const scan = /^scan-(?:ltrans-|offload-|wpa-|pgo-wpa-)?(tree|rtl|ipa|lang)-dump(-times)?/;

/** `-fdump-tree-vrp` writes the dumps of all instances of the pass: `vrp1` and `vrp2`. */
function isRequested(options: string, kind: string, suffix: string): boolean {
  const [, pass, instance] = /^(.*?)(\d{0,3})$/.exec(suffix) ?? [];
  return new RegExp(`-fdump-${kind}-(?:all|${pass}(?:${instance})?)(?!\\w)`).test(options);
}

export const dumpNotRequested: FileRule = {
  ...testScope,
  id: 'testsuite/dump-not-requested',
  source: internalsManual('Commands for use in dg-final'),
  summary: 'Request each dump that a test scans.',
  why: `Without the file the scan is UNRESOLVED, which is easily missed. The rule needs the whole test,
    and leaves alone the \`vect\` and \`graphite\` folders, whose drivers request dumps.`,
  examples: [
    {
      path: testcase,
      wrong:
        '/* { dg-options "-O2" } */\n/* { dg-final { scan-tree-dump "tag" "optimized" } } */\n',
      right:
        '/* { dg-options "-O2 -fdump-tree-optimized" } */\n/* { dg-final { scan-tree-dump "tag" "optimized" } } */\n',
    },
  ],
  *check(file) {
    if (!file.whole || dumpedByDriver.test(file.path)) return;
    const directives = file.view(allDirectives);
    const setters = directives.filter(({ name }) => name.endsWith('-options'));
    const options = setters.map(({ argumentText }) => argumentText).join(' ');
    // `-da` requests every RTL dump, and a link-time test keeps its options in its first file.
    if (/\s-da\b|"-da\b/.test(options) || /\/lto\/.*_[1-9]\.\w+$/.test(file.path)) return;
    const changedOptions = setters.find(({ line }) => file.isAdded(line));
    for (const directive of changedOptions ? directives : file.view(addedDirectives)) {
      const words = finalWords(directive);
      const [, kind, times] = scan.exec(words.at(0) ?? '') ?? [];
      const suffix = words.at(times ? 3 : 2) ?? '';
      if (!kind || !/^[-\w]{1,60}$/.test(suffix) || isRequested(options, kind, suffix)) continue;
      const { at } = file.isAdded(directive.line) ? directive : (changedOptions ?? directive);
      yield {
        at,
        message: `the test scans the '${suffix}' dump, but has no -fdump-${kind}-${suffix}`,
      };
    }
  },
};
