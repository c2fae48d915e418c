import { panic } from '../panic';

/** What `--check` holds the kernel to. docs/conformance.md says what each means. */
export type Invariant =
  | 'frame ownership'
  | 'page backing'
  | 'reverse map'
  | 'map count'
  | 'area overlap'
  | 'object size'
  | 'copy on write'
  | 'lent pages'
  | 'page tables'
  | 'reference count'
  | 'derivation'
  | 'queue membership'
  | 'inheritance'
  | 'lock order';

export function violated(invariant: Invariant, details: string): never {
  panic(`invariant "${invariant}" is broken: ${details}`);
}
