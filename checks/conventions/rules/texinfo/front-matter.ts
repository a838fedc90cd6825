import type { FileRule } from '../../rule.js';
import { texinfoScope } from './scope.js';

const head = '\\input texinfo\n@setfilename tags.info\n';
const entry =
  '@dircategory Software development\n@direntry\n* tags: (tags).  Tags.\n@end direntry\n';

export const frontMatter: FileRule = {
  ...texinfoScope,
  id: 'texinfo/front-matter',
  languages: ['texinfo'],
  summary: 'Give a manual `@dircategory` and `@direntry`, and put its contents before the text.',
  why: '`install-info` needs the first two to list the manual, and readers look for contents in front.',
  examples: [
    {
      path: 'gcc/doc/tags.texi',
      wrong: `${head}@node Top\n@chapter Tags\n@contents\n`,
      right: `${head}${entry}@contents\n@node Top\n@chapter Tags\n`,
    },
  ],
  *check(file) {
    // A chapter that also makes a man page has a `@setfilename` too, but no such line.
    if (!file.whole || !/^\\input texinfo/m.test(file.text.slice(0, 1000))) return;
    for (const { start, text } of file.addedLines) {
      if (text.startsWith('@setfilename ')) {
        const missing = ['@dircategory', '@direntry'].filter((name) => !file.text.includes(name));
        if (missing.length > 0)
          yield { at: start, message: `the manual has no ${missing.join(' or ')}` };
      } else if (
        /^@(?:short|summary)?contents\b/.test(text) &&
        file.text.lastIndexOf('\n@chapter ', start) >= 0
      ) {
        yield { at: start, message: 'put the table of contents just after the title page' };
      }
    }
  },
};
