#include "harness.h"

#define SCRATCH 0x30000000

extern const char etext[];

void map(cap space, cap frame, word va, word flags) {
    OK(invoke(space, VSPACE_MAP, frame, va, flags));
}

void map_mo(cap space, cap mo, word va, word pages, word flags) {
    GIVES(invoke(space, VSPACE_MAP_MO, mo, va, 0, PAIR(pages, flags)), pages);
}

cap new_process_space(void) {
    cap space = new_vspace();
    for (word va = IMAGE_BASE_VADDR; va < (word)etext; va += PAGE) {
        (void)AT(va); /* Only a present page can be shared. */
        OK(invoke(OWN_SPACE, VSPACE_SHARE_RO_PAGE, va, space, va));
    }
    return space;
}

static void unmap_scratch(void) {
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, SCRATCH));
}

cap frame_holding(word value) {
    cap frame = new_frame();
    map(OWN_SPACE, frame, SCRATCH, RW);
    AT(SCRATCH) = value;
    unmap_scratch();
    return frame;
}

word first_word_of(cap frame) {
    map(OWN_SPACE, frame, SCRATCH, RO);
    word value = AT(SCRATCH);
    unmap_scratch();
    return value;
}

word physical_address_of(cap frame) {
    map(OWN_SPACE, frame, SCRATCH, RO);
    word physical = page_at(OWN_SPACE, SCRATCH).physical;
    unmap_scratch();
    return physical;
}

cap numbered_mo(word bits) {
    cap mo = new_mo(bits);
    OK(invoke(mo, MO_COMMIT, 0, BIT(bits), RAM));
    for (word page = 0; page < BIT(bits); page++)
        set_mo_word(mo, page, 100 + page);
    return mo;
}

cap clone_of(cap mo) {
    cap child = new_mo(0);
    OK(invoke(mo, MO_CLONE, child));
    return child;
}

word mo_word(cap mo, word page) {
    GIVES(invoke(mo, MO_READ, page * PAGE, sizeof(word)), sizeof(word));
    return ipc->words[0];
}

void set_mo_word(cap mo, word page, word value) {
    ipc->words[0] = value;
    GIVES(invoke(mo, MO_WRITE, page * PAGE, sizeof(word)), sizeof(word));
}

struct page_entry page_at(cap space, word va) {
    OK(invoke(space, VSPACE_WALK, va, 1));
    if (ipc->words[0] == 0 || ipc->reserved[0] != va)
        return (struct page_entry){0};
    return (struct page_entry){va, ipc->reserved[1], ipc->reserved[2]};
}

struct memory_stats stats_of(cap space) {
    struct memory_stats stats;
    OK(invoke(space, VSPACE_GET_MEM_STATS, &stats));
    return stats;
}

struct system_memory system_memory(void) {
    struct system_memory memory;
    OK(sys(SYS_SYSMEMINFO, &memory));
    return memory;
}

cap use_up_kernel_frames(void) {
    cap mo = new_mo(20);
    word used = 0;
    for (word count = 4096; count > 0; count /= 2) {
        while (invoke(mo, MO_COMMIT, used, count).error == TRONA_OK)
            used += count;
    }
    return mo;
}

static word store_job(word va) {
    store_word(va, this_thread()->request[1]);
    return 0;
}

static word fetch_job(word va) {
    return ((word (*)(void))va)();
}

/** Gives the code of the access's fault, or NO_FAULT and what the job returned. */
static struct result access(cap space, job *function, word va, word value) {
    struct thread *thread = new_thread_in(space);
    cap handler = watch_faults(thread);
    thread->request[1] = value;
    run(thread, function, va);
    if (!thread->has_job)
        return thread->result;

    OK(sys(SYS_RECV, handler));
    EQUAL(ipc->label, FAULT_VM);
    EQUAL(ipc->mr[0], va);
    return (struct result){.error = ipc->mr[1]};
}

word peek(cap space, word va) {
    struct result loaded = access(space, load_word, va, 0);
    EQUAL(loaded.error, NO_FAULT);
    return loaded.value;
}

void poke(cap space, word va, word value) {
    EQUAL(access(space, store_job, va, value).error, NO_FAULT);
}

word read_fault(cap space, word va) {
    return access(space, load_word, va, 0).error;
}

word write_fault(cap space, word va) {
    return access(space, store_job, va, 0).error;
}

word fetch_fault(cap space, word va) {
    return access(space, fetch_job, va, 0).error;
}

cap new_device_untyped(void) {
    cap device = new_slot();
    OK(invoke(CAP_IRQ_CONTROL, DEVICE_UNTYPED_CREATE, PCI_DEVICE_ADDRESS, 12, ROOT, device));
    return device;
}
