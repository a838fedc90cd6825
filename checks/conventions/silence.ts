const marker = /\bgnit-ignore(-next-line)?(?![\w-])((?:[ ,]+[a-z+]+\/[\w*-]+)*)/g;

function names(list: string, rule: string): boolean {
  const patterns = list.split(/[ ,]+/).filter(Boolean);
  const family = `${rule.slice(0, rule.indexOf('/'))}/*`;
  return patterns.length === 0 || patterns.includes(rule) || patterns.includes(family);
}

export function hasSilencer(text: string): boolean {
  return text.includes('gnit-ignore');
}

function silences(text: string, rule: string, nextLine: boolean): boolean {
  if (!hasSilencer(text)) return false;
  return [...text.matchAll(marker)].some(
    ([, forNextLine, list]) => Boolean(forNextLine) === nextLine && names(list, rule),
  );
}

/**
 * `gnit-ignore` on a line, or `gnit-ignore-next-line` above it, silences the rules or families that
 * follow the marker, or all rules if none follows. Any language's comment can hold a marker.
 */
export function isSilenced(rule: string, line: string, lineAbove: string = ''): boolean {
  return silences(line, rule, false) || silences(lineAbove, rule, true);
}
