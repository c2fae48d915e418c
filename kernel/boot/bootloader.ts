import type { Machine } from '../../emulator';
import { PAGE_SIZE } from '../abi';
import { panic } from '../panic';
import { alignUp } from '../word';
import { encodeBootInfo } from './boot-info';

/** The kernel runs on the host. This stands for its image, and keeps frame 0 from being used. */
const KERNEL_IMAGE_BYTES = 16 * PAGE_SIZE;

/** Does a bootloader's work: loads the initrd, and returns the address of the boot info block. */
export function loadBootInfo({ arch, ram, layout }: Machine, initrd: Uint8Array): number {
  const block = ram.base + KERNEL_IMAGE_BYTES;
  const initrdBase = block + PAGE_SIZE;
  const firstFree = alignUp(initrdBase + initrd.length, PAGE_SIZE);
  const end = ram.base + ram.size;
  if (firstFree > end)
    panic(`the initrd, of ${initrd.length} bytes, is larger than the machine's memory`);

  ram.write(initrdBase, initrd);
  const info = encodeBootInfo({
    arch,
    usable: [{ base: firstFree, size: end - firstFree }],
    kernelImage: { base: ram.base, size: KERNEL_IMAGE_BYTES },
    initrd: { base: initrdBase, size: initrd.length },
    framebuffer: layout.framebuffer,
  });
  ram.write(block, info);
  return block;
}
