/* Mapping memory, and finding out what an address space really lets a thread do. */
#pragma once

#include "syscall.h"

#define PAGE ((word)4096)
/** Addresses that the harness leaves free in every VSpace. */
#define VA ((word)0x10000000)
#define OTHER_VA ((word)0x20000000)
#define AT(address) (*(volatile word *)(address))

#define RO VSPACE_FLAG_USER
#define RW (VSPACE_FLAG_USER | VSPACE_FLAG_WRITABLE)
#define RX (VSPACE_FLAG_USER | VSPACE_FLAG_EXECUTABLE)
#define REGION(kind) ((word)REGION_KIND_##kind << 24)

#define PTE_PRESENT BIT(0)
#define PTE_WRITABLE BIT(1)
#define PTE_USER BIT(2)
#define PTE_WRITE_THROUGH BIT(3)
#define PTE_NO_CACHE BIT(4)
#define PTE_COW BIT(9)
#define PTE_NO_EXECUTE BIT(63)

/* The codes of VM faults. */
#define NO_FAULT 0
#define READ_OF_ABSENT_PAGE 0x4
#define READ_FORBIDDEN 0x5
#define WRITE_TO_ABSENT_PAGE 0x6
#define WRITE_FORBIDDEN 0x7
#define FETCH_FROM_ABSENT_PAGE 0x14
#define FETCH_FORBIDDEN 0x15

struct page_entry {
    word va, physical, bits;
};

struct memory_stats {
    word reserved_bytes;
    word resident, demand, cow, shared, page_tables, kernel_stacks;
    word resident_anon, resident_file, resident_shm;
    word stack_bytes, exe_bytes, data_bytes, lib_bytes;
    word peak_reserved_bytes, peak_resident;
};

struct system_memory {
    word total, free, untyped, mo_data, mo_meta, page_cache, anon_private, anon_shared, file;
    word page_tables, kernel_stacks, kernel_slab, emergency, dirty, writeback, active, inactive;
    word page_size, snapshot_ns, reserved;
};

void map(cap space, cap frame, word va, word flags);
void map_mo(cap space, cap mo, word va, word pages, word flags);
/** A VSpace that holds this program's code, so that helpers can run in it. */
cap new_process_space(void);

/** An unmapped frame whose first word is `value`. */
cap frame_holding(word value);
word first_word_of(cap frame);
word physical_address_of(cap frame);

/** A committed memory object of 2^bits pages. The first word of page i is 100 + i. */
cap numbered_mo(word bits);
cap clone_of(cap mo);
/* The first word of a page, by MO_READ and MO_WRITE. */
word mo_word(cap mo, word page);
void set_mo_word(cap mo, word page, word value);

/** What VSPACE_WALK says of a page. All zero if it is not present. */
struct page_entry page_at(cap space, word va);
#define is_present(space, va) (page_at(space, va).bits != 0)
struct memory_stats stats_of(cap space);
struct system_memory system_memory(void);
/** Commits kernel frames until none is free. Revoking the result frees them. */
cap use_up_kernel_frames(void);

/* Accesses by a real thread in that VSpace. A fault in the first two fails the case. */
word peek(cap space, word va);
void poke(cap space, word va, word value);
word read_fault(cap space, word va);
word write_fault(cap space, word va);
word fetch_fault(cap space, word va);

/** A device untyped for the page of registers of the machine's PCI device. */
cap new_device_untyped(void);
