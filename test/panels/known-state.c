/* As init, builds a kernel state whose every part the panels' tests know. */
#include <trona.h>

enum { SELF_VSPACE = 1, SELF_CSPACE = 2, FRAMEBUFFER = 13, RAM = 16 };
enum { POOL = 100, DOOR, BADGED_DOOR, BOOK, BOOK_CLONE, LATER, BOX = 300 };

#define BOOK_AT 0x50000000
#define CLONE_AT 0x60000000
#define SCREEN_AT 0x70000000
#define RW (VSPACE_FLAG_USER | VSPACE_FLAG_WRITABLE)

static void make(unsigned type, unsigned bits, trona_cap slot, const char *name) {
    trona_untyped_retype(slot == POOL ? RAM : POOL, type, bits, 1, 0, slot);
    trona_debug_name(slot, name);
}

int main(void) {
    make(OBJ_UNTYPED, 20, POOL, "pool");
    make(OBJ_ENDPOINT, 0, DOOR, "<b>door</b>");
    make(OBJ_CNODE, 4, BOX, "box");
    trona_cnode_mint(SELF_CSPACE, DOOR, SELF_CSPACE, BADGED_DOOR, RIGHT_SEND, 0xfedcba9876543211);
    trona_cnode_copy(SELF_CSPACE, DOOR, BOX, 5, RIGHT_RECV);

    make(OBJ_MEMORY_OBJECT, 3, BOOK, "book");
    make(OBJ_MEMORY_OBJECT, 3, BOOK_CLONE, "copy");
    trona_vspace_map_mo(SELF_VSPACE, BOOK, BOOK_AT, 0, 8, RW);
    volatile char *book = (char *)BOOK_AT;
    book[0] = 'A';
    book[4096] = 'B';
    trona_mo_clone(BOOK, BOOK_CLONE);
    trona_vspace_map_mo(SELF_VSPACE, BOOK_CLONE, CLONE_AT, 0, 8, RW);
    book[4096] = 'C';

    trona_vspace_map_device(SELF_VSPACE, FRAMEBUFFER, 0, SCREEN_AT, RW);
    trona_debug_console(false);
    *(volatile uint32_t *)SCREEN_AT = 0x123456;
    trona_sleep(3 * TRONA_MILLISECOND);
    trona_recv(BADGED_DOOR, NULL, NULL);

    make(OBJ_NOTIFICATION, 0, LATER, "bell"); // first stop
    return 0;
}
