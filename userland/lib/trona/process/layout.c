#include "../internal.h"

#define STACK_BYTES (UINT64_C(8) << 20)
#define HEAP_BYTES (UINT64_C(256) << 20)
#define STACK_RANDOM_PAGES (UINT64_C(1) << 16)
#define MMAP_RANDOM_PAGES (UINT64_C(1) << 24)

enum {
    FRAME_SLOT_BASE = 64,
    SERVICE_RECEIVE_SLOTS = 64,
    AUTHORITY_RECEIVE_SLOTS = 1024,
    EXPANSION_SLOTS = 16,
    HAS_RECEIVE_RANGE = 1,
    HAS_EXPANSION_RANGE = 2,
};

static uint64_t end_of(struct trona_region region) {
    return region.base + region.size;
}

static struct trona_region take(uint64_t *cursor, uint64_t bytes) {
    struct trona_region region = {*cursor, trona_page_ceil(bytes)};
    *cursor = end_of(region);
    return region;
}

static struct trona_vm_layout plan(const struct trona_vm_request *request, uint64_t stack_gap,
                                   uint64_t mmap_gap) {
    /* Bounding each size first keeps the sums below from wrapping. */
    uint64_t sizes = request->image_base | request->image_size | request->rtld_size |
                     request->shared_libs_size | request->initrd_size;
    if (request->image_size == 0 || sizes >= USER_VADDR_END)
        return (struct trona_vm_layout){0};

    struct trona_vm_layout layout;
    uint64_t cursor = trona_page_floor(request->image_base);
    layout.image = take(&cursor, request->image_base % PAGE_BYTES + request->image_size);

    uint64_t low = BOOTINFO_VADDR;
    bool displaced = layout.image.base <= IPC_BUFFER_VADDR && cursor > BOOTINFO_VADDR;
    layout.boot_info = take(displaced ? &cursor : &low, PAGE_BYTES);
    layout.ipc_buffer = take(displaced ? &cursor : &low, PAGE_BYTES);
    if (cursor < low)
        cursor = low;

    layout.rtld = take(&cursor, request->rtld_size);
    layout.shared_libs = take(&cursor, request->shared_libs_size);
    cursor += PAGE_BYTES + stack_gap;
    layout.stack = take(&cursor, STACK_BYTES);
    layout.scratch = take(&cursor, PAGE_BYTES);
    layout.initrd = take(&cursor, request->initrd_size);
    layout.heap_base = cursor;
    layout.mmap_base = cursor + HEAP_BYTES + mmap_gap;
    layout.stack_top = layout.mmap_base < USER_VADDR_END ? end_of(layout.stack) : 0;
    return layout;
}

struct trona_vm_layout trona_plan_vm(const struct trona_vm_request *request) {
    return plan(request, 0, 0);
}

struct trona_vm_layout trona_plan_vm_randomized(const struct trona_vm_request *request) {
    return plan(request, trona_random() % STACK_RANDOM_PAGES * PAGE_BYTES,
                trona_random() % MMAP_RANDOM_PAGES * PAGE_BYTES);
}

const char *trona_check_vm(const struct trona_vm_layout *layout) {
    if (layout->stack_top == 0)
        return "the regions do not fit in an address space";
    if (layout->stack_top != end_of(layout->stack))
        return "the stack's top is not the end of its region";
    if (end_of(layout->scratch) != layout->initrd.base)
        return "the scratch page is not just below the initrd";

    bool image_first = layout->image.base < layout->ipc_buffer.base;
    const struct trona_region ascending[] = {
        image_first ? layout->image : layout->boot_info,
        image_first ? layout->boot_info : layout->ipc_buffer,
        image_first ? layout->ipc_buffer : layout->image,
        layout->rtld,
        layout->shared_libs,
        {layout->stack.base - PAGE_BYTES, layout->stack.size + PAGE_BYTES},
        layout->scratch,
        layout->initrd,
        {layout->heap_base, 0},
        {layout->mmap_base, 0},
    };
    uint64_t floor = 0;
    for (size_t index = 0; index < sizeof ascending / sizeof *ascending; index++) {
        if ((ascending[index].base | ascending[index].size) % PAGE_BYTES)
            return "a region is not page-aligned";
        if (ascending[index].base < floor)
            return "regions overlap or are out of order";
        floor = end_of(ascending[index]);
    }
    return NULL;
}

struct trona_cspace_layout trona_plan_cspace(unsigned cnode_bits, uint64_t first_free,
                                             enum trona_cspace_profile profile, bool expandable) {
    if (cnode_bits > 16)
        return (struct trona_cspace_layout){0};
    uint64_t slots = UINT64_C(1) << cnode_bits;
    uint64_t base = first_free > FRAME_SLOT_BASE ? first_free : FRAME_SLOT_BASE;
    uint64_t receive =
        profile == TRONA_PROFILE_DEFAULT_SERVICE ? SERVICE_RECEIVE_SLOTS : AUTHORITY_RECEIVE_SLOTS;
    uint64_t expansion =
        expandable || profile == TRONA_PROFILE_BOOTSTRAP_AUTHORITY ? EXPANSION_SLOTS : 0;
    /* A CNode too small for its profile gives up a quarter. */
    if (FRAME_SLOT_BASE + expansion + receive >= slots)
        receive = slots / 4;
    if (base >= slots || slots - base <= expansion + receive)
        return (struct trona_cspace_layout){0};

    uint64_t limit = slots - receive - expansion;
    return (struct trona_cspace_layout){
        .version = 1,
        .flags = HAS_RECEIVE_RANGE | (expansion ? HAS_EXPANSION_RANGE : 0),
        .cnode_bits = cnode_bits,
        .frame_slot_base = base,
        .alloc_base = base,
        .alloc_limit = limit,
        .recv_base = slots - receive,
        .recv_limit = slots,
        .expand_base = expansion ? limit : 0,
        .expand_limit = expansion ? limit + expansion : 0,
    };
}

const struct trona_cspace_layout *trona_cspace_layout(void) {
    static const struct trona_cspace_layout *layout;
    static struct trona_cspace_layout of_init;
    if (!layout)
        layout = (const void *)trona_auxv(AT_TRONA_CSPACE_LAYOUT);
    if (!layout) {
        /* The lower half is left to an init task that numbers its own slots. */
        of_init = trona_plan_cspace(INIT_CNODE_BITS, 1 << (INIT_CNODE_BITS - 1),
                                    TRONA_PROFILE_BOOTSTRAP_AUTHORITY, true);
        layout = &of_init;
    }
    return layout;
}
