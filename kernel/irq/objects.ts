import { ObjectHeader, type Placement } from '../cap/object';
import type { Notification } from '../ipc/notification';

/** The line of IRQ control, the one handler that makes the others. */
export const CONTROL_LINE = -1;

export class IrqHandler extends ObjectHeader {
  readonly type = 'IrqHandler';
  notification: Notification | null = null;
  /** Whether it is ready for the next interrupt. */
  acknowledged = false;

  constructor(
    placement: Placement,
    readonly line: number,
  ) {
    super(placement);
  }

  get armed(): boolean {
    return this.acknowledged && this.notification !== null && !this.notification.dead;
  }
}

export class IoPort extends ObjectHeader {
  readonly type = 'IoPort';

  constructor(
    placement: Placement,
    readonly base: number,
    readonly count: number,
  ) {
    super(placement);
  }
}
