import { Register } from '../isa/registers.js';
import { type Image, importArea, isImported } from '../linker/image.js';
import type { Registers } from './registers.js';

interface ActiveCall {
  /** The instruction that called or jumped. In the import area if the C library called. */
  readonly site: number;
  readonly callee: number;
  readonly stackPointer: number;
}

/**
 * The calls in progress, found by watching control pass between functions. That needs no unwind
 * tables and keeps tail calls. The stack pointer tells which calls a `longjmp` has ended.
 */
export class CallStack {
  private readonly calls: ActiveCall[] = [];
  /** Where each function ends, by its start. */
  private readonly ends: Map<number, number>;

  constructor(
    image: Image,
    private readonly registers: Registers,
  ) {
    this.ends = new Map(image.functions.map(({ start, end }) => [start, end]));
    for (const cell of image.imports.values()) this.ends.set(cell, cell);
  }

  follow(site: number, target: number): void {
    const stackPointer = this.registers.address(Register.sp);
    const link = this.registers.address(Register.ra);
    const end = this.ends.get(target);
    if (end === undefined) return this.unwind(stackPointer + Number(target === link));
    if (link === site + 4 || isImported(site)) this.unwind(stackPointer + 1);
    else if (site >= target && site < end) return;
    else this.forgetCycle(site, stackPointer);
    this.calls.push({ site, callee: target, stackPointer });
  }

  /** The library function that is running, given that one is. */
  get callee(): number {
    return this.calls.at(-1)?.callee ?? importArea.start;
  }

  /** The innermost first. The cell of a library function stands for a place in it. */
  sites(most: number): number[] {
    const { calls } = this;
    const sites: number[] = [];
    for (let index = calls.length - 1; index >= 0 && sites.length < most; index--) {
      if (!isImported(calls[index].site)) sites.push(calls[index].site);
      else if (index > 0) sites.push(calls[index - 1].callee);
    }
    return sites;
  }

  /** Drops the calls that were made with a lower stack pointer. */
  private unwind(stackPointer: number): void {
    const { calls } = this;
    while (calls.length > 0 && calls[calls.length - 1].stackPointer < stackPointer) calls.pop();
  }

  /** Tail calls can go round for ever, so each site is kept once. */
  private forgetCycle(site: number, stackPointer: number): void {
    const { calls } = this;
    for (let index = calls.length - 1; calls[index]?.stackPointer === stackPointer; index--) {
      if (calls[index].site === site) calls.length = index;
    }
  }
}
