import { Limit } from '../abi';
import { highHalf, joinHalves, lowHalf, TWO_TO_32 } from '../word';

export const NO_CAPS: readonly bigint[] = [];

/** A message as the kernel holds it between sender and receiver. Each thread reuses its own. */
export class Message {
  labelLow = 0;
  /** Labels have 40 bits. */
  labelHigh = 0;
  length = 0;
  badgeLow = 0;
  badgeHigh = 0;
  /** The message registers, each as a low and a high half. */
  readonly halves = new Int32Array(2 * Limit.MSG_MAX_LENGTH);
  /** The sender's `caps` words. */
  caps = NO_CAPS;
  /** For each of `caps`, the badge that it gets if it is to be minted. */
  mintBadges = NO_CAPS;
  /** The part of the sender's reserved area that goes with PM_EXEC. */
  payload: Uint8Array | null = null;

  get label(): number {
    return this.labelHigh * TWO_TO_32 + (this.labelLow >>> 0);
  }

  get badge(): bigint {
    return joinHalves(this.badgeLow, this.badgeHigh);
  }

  /** Makes it a message of the kernel's own. */
  compose(label: number, words: readonly bigint[], badgeLow: number, badgeHigh: number): void {
    this.labelLow = label;
    this.labelHigh = 0;
    this.length = words.length;
    this.badgeLow = badgeLow;
    this.badgeHigh = badgeHigh;
    this.caps = NO_CAPS;
    this.payload = null;
    words.forEach((word, index) => this.halves.set([lowHalf(word), highHalf(word)], 2 * index));
  }

  copyFrom(other: Message): void {
    const { halves, ...fields } = other;
    Object.assign(this, fields);
    this.halves.set(halves);
  }

  words(): bigint[] {
    const { halves, length } = this;
    return Array.from({ length }, (_, index) =>
      joinHalves(halves[2 * index], halves[2 * index + 1]),
    );
  }
}

/** Where a receiver wants caps, as its IPC buffer said when it began to wait. */
export class ReceiveSlots {
  cnodeLow = 0;
  cnodeHigh = 0;
  indexLow = 0;
  indexHigh = 0;
  depthLow = 0;
  depthHigh = 0;
}
