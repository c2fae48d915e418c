import { ObjectHeader } from '../cap/object';
import type { Tcb } from '../sched/tcb';
import { joinHalves } from '../word';

export class Notification extends ObjectHeader {
  readonly type = 'Notification';
  bitsLow = 0;
  bitsHigh = 0;
  /** The thread blocked in Wait. */
  waiter: Tcb | null = null;
  boundThread: Tcb | null = null;

  get bits(): bigint {
    return joinHalves(this.bitsLow, this.bitsHigh);
  }

  get pending(): boolean {
    return (this.bitsLow | this.bitsHigh) !== 0;
  }

  clear(): void {
    this.bitsLow = this.bitsHigh = 0;
  }
}
