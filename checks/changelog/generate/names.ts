// Authors write one name in many ways: `find`, `table<T>::find (int)`, `class table`.
import { remember } from '../../remember.js';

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
function partsOf(name: string): string[] {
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

/** Finds the definitions that a written name can stand for: itself, or the members of its class. */
export class NameIndex<Value extends { readonly name: string }> {
  /** By each part of their names, with the class that is around that part. */
  private readonly byPart = new Map<string, { value: Value; scope: string | undefined }[]>();

  constructor(values: readonly Value[]) {
    for (const value of values) {
      for (const [index, part] of partsOf(value.name).entries()) {
        const scope = index > 0 ? partsOf(value.name)[index - 1] : undefined;
        remember(this.byPart, keyOf(part), () => []).push({ value, scope });
      }
    }
  }

  lookUp(written: string): Value[] {
    const parts = partsOf(written);
    const [scope, last] = [parts.at(-2), keyOf(parts[parts.length - 1])];
    // `vec_*` and `load_{byte,word}` stand for several.
    const start = /^(\w+)[*{[]/.exec(last)?.[1];
    const several =
      start && start !== 'operator'
        ? [...this.byPart.keys()].filter((key) => key.startsWith(start))
        : [];
    return [...new Set([last, last.replace(/<.*>$/, ''), ...several])]
      .flatMap((key) => this.byPart.get(key) ?? [])
      .filter((found) => scope === undefined || (found.scope ?? scope) === scope)
      .map(({ value }) => value);
  }

  /** All that some of the names stand for. */
  namedBy(names: readonly { readonly text: string }[]): Set<Value> {
    return new Set(names.flatMap(({ text }) => this.lookUp(text)));
  }
}
