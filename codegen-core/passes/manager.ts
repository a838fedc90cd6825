import type { BackendOptions } from '../backend/options.js';
import { RuleBook } from '../backend/selection/rules.js';
import { BackendError } from '../ir/errors.js';
import type { IrFunction } from '../ir/function.js';
import type { IrModule } from '../ir/module.js';
import { printFunction } from '../ir/printer.js';
import { verifyFunction } from '../ir/verifier.js';
import { parametersFor } from './parameters.js';
import type { Pass, PassContext, Step } from './pass.js';
import { describeSanitizer } from './sanitize/sanitizer.js';
import { PassTrace } from './trace.js';

/** Runs steps, and gives them all the same switches: off, dump, trace, time and verify. */
export class PassManager {
  readonly context: PassContext;
  readonly trace: PassTrace | undefined;
  private readonly options: BackendOptions;
  private readonly level: number;
  /** By flag, without `no-`. The last one counts. */
  private readonly switches = new Map<string, boolean>();
  private readonly enabled = new Map<Step, boolean>();
  private readonly milliseconds: Map<string, number> | undefined;
  private readonly dumps: boolean;

  constructor(module: IrModule, options: BackendOptions) {
    const { target, optimization, switches = [] } = options;
    this.options = options;
    this.level = optimization === 's' ? 2 : Number(optimization);
    for (const flag of switches) this.switches.set(flag.replace(/^no-/, ''), !/^no-/.test(flag));
    this.milliseconds = this.switches.get('time-report') ? new Map() : undefined;
    this.trace = this.switches.get('trace-passes') ? new PassTrace() : undefined;
    this.dumps = switches.some((flag) => flag.startsWith('dump-ir-'));
    const isLibrary = target.positionIndependence === 'library';
    const parameters = parametersFor(optimization, options.parameters);
    this.context = {
      module,
      target,
      rules: new RuleBook(target.patterns),
      parameters,
      optimizes: this.level > 0,
      prefersSize: optimization === 's',
      verifies: this.switches.get('checking') ?? false,
      sanitizer: options.sanitizer && describeSanitizer(options.sanitizer, target, parameters),
      isFinal: (symbol) => module.isFinal(symbol, isLibrary),
      isBuiltin: (name) =>
        this.switches.get('builtin') !== false &&
        this.switches.get(`builtin-${name}`) !== false &&
        module.linkageOf(name) !== 'internal',
      isOn: (flag, byDefault = false) => this.switches.get(flag) ?? byDefault,
      remark: (remark) => options.remark?.(remark),
    };
  }

  runPasses(passes: readonly Pass[], owner: IrFunction): void {
    let changed = false;
    for (const pass of passes) {
      if (pass.followsUp && !changed) continue;
      if (!pass.followsUp) changed = false;
      const run = (): void => {
        if (pass.run(owner, this.context)) changed = true;
        if (this.context.verifies) verifyFunction(owner);
      };
      this.runStep(pass, owner, run, () => printFunction(owner));
    }
  }

  /** Does nothing if the step is off. A crash names the step and the function. */
  runStep(step: Step, owner: IrFunction, run: () => void, print: () => string): void {
    if (!this.isEnabled(step)) return;
    const { name } = step;
    const start = this.milliseconds ? performance.now() : 0;
    try {
      run();
    } catch (cause) {
      if (cause instanceof BackendError) throw cause;
      const message = `in pass '${name}' on '${owner.name}': ${(cause as Error).message}`;
      throw new BackendError('crash', message, owner.attributes.location, { cause });
    }
    this.milliseconds?.set(name, (this.milliseconds.get(name) ?? 0) + performance.now() - start);
    this.trace?.record(owner.name, name, print());
    if (this.dumps && (this.switches.get(`dump-ir-${name}`) ?? this.switches.get('dump-ir-all'))) {
      this.options.log?.(`# after ${name}\n${print()}`);
    }
  }

  reportTimes(): void {
    for (const [name, time] of this.milliseconds ?? []) {
      this.options.log?.(`${name.padEnd(24)}${time.toFixed(1).padStart(9)} ms\n`);
    }
  }

  private isEnabled(step: Step): boolean {
    if (step.sanitizes && !this.context.sanitizer) return false;
    if (step.needsVectors && !this.context.target.vectors) return false;
    if (step.from === 0 || this.level === 0) return step.from === 0;
    let isEnabled = this.enabled.get(step);
    if (isEnabled === undefined) {
      const byLevel = this.level >= step.from && !(step.growsCode && this.context.prefersSize);
      isEnabled = this.switches.get(step.name) ?? this.switches.get(step.flag ?? '') ?? byLevel;
      this.enabled.set(step, isEnabled);
    }
    return isEnabled;
  }
}
