import type { LabelName } from '../abi';

/** A way through the kernel: an invoke label, a syscall number, or an entry that is no syscall. */
export type EntryPath = LabelName | number | 'fault' | 'tick' | 'ipi' | 'interrupt';
