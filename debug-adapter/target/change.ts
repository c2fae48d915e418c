import type { System } from '../../kernel';
import { findObject, writeVirtual } from '../../kernel/inspect';

/** Something from outside that alters the run. It is plain data, so that it can be done again. */
export type Change =
  /** `time` is how far the clock of an idle machine had come. */
  | { kind: 'serial' | 'keyboard'; bytes: Uint8Array; time: number }
  | { kind: 'delay'; nanoseconds: number }
  | { kind: 'memory'; space: number; address: number; bytes: Uint8Array }
  | { kind: 'register'; thread: number; register: number; value: bigint };

/** Returns the number of bytes that reached memory. */
export function applyChange(system: System, change: Change): number {
  const { kernel, machine } = system;
  switch (change.kind) {
    case 'serial':
    case 'keyboard':
      machine.passIdleTime(change.time);
      machine[change.kind]?.receive(change.bytes);
      return 0;
    case 'delay':
      machine.delay(change.nanoseconds);
      return 0;
    case 'memory': {
      const space = findObject(kernel, 'VSpace', change.space);
      return space ? writeVirtual(kernel, space, change.address, change.bytes) : 0;
    }
    case 'register': {
      const thread = findObject(kernel, 'TCB', change.thread);
      const register = machine.registerModel.byDwarf(change.register);
      if (thread) register?.write(thread.registers, change.value);
      return 0;
    }
  }
}
