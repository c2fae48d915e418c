import { crc32 } from 'node:zlib';
import { MapFlag, PAGE_SIZE } from '../../kernel/abi';
import { endOf, presentPages, type VSpace } from '../../kernel/inspect';
import { packWords } from '../../kernel/word';
import type { Guest } from '../target/guest';

const EMPTY_PAGE = crc32(new Uint8Array(PAGE_SIZE));

/**
 * A digest of what programs can see: their registers and their writable memory. Physical addresses,
 * page tables and the kernel's own objects stay out, so that it holds from one release to the next.
 */
export function hashGuestState(guest: Guest): number {
  const { general } = guest.kernel.registerModel;
  const threads = guest.threads();
  const registers = threads.flatMap((thread) => general.map(({ read }) => read(thread.registers)));
  const spaces = new Set(threads.map(({ vspace }) => vspace!));
  const pages = [...spaces].flatMap((space) => hashPages(guest, space));
  return crc32(packWords([...registers, ...pages]));
}

/** The address and digest of each page that holds more than zeroes. */
function hashPages({ kernel }: Guest, space: VSpace): number[] {
  const { ram } = kernel;
  const areas = space.areas.all();
  const writable = areas.filter(
    ({ flags, backing }) => flags & MapFlag.WRITABLE && backing.type !== 'Untyped',
  );
  return writable
    .flatMap((area) => presentPages(kernel, space, area.start, endOf(area)))
    .flatMap(({ address, frame }) => {
      const at = ram.offsetOf(frame, PAGE_SIZE);
      const digest = crc32(ram.bytes.subarray(at, at + PAGE_SIZE));
      return digest === EMPTY_PAGE ? [] : [address, digest];
    });
}
