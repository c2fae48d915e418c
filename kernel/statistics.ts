/** Why a Call, ReplyRecv or ReplyRecvAny could not take the fastpath. */
export const BAIL_OUTS = {
  disabled: 'the fastpath is turned off',
  caps: 'the message carries caps',
  length: 'the message is longer than four words, or has an exec payload',
  capability: 'the cap is not an endpoint with the right needed',
  noReceiver: 'no receiver is waiting',
  noCaller: 'no caller is waiting for the reply',
  faultReply: 'the reply resumes a faulted thread',
  otherCpu: 'the partner runs on another CPU',
  notification: 'the bound notification has bits pending',
  waitingSenders: 'the next message is long, or several endpoints have one',
} as const;

export type BailOut = keyof typeof BAIL_OUTS;

/** Counters since boot. */
export class Statistics {
  syscalls = 0;
  refusals = 0;
  messages = 0;
  fastpathHits = 0;
  /** Those of the hits that went straight from one thread to the other. */
  handOffs = 0;
  readonly bailOuts = Object.fromEntries(Object.keys(BAIL_OUTS).map((name) => [name, 0])) as Record<
    BailOut,
    number
  >;
  demandFaults = 0;
  cowFaults = 0;
  stackFaults = 0;
  /** Faults that the kernel could not resolve. */
  userFaults = 0;
  interrupts = 0;
  migrations = 0;
  /** Other CPUs told to drop one page's translation, or all of an address space's. */
  pageShootdowns = 0;
  fullShootdowns = 0;
}
