/* One thread reads a table that is not there. Another gets its page faults, and makes each page. */
#include <stdio.h>
#include <stdlib.h>
#include <trona.h>

enum { PAGE_SIZE = 4096, TABLE_PAGES = 1024, PER_PAGE = PAGE_SIZE / sizeof(uint64_t) };

/* Nothing is mapped here to begin with. */
#define TABLE_ADDRESS UINT64_C(0x100000000)

static trona_cap faults;

static void must(int error, const char *what) {
    if (error) {
        printf("cannot %s: %s\n", what, trona_error_name(error));
        exit(1);
    }
}

static void supply_page(trona_cap memory, uint64_t page) {
    uint64_t squares[PER_PAGE];
    for (uint64_t i = 0; i < PER_PAGE; i++)
        squares[i] = (page * PER_PAGE + i) * (page * PER_PAGE + i);
    must(trona_mo_commit(memory, page, 1, CAP_UNTYPED_START), "get a frame");
    must(trona_mo_write(memory, page * PAGE_SIZE, squares, sizeof squares), "fill the page");
    must(trona_vspace_map_mo(CAP_SELF_VSPACE, memory, TABLE_ADDRESS + page * PAGE_SIZE, page, 1,
                             VSPACE_FLAG_USER),
         "map the page");
}

static void *pager(void *unused) {
    trona_cap memory;
    must(trona_object_create(OBJ_MEMORY_OBJECT, 0, &memory), "make a memory object");
    must(trona_mo_resize(memory, TABLE_PAGES), "size it");

    /* A fault arrives like a call, with the address in the first word. The reply retries it. */
    struct trona_msg fault;
    int error = trona_recv(faults, &fault, NULL);
    while (!error) {
        uint64_t page = (fault.regs[0] - TABLE_ADDRESS) / PAGE_SIZE;
        must(fault.label == FAULT_VM && page < TABLE_PAGES ? TRONA_OK : TRONA_BAD_ADDRESS,
             "handle a fault outside the table");
        printf("pager: making page %lu\n", page);
        supply_page(memory, page);
        error = trona_reply_recv(faults, &TRONA_MSG(TRONA_OK), &fault, NULL);
    }
    return unused;
}

int main(void) {
    must(trona_object_create(OBJ_ENDPOINT, 0, &faults), "make an endpoint");
    must(trona_thread_create(NULL, &(struct trona_thread_options){.name = "handler"}, pager, NULL),
         "start the pager");
    must(trona_tcb_set_fault_handler(CAP_SELF_TCB, faults), "set the fault handler");

    const uint64_t *squares = (const uint64_t *)TABLE_ADDRESS;
    const unsigned wanted[] = {12, 13, 1000, 500000};
    for (int i = 0; i < 4; i++)
        printf("%u squared is %lu\n", wanted[i], squares[wanted[i]]);
    return 0;
}
