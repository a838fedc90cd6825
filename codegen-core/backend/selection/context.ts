import type { IrFunction } from '../../ir/function.js';
import type { Value } from '../../ir/instruction.js';
import type { IrModule } from '../../ir/module.js';
import { sizeOf } from '../../ir/types.js';
import type { MatchContext } from '../../targets/patterns.js';
import type { Target } from '../../targets/target.js';

/** Answers the questions of a target's operand kinds and conditions. */
export class SelectionContext implements MatchContext {
  isInLoop: boolean = false;
  private readonly module: IrModule;
  private readonly owner: IrFunction;
  private readonly isLibrary: boolean;

  constructor(module: IrModule, owner: IrFunction, target: Target) {
    this.module = module;
    this.owner = owner;
    this.isLibrary = target.positionIndependence === 'library';
  }

  isLocal(symbol: string): boolean {
    return this.module.isLocal(symbol, this.isLibrary);
  }

  isThreadLocal(symbol: string): boolean {
    return this.module.symbols.get(symbol)?.threadLocal === true;
  }

  withoutOffset(address: Value): Value {
    return this.owner.symbolAddress(address.symbol);
  }

  pool({ type, value }: Value): string {
    const size = sizeOf(type);
    const bytes = Uint8Array.from({ length: size }, (_, index) =>
      Number((value >> BigInt(index * 8)) & 0xffn),
    );
    return this.module.constantData(bytes, size);
  }
}
