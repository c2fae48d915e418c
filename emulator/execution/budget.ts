import { Cell } from '../memory/layout';
import { RETRY_WORD } from '../registers';
import type { Turns } from '../turns';

const REMAINING = Cell.BUDGET / 4;

/** Counts the instructions of one stretch of execution, and credits them to its CPU. */
export class Budget {
  /** Instructions credited in this stretch, and in those before it. */
  private credited = 0;
  private earlier = 0;
  private granted = 0;

  constructor(
    private readonly cells: Int32Array,
    private readonly turns: Turns,
  ) {}

  grant(instructions: number): void {
    this.cells[REMAINING] = this.granted = instructions;
    this.earlier += this.credited;
    this.credited = 0;
  }

  get started(): number {
    return this.granted - this.cells[REMAINING];
  }

  /** All the instructions that this host has run. Restoring a snapshot does not take it back. */
  get total(): number {
    return this.earlier + this.started;
  }

  /** Ends the stretch after the current instruction. */
  cut(): void {
    this.granted = this.started;
    this.cells[REMAINING] = 0;
  }

  /** Brings the clocks up to the start of the current instruction. */
  catchUp(): void {
    this.creditUpTo(this.started - 1);
  }

  /** Credits every instruction that was started. */
  finish(): void {
    this.creditUpTo(this.started);
  }

  private creditUpTo(count: number): void {
    const cpu = this.turns.current!;
    const fresh = count - this.credited;
    if (fresh === 0) return;
    this.credited = count;
    cpu.time += fresh;
    cpu.retired += fresh;
    cpu.registers[RETRY_WORD] = 0;
    this.turns.instant += fresh;
  }
}
