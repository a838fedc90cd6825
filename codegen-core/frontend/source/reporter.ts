import type { CompileResult, Diagnostic } from '../../compilation.js';
import { limits } from '../limits.js';
import { fromByteText } from './encoding.js';
import type { Position, SourceMap } from './source-map.js';

export interface WarningOptions {
  /** `-w` */
  silent: boolean;
  /** `-Werror` */
  asErrors: boolean;
  /** What becomes of the diagnostics that ISO C requires and GNU C forgives. */
  pedanticErrors: boolean;
  /** By the name after `-W`: `-Wno-NAME`, `-Werror=NAME` and `-Wno-error=NAME`. */
  readonly groups: Map<string, 'ignored' | 'error' | 'warning'>;
}

/** Ends the compilation. Its cause has been reported. */
export class FatalError extends Error {}

export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  private errors = 0;
  private sorries = 0;
  private fileIsMissing = false;
  /** A note belongs to the diagnostic before it, and shares its fate. */
  private lastWasShown = false;
  private groups: WarningOptions['groups'];
  private readonly savedGroups: WarningOptions['groups'][] = [];

  constructor(
    private readonly sources: SourceMap,
    private readonly options: WarningOptions,
  ) {
    this.groups = new Map(options.groups);
  }

  get status(): CompileResult['status'] {
    if (this.fileIsMissing) return 'missing-file';
    // After a sorry, an error may be no more than its consequence.
    if (this.sorries > 0) return 'sorry';
    return this.errors > 0 ? 'error' : 'ok';
  }

  error(at: Position | undefined, message: string): void {
    this.add('error', at, message);
    if (++this.errors === limits.errors) this.fatal(at, `more than ${limits.errors} errors`);
  }

  /** `group` is gcc's name for the warning, without `-W`. */
  warning(at: Position, message: string, group?: string): void {
    this.warn(at, message, group, this.options.asErrors);
  }

  /** A violation of ISO C that GNU C accepts with a warning. */
  violation(at: Position, message: string, group?: string): void {
    this.warn(at, message, group, this.options.asErrors || this.options.pedanticErrors);
  }

  note(at: Position, message: string): void {
    if (this.lastWasShown) this.add('note', at, message);
  }

  /** Stops, since whatever follows a construct that was not understood cannot be trusted. */
  sorry(at: Position | undefined, construct: string): never {
    this.add('sorry', at, construct);
    if (this.errors === 0) this.sorries++;
    throw new FatalError();
  }

  fatal(at: Position | undefined, message: string): never {
    this.add('error', at, message, true);
    this.errors++;
    throw new FatalError();
  }

  missingFile(at: Position | undefined, path: string): never {
    this.fileIsMissing = true;
    this.fatal(at, `${path}: No such file or directory`);
  }

  /** `#pragma GCC diagnostic action "-Wgroup"` */
  obeyPragma(action: string, group: string): void {
    if (action === 'push') this.savedGroups.push(new Map(this.groups));
    else if (action === 'pop') this.groups = this.savedGroups.pop() ?? new Map(this.options.groups);
    else if (action === 'ignored' || action === 'warning' || action === 'error') {
      this.groups.set(group, action);
    }
  }

  private warn(at: Position, message: string, group: string | undefined, isError: boolean): void {
    const treatment = (group && this.groups.get(group)) || (isError ? 'error' : 'warning');
    const isQuietPlace = group !== 'cpp' && this.sources.isSystem(at);
    if (this.options.silent || treatment === 'ignored' || isQuietPlace) {
      this.lastWasShown = false;
    } else if (treatment === 'error') {
      this.error(at, group ? `${message} [-Werror=${group}]` : message);
    } else {
      this.add('warning', at, group ? `${message} [-W${group}]` : message);
    }
  }

  private add(
    severity: Diagnostic['severity'],
    at: Position | undefined,
    text: string,
    isFatal = false,
  ): void {
    const message = fromByteText(text);
    this.lastWasShown = true;
    const place = at === undefined ? {} : { location: this.sources.locate(at) };
    this.diagnostics.push({ severity, message, ...place, ...(isFatal && { isFatal }) });
  }
}
