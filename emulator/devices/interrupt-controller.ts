export const INTERRUPT_LINES = 256;

/** A device's wire to the controller. */
export type InterruptLine = (asserted: boolean) => void;

/**
 * Level-triggered lines, each masked at first and routed to CPU 0. Taking an interrupt masks its
 * line; if the device still asserts it when it is unmasked, it is taken again.
 */
export class InterruptController {
  state = {
    asserted: [] as number[],
    unmasked: [] as number[],
    routes: {} as Record<number, number>,
  };

  constructor(private readonly signal: (cpu: number) => void) {}

  line(line: number): InterruptLine {
    return (asserted) => {
      if (asserted === this.isAsserted(line)) return;
      this.state.asserted = withMember(this.state.asserted, line, asserted);
      this.notify(line);
    };
  }

  mask(line: number): void {
    this.state.unmasked = withMember(this.state.unmasked, line, false);
  }

  unmask(line: number): void {
    this.state.unmasked = withMember(this.state.unmasked, line, true);
    this.notify(line);
  }

  route(line: number, cpu: number): void {
    this.state.routes[line] = cpu;
    this.notify(line);
  }

  isMasked(line: number): boolean {
    return !this.state.unmasked.includes(line);
  }

  isAsserted(line: number): boolean {
    return this.state.asserted.includes(line);
  }

  /** The lowest line that `cpu` should take now. */
  pendingFor(cpu: number): number | undefined {
    return this.state.asserted.find((line) => !this.isMasked(line) && this.cpuOf(line) === cpu);
  }

  private cpuOf(line: number): number {
    return this.state.routes[line] ?? 0;
  }

  private notify(line: number): void {
    if (this.isAsserted(line) && !this.isMasked(line)) this.signal(this.cpuOf(line));
  }
}

function withMember(lines: number[], line: number, member: boolean): number[] {
  const others = lines.filter((other) => other !== line);
  return member ? [...others, line].sort((a, b) => a - b) : others;
}
