import { PAGE_SIZE } from '../abi';
import { ReverseMap } from '../mm/area';
import { alignUp } from '../word';
import { ObjectHeader, type Placement } from './object';

export class Untyped extends ObjectHeader {
  readonly type = 'Untyped';
  /** The offset of the first byte never handed out. Only a reset moves it back. */
  watermark = 0;
  /** Objects made from it that still hold their storage. */
  liveObjects = 0;
  /** Pages in use by memory objects, or donated to the kernel. */
  lentPages = 0;
  /** Lent pages that came back, linked through their frame records. 0 ends the list. */
  freeListHead = 0;
  freeListCount = 0;
  /** Only a device untyped is ever mapped. */
  readonly mappings = new ReverseMap();

  constructor(
    placement: Placement,
    readonly isDevice: boolean,
  ) {
    super(placement);
  }

  get sizeBits(): number {
    return Math.ceil(Math.log2(this.bytes));
  }

  get inUse(): boolean {
    return this.liveObjects > 0 || this.lentPages > 0;
  }

  /** How many more pages it can lend. */
  get sparePages(): number {
    if (this.dead || this.isDevice) return 0;
    const unused = Math.max(0, this.bytes - alignUp(this.watermark, PAGE_SIZE));
    return this.freeListCount + Math.floor(unused / PAGE_SIZE);
  }
}
