import type { Cpu } from './cpu';
import type { InterruptController } from './devices/interrupt-controller';
import type { Engine, Outcome } from './execution/engine';
import type { FrontEnd } from './front-end';
import { PageFault } from './memory/mmu';
import type { Watchpoints } from './memory/watchpoints';
import { PC_WORD, RESERVATION_WORD, RETRY_WORD, type RegisterFile, approximate } from './registers';
import type { RunLimit, StepRequest, Stop } from './run-control';
import { FaultCode, type Supervisor } from './supervisor';
import type { Turns } from './turns';

/** WebAssembly code moves to V8's optimising compiler only between calls, so keep calls short. */
const LONGEST_STRETCH = 2 ** 20;

/** Takes the steps of a run, one CPU at a time, and hands each kernel entry to the supervisor. */
export class Runner {
  stopRequested = false;
  /** The instant of the last stop for a breakpoint or a step. */
  reportedAt = -1;
  /** The CPU whose registers are in the engine, and the array that they came from. */
  private resident: Cpu | undefined;
  private home: RegisterFile | undefined;

  constructor(
    private readonly frontEnd: FrontEnd,
    private readonly engine: Engine,
    private readonly turns: Turns,
    private readonly interrupts: InterruptController,
    private readonly watchpoints: Watchpoints,
  ) {}

  /** Returns every reason for stopping, the most specific first. */
  run(supervisor: Supervisor, limit: RunLimit): Stop[] {
    const { turns } = this;
    const { instant: lastInstant = Infinity, step } = limit;
    const lastTime = Math.ceil(limit.time ?? Infinity);
    let skipBreakpoint = limit.skipBreakpoint ?? this.reportedAt === turns.instant;
    this.stopRequested = false;

    for (; turns.instant < lastInstant; skipBreakpoint = false) {
      const time = turns.nextEventTime;
      if (time === Infinity) return [{ reason: 'idle' }];
      if (time >= lastTime) break;
      const cpu = turns.current ?? turns.beginNext();
      const stepping = step?.cpu === cpu.index;
      let entered = true;
      if (cpu.ipiPending || cpu.interruptPending || cpu.deadline <= cpu.time) {
        this.deliver(supervisor, cpu);
      } else {
        const untilTime = Math.min(turns.end, cpu.deadline, lastTime) - cpu.time;
        const most = Math.min(untilTime, lastInstant - turns.instant, LONGEST_STRETCH);
        if (cpu !== this.resident) this.moveIn(cpu);
        const outcome = this.engine.execute(cpu, stepping ? 1 : most, skipBreakpoint);
        if (outcome === 'breakpoint') {
          this.reportedAt = turns.instant;
          return [{ reason: 'breakpoint', cpu, address: approximate(cpu.registers, PC_WORD) }];
        }
        if (outcome === 'budget') entered = false;
        else this.enter(supervisor, cpu, outcome);
      }
      turns.settle();
      if (turns.current !== cpu) cpu.registers[RESERVATION_WORD] = 0;

      const stepped = stepping && (entered || hasLeft(cpu, step));
      if (stepped || this.stopRequested || this.watchpoints.hits.length > 0) {
        return this.reasons(cpu, stepped, entered);
      }
    }
    return [{ reason: 'limit' }];
  }

  private reasons(cpu: Cpu, stepped: boolean, enteredSupervisor: boolean): Stop[] {
    const stops: Stop[] = [];
    const hits = this.watchpoints.hits.splice(0);
    if (hits.length > 0) stops.push({ reason: 'watchpoint', cpu, hits });
    if (this.stopRequested) stops.push({ reason: 'requested', cpu });
    if (stepped) stops.push({ reason: 'step', cpu, enteredSupervisor });
    // After a kernel entry or a change of turn, the next instruction may be another thread's.
    const sameThread = !enteredSupervisor && this.turns.current === cpu;
    if (stepped && sameThread) this.reportedAt = this.turns.instant;
    return stops;
  }

  private deliver(supervisor: Supervisor, cpu: Cpu): void {
    this.turns.instant++;
    cpu.registers[RESERVATION_WORD] = 0;
    if (cpu.deadline <= cpu.time) {
      cpu.deadline = Infinity;
      supervisor.timer(cpu);
    } else if (cpu.ipiPending) {
      cpu.ipiPending = false;
      supervisor.ipi(cpu);
    } else {
      const line = this.interrupts.pendingFor(cpu.index);
      if (line !== undefined) this.interrupts.mask(line);
      cpu.interruptPending = this.interrupts.pendingFor(cpu.index) !== undefined;
      if (line !== undefined) supervisor.interrupt(cpu, line);
    }
  }

  private enter(
    supervisor: Supervisor,
    cpu: Cpu,
    outcome: Exclude<Outcome, 'budget' | 'breakpoint'>,
  ): void {
    cpu.registers[RESERVATION_WORD] = 0;
    if (outcome === 'syscall') return supervisor.syscall(cpu);
    this.turns.instant++;
    if (!(outcome instanceof PageFault)) return supervisor.exception(cpu, outcome);
    const fetch = (outcome.code & FaultCode.FETCH) !== 0;
    const exception = this.frontEnd.checkAddress(outcome.address, fetch);
    if (exception) return supervisor.exception(cpu, exception);
    if (!fetch) cpu.registers[RETRY_WORD] = 1;
    supervisor.pageFault(cpu, outcome.address, outcome.code);
  }

  private moveIn(cpu: Cpu): void {
    const live = this.engine.registers;
    if (this.resident && this.home) {
      this.home.set(live);
      this.resident.registers = this.home;
    }
    live.set(cpu.registers);
    this.home = cpu.registers;
    this.resident = cpu;
    cpu.registers = live;
  }
}

function hasLeft(cpu: Cpu, { from = 0, to = 0 }: StepRequest): boolean {
  const pc = approximate(cpu.registers, PC_WORD);
  return pc < from || pc >= to;
}
