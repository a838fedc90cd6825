import { posix } from 'node:path';
import type { CompilerHost } from '../../compilation.js';
import { decodeSource } from '../source/encoding.js';
import { replaceTrigraphs, SourceFile } from '../source/source-file.js';
import type { Name } from './token.js';

export interface IncludeOptions {
  /** `-iquote` */
  readonly quoted: string[];
  /** `-I` */
  readonly ordinary: string[];
  /** `-isystem` */
  readonly system: string[];
  /** `-idirafter` */
  readonly last: string[];
  /** Off under `-nostdinc`. */
  standard: boolean;
  sysroot: string | undefined;
}

/** How the headers that ship with the compiler are named in messages and line markers. */
export const shippedRoot = '<gnit>/';

/** The headers that belong to a compiler rather than to a C library. */
const compilerHeaders =
  /^(?:float|iso646|limits|std(?:align|arg|atomic|bool|ckdint|def|int|int-gcc|noreturn)|sanitizer\/\w+)\.h$/;

interface Folder {
  readonly path: string;
  readonly isSystem: boolean;
  /** Restricts the folder to some of its files. */
  readonly only?: RegExp;
}

export class Header {
  /** The macro of an `#ifndef` around the whole file: while it is defined, the file is empty. */
  guard: Name | undefined = undefined;
  /** It said `#pragma once`. */
  isOnce = false;

  constructor(readonly source: SourceFile) {}
}

export interface FoundHeader {
  readonly header: Header;
  readonly isSystem: boolean;
  /** Where in the search path an `#include_next` in it goes on. Absent if it was not searched for. */
  readonly nextFolder: number | undefined;
}

function standardFolders(sysroot: string | undefined, multiarch: string): Folder[] {
  const shipped = { path: `${shippedRoot}include`, isSystem: true };
  if (sysroot === undefined) return [shipped];
  // A native root, Debian's multiarch and cross layouts under one, and the cross folder itself.
  const layouts = [
    'usr/local/include',
    `usr/${multiarch}/include`,
    `usr/include/${multiarch}`,
    'usr/include',
    'include',
  ];
  const library = layouts.map((path) => ({ path: posix.join(sysroot, path), isSystem: true }));
  return [{ ...shipped, only: compilerHeaders }, ...library];
}

/** Finds source files in gcc's order, and reads each at most once. */
export class HeaderSearch {
  private readonly folders: Folder[];
  private readonly firstAngledFolder: number;
  private readonly headers = new Map<string, Header | undefined>();

  constructor(
    private readonly host: CompilerHost,
    options: IncludeOptions,
    multiarch: string,
    private readonly trigraphs: boolean,
  ) {
    const folders = (paths: readonly string[], isSystem: boolean): Folder[] => {
      const rooted = paths.map((path) => path.replace(/^(?:=|\$SYSROOT)/, options.sysroot ?? ''));
      return [...new Set(rooted.map((path) => posix.join(path, '.')))].map((path) => ({
        path,
        isSystem,
      }));
    };
    const system = [
      ...folders(options.system, true),
      ...(options.standard ? standardFolders(options.sysroot, multiarch) : []),
      ...folders(options.last, true),
    ];
    const quoted = folders(options.quoted, false);
    // A system folder keeps its place in the order, even if `-I` names it too.
    const ordinary = folders(options.ordinary, false).filter(({ path }) =>
      system.every((folder) => folder.path !== path),
    );
    this.folders = [...quoted, ...ordinary, ...system];
    this.firstAngledFolder = quoted.length;
  }

  /** The search path, as `gcc -v` prints it. */
  describe(): string {
    const lines = this.folders.map(({ path }) => ` ${path}\n`);
    lines.splice(this.firstAngledFolder, 0, '#include <...> search starts here:\n');
    return `#include "..." search starts here:\n${lines.join('')}End of search list.\n`;
  }

  /** A file by its own path, without a search. */
  openDirectly(path: string): FoundHeader | undefined {
    const header = this.open(path);
    return header && { header, isSystem: false, nextFolder: undefined };
  }

  /** `spelling` has its quotes or angle brackets. `isNext` is for `#include_next`. */
  find(spelling: string, includer: FoundHeader, isNext: boolean): FoundHeader | undefined {
    const name = spelling.slice(1, -1);
    if (posix.isAbsolute(name)) return this.openDirectly(name);
    if (isNext && includer.nextFolder !== undefined) return this.search(name, includer.nextFolder);
    if (spelling[0] === '<') return this.search(name, this.firstAngledFolder);
    const header = this.open(posix.join(posix.dirname(includer.header.source.path), name));
    return header ? { header, isSystem: includer.isSystem, nextFolder: 0 } : this.search(name, 0);
  }

  search(name: string, firstFolder: number): FoundHeader | undefined {
    for (let index = firstFolder; index < this.folders.length; index++) {
      const { path, isSystem, only } = this.folders[index];
      const header = only?.test(name) === false ? undefined : this.open(posix.join(path, name));
      if (header) return { header, isSystem, nextFolder: index + 1 };
    }
    return undefined;
  }

  private open(path: string): Header | undefined {
    const normal = posix.normalize(path);
    if (!this.headers.has(normal)) this.headers.set(normal, this.read(normal, path));
    return this.headers.get(normal);
  }

  private read(path: string, shownAs: string): Header | undefined {
    const content = path.startsWith(shippedRoot)
      ? this.host.readRuntimeFile(path.slice(shippedRoot.length))
      : this.host.readFile(path);
    if (content === undefined) return undefined;
    const text = decodeSource(content);
    return new Header(new SourceFile(shownAs, this.trigraphs ? replaceTrigraphs(text) : text));
  }
}
