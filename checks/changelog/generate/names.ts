// Authors write one name in many ways: `find`, `table<T>::find (int)`, `class table`.

function withoutGroups(text: string, group: RegExp): string {
  const shorter = text.replace(group, '');
  return shorter === text ? text : withoutGroups(shorter, group);
}

/** Without a keyword before it, quotes around it, or parameters after it. */
function bare(name: string): string {
  const unquoted = /"([^"]+)"/.exec(name)?.[1] ?? name;
  const plain = unquoted.replace(/^(?:(?:enum|class|struct|union|proc|def|define_\w+) +)+/, '');
  return /\boperator\b/.test(plain) ? plain : plain.replace(/^([^\s(]+) ?\(.*\)(?: const)?$/, '$1');
}

/** The classes around a name, and then the name itself. */
export function partsOf(name: string): string[] {
  const plain = bare(name);
  if (/^[\w.]+$/.test(plain)) return plain.split('.');
  if (!plain.includes('::')) return [plain];
  return withoutGroups(plain, /(?<!operator ?<?)<[^<>]*>/g).split('::');
}

export function lastPartOf(name: string): string {
  return partsOf(name).at(-1) ?? name;
}

/** Options lose their dashes and patterns their `*` or `@`, as authors often drop them. */
function keyOf(part: string): string {
  return part.replace(/^-*param[= ]|^[-*@]+|=$|\s/g, '');
}

/** Whether a written name can stand for a definition: for itself, its class, or its like elsewhere. */
export function standsFor(written: string, name: string): boolean {
  const [own, last] = [partsOf(name).map(keyOf), keyOf(lastPartOf(written))];
  const withoutArguments = last.replace(/<.*>$/, '');
  if (own.includes(last) || own.includes(withoutArguments)) return true;
  // `vec_*` and `load_{byte,word}` stand for several.
  const start = /^([^*{[]+)[*{[]/.exec(last)?.[1];
  return start !== undefined && own.some((part) => part.startsWith(start));
}

/** Whether a text has a word, and not only as a part of a longer one. */
export function hasWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0 && word !== ''; at = text.indexOf(word, at + 1)) {
    if (!/\w/.test(text.charAt(at - 1) + text.charAt(at + word.length))) return true;
  }
  return false;
}
