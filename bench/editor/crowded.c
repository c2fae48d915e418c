/* As init: a full CNode of 65,536 slots, a mapping of 1 GiB, and over a million timeline events. */
#include <trona.h>

enum { SELF_TCB, SELF_VSPACE, SELF_CSPACE, RAM = 16, BIG_CNODE = 100, ENDPOINT, MEMORY };

#define MAPPED_AT 0x100000000
#define PAGES (1 << 18)

int main(void) {
    trona_untyped_retype(RAM, OBJ_CNODE, 16, 1, 0, BIG_CNODE);
    trona_untyped_retype(RAM, OBJ_ENDPOINT, 0, 1, 0, ENDPOINT);
    trona_untyped_retype(RAM, OBJ_MEMORY_OBJECT, 18, 1, 0, MEMORY);
    for (unsigned slot = 0; slot < 1 << 16; slot++)
        trona_cnode_copy(SELF_CSPACE, ENDPOINT, BIG_CNODE, slot, RIGHT_SEND);

    trona_mo_commit(MEMORY, 0, PAGES, RAM);
    trona_vspace_map_mo(SELF_VSPACE, MEMORY, MAPPED_AT, 0, PAGES, VSPACE_FLAG_USER);

    /* Each round is a syscall, three changes of state and two switches. */
    for (int round = 0; round < 170000; round++)
        trona_sleep(1);
    return 0;
}
