import { TclError } from '../tcl/errors.js';
import { type Command, type Commands, taking } from '../tcl/interpreter.js';
import { directive } from './build-directives.js';
import type { ExpectedMessage, Plan } from './plan.js';
import { select } from './selectors.js';

/** `.` is this line, `.+1` and `.-1` are near it, and a name is one that `dg-line` gave. */
function resolveLine(reference: string, here: string, named: ReadonlyMap<string, string>): string {
  if (/^\.(?:[-+]\d+)?$/.test(reference)) return String(Number(here) + Number(reference.slice(1)));
  const line = /^-?\d+$/.test(reference) ? reference : named.get(reference);
  if (line === undefined) {
    throw new TclError(`dg-line var ${reference} used at line ${here}, but not defined`);
  }
  return line;
}

/** A pattern may start with its column, as `12:`, or with `-:` for a message that has none. */
function withColumn(pattern: string, severity: string, hasLine: boolean): string {
  const [, column, text] = /^(-:|\d+:)?([^]*)$/.exec(pattern) ?? [];
  const start = column === '-:' ? '' : column ? `${column} ` : hasLine ? '[0-9]+: ' : '';
  return `${start}${severity}[^\n]*${text}`;
}

function lineDirectives(plan: Plan): Commands {
  const named = new Map<string, string>();
  const expecting = (kind: ExpectedMessage['kind'], severity?: string): Command =>
    taking(2, 5, async ([here, text, remark = '', selector, reference = '.'], tcl) => {
      const place = resolveLine(reference.trim(), here, named);
      const selection = await select(tcl, selector);
      if (severity === 'note:') plan.checksNotes = true;
      if (selection === 'N') return;
      const line = place === '0' ? '' : place;
      const pattern = severity === undefined ? text : withColumn(text, severity, line !== '');
      const comment =
        place === here || severity === undefined ? remark : `${remark} at line ${here}`;
      plan.messages.push({ kind, line, pattern, comment, shouldFail: selection === 'F' });
    });
  return {
    'dg-error': expecting('errors', '(?:fatal )?error:'),
    'dg-warning': expecting('warnings', 'warning:'),
    'dg-message': expecting('warnings', ''),
    'dg-note': expecting('warnings', 'note:'),
    'dg-optimized': expecting('warnings', 'optimized:'),
    'dg-missed': expecting('warnings', 'missed:'),
    'dg-locus': expecting('warnings'),
    'dg-bogus': expecting('bogus messages', ''),
    'dg-line': taking(2, 2, ([line, name]) => {
      if (named.has(name)) throw new TclError(`dg-line var ${name} is defined twice`);
      named.set(name, line);
    }),
  };
}

function blockDirectives(plan: Plan): Commands {
  let first: number | undefined;
  return {
    'dg-begin-multiline-output': ([line]) => {
      if (first !== undefined) throw new TclError('unterminated dg-begin-multiline-output');
      first = Number(line) + 1;
    },
    'dg-end-multiline-output': taking(1, 3, async ([line, , selector], tcl) => {
      if (first === undefined) throw new TclError('dg-end-multiline-output without its beginning');
      const selection = await select(tcl, selector);
      if (selection !== 'N')
        plan.blocks.push({ first, last: Number(line) - 1, shouldFail: selection === 'F' });
      first = undefined;
    }),
  };
}

/** The directives that say what the compiler must print. */
export function messageDirectives(plan: Plan): Commands {
  return {
    ...lineDirectives(plan),
    ...blockDirectives(plan),
    'dg-regexp': taking(
      2,
      Infinity,
      ([line, pattern]) => void plan.regexps.push({ line, pattern }),
    ),
    'dg-prune-output': directive(1, 1, ([pattern]) => plan.prunes.push(pattern)),
    'dg-allow-blank-lines-in-output': () => (plan.allowsBlankLines = true),
    'dg-enable-nn-line-numbers': () => (plan.hidesLineNumbers = true),
    'dg-excess-errors': directive(0, 2, async ([, selector], tcl) => {
      if (['S', 'F'].includes(await select(tcl, selector))) plan.expectsExcessErrors = true;
    }),
  };
}
