/** The kernel cannot go on: the boot failed, or one of its own invariants is broken. */
export class KernelPanic extends Error {}

export function panic(message: string): never {
  throw new KernelPanic(message);
}
