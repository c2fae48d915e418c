import { FaultCode } from '../supervisor';
import { PAGE_SIZE } from './layout';
import { PageFlag, type PageTables, UNMAPPED } from './page-tables';

/** A kind of access, as its bits of a page fault's code. */
export const Access = { READ: 0, WRITE: FaultCode.WRITE, FETCH: FaultCode.FETCH } as const;

/** Why an access failed. */
export class PageFault {
  constructor(
    readonly address: bigint,
    readonly code: number,
  ) {}
}

/** Walks page tables on behalf of user mode. */
export class Mmu {
  constructor(private readonly tables: PageTables) {}

  /** The physical address, or `UNMAPPED`. It marks the page accessed, and dirty for a write. */
  translate(root: number, address: number, access: number): number {
    const { tables } = this;
    const entry = tables.find(root, address);
    if (entry === UNMAPPED) return UNMAPPED;
    const flags = tables.flags(entry);
    if (!allows(flags, access)) return UNMAPPED;
    const page = tables.target(entry);
    const marked = flags | PageFlag.ACCESSED | (access === Access.WRITE ? PageFlag.DIRTY : 0);
    if (marked !== flags) tables.setPage(entry, page, marked);
    return page + (address & (PAGE_SIZE - 1));
  }

  permits(root: number, address: number, access: number): boolean {
    return allows(this.flagsOf(root, address), access);
  }

  /** Whether a fetch would go to the physical page `page` and change nothing. */
  stillFetches(root: number, address: number, page: number): boolean {
    const flags = this.flagsOf(root, address);
    const unchanged = allows(flags, Access.FETCH) && (flags & PageFlag.ACCESSED) !== 0;
    return unchanged && this.tables.translate(root, address) === page;
  }

  fault(root: number, address: bigint, access: number): PageFault {
    const present = this.flagsOf(root, Number(address)) & PageFlag.PRESENT;
    return new PageFault(address, FaultCode.USER | access | (present ? FaultCode.PRESENT : 0));
  }

  private flagsOf(root: number, address: number): number {
    const entry = this.tables.find(root, address);
    return entry === UNMAPPED ? 0 : this.tables.flags(entry);
  }
}

function allows(flags: number, access: number): boolean {
  let needed: number = PageFlag.PRESENT | PageFlag.USER;
  if (access === Access.WRITE) needed |= PageFlag.WRITABLE;
  if (access === Access.FETCH) needed |= PageFlag.EXECUTABLE;
  return (flags & needed) === needed;
}

export function pageOf(address: number): number {
  return address - (address & (PAGE_SIZE - 1));
}
