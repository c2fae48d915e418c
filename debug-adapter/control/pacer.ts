const NS_PER_MS = 1e6;

/**
 * Keeps virtual time from running ahead of the wall clock. Time that the machine loses, by being
 * stopped or slower than real time, is not made up later: a sleep always takes its full length.
 */
export class Pacer {
  /** Wall-clock milliseconds at which virtual time would have been zero. */
  private origin = 0;

  /** @param slackMs how far the machine may lag and still catch up: about one slice. */
  constructor(
    private readonly slackMs: number,
    private readonly wallClockMs: () => number = () => performance.now(),
  ) {}

  /** Starts both clocks level. */
  resume(virtualNs: number): void {
    this.origin = this.wallClockMs() - virtualNs / NS_PER_MS;
  }

  /** The latest virtual time that the machine may reach now. */
  allowance(virtualNs: number): number {
    const wallMs = this.wallClockMs();
    this.origin = Math.max(this.origin, wallMs - virtualNs / NS_PER_MS - this.slackMs);
    return Math.floor((wallMs - this.origin) * NS_PER_MS);
  }
}
