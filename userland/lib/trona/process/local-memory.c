/* Memory for code that cannot ask mmsrv: the init task, and threads with no IPC context. */
#include "../internal.h"

/* A terabyte that no spawner and no server uses. Its addresses are handed out once each. */
#define WINDOW_BASE UINT64_C(0x200000000000)
#define WINDOW_PAGE_BITS 28
#define WINDOW_PAGES (UINT64_C(1) << WINDOW_PAGE_BITS)

static uint64_t pages_reserved;

/* In the init task, one memory object lies behind the whole window. */
static trona_cap window_memory;
static struct trona_once window_once;

static void make_window_memory(void) {
    if (trona_is_init())
        trona_object_create(OBJ_MEMORY_OBJECT, WINDOW_PAGE_BITS, &window_memory);
}

static uint64_t page_in_window(uint64_t address) {
    return (address - WINDOW_BASE) / PAGE_BYTES;
}

uint64_t trona_local_reserve(uint64_t pages) {
    uint64_t first = __atomic_load_n(&pages_reserved, __ATOMIC_RELAXED);
    do {
        if (pages > WINDOW_PAGES - first)
            return 0;
    } while (!__atomic_compare_exchange_n(&pages_reserved, &first, first + pages, false,
                                          __ATOMIC_RELAXED, __ATOMIC_RELAXED));
    return WINDOW_BASE + first * PAGE_BYTES;
}

bool trona_is_local(const void *address) {
    return page_in_window((uint64_t)address) < pages_reserved;
}

uint32_t trona_map_flags(unsigned prot) {
    return (prot ? VSPACE_FLAG_USER : 0) | (prot & MEMORY_WRITE ? VSPACE_FLAG_WRITABLE : 0) |
           (prot & MEMORY_EXECUTE ? VSPACE_FLAG_EXECUTABLE : 0);
}

static int map_window_memory(uint64_t va, uint64_t pages, uint32_t flags, bool lazy) {
    uint64_t first = page_in_window(va);
    int error = trona_mo_commit(window_memory, first, lazy ? 0 : pages, CAP_UNTYPED_START);
    if (error)
        return error;
    error = trona_vspace_map_mo(CAP_SELF_VSPACE, window_memory, va, first, pages, flags);
    if (error)
        trona_mo_decommit(window_memory, first, pages, NULL);
    return error;
}

int trona_local_map(size_t bytes, unsigned prot, bool lazy, void **address) {
    uint64_t pages = trona_pages(bytes);
    if (pages == 0)
        return TRONA_INVALID_ARGUMENT;
    if (!lazy && pages > trona_pages(trona_boot_info()->usable_bytes))
        return TRONA_OUT_OF_MEMORY;
    uint64_t va = trona_local_reserve(pages);
    if (!va)
        return TRONA_OUT_OF_MEMORY;

    trona_once(&window_once, make_window_memory);
    uint32_t flags = trona_map_flags(prot) | REGION_KIND_MMAP << REGION_KIND_SHIFT;
    int error = window_memory ? map_window_memory(va, pages, flags, lazy)
                              : trona_vspace_map_demand_range(CAP_SELF_VSPACE, va, pages, flags);
    if (!error && address)
        *address = (void *)va;
    return error;
}

int trona_local_unmap(void *address, size_t bytes) {
    uint64_t va = (uint64_t)address;
    if (bytes == 0)
        return TRONA_INVALID_ARGUMENT;
    int error = trona_vspace_unmap(CAP_SELF_VSPACE, va, trona_pages(bytes));
    if (!error && window_memory && trona_is_local(address))
        error = trona_mo_decommit(window_memory, page_in_window(va), trona_pages(bytes), NULL);
    return error;
}
