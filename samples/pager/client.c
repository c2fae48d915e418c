/* Uses three pages of the pager's memory as if they were all there. */
#include "protocol.h"
#include <stdio.h>
#include <string.h>
#include <trona.h>

int main(void) {
    trona_stage_cap(CAP_SELF_VSPACE);
    /* In a message, slot 0 means "no cap", so the TCB travels from another slot. */
    trona_cap tcb = trona_slot_alloc();
    trona_cnode_copy(CAP_SELF_CSPACE, CAP_SELF_TCB, CAP_SELF_CSPACE, tcb,
                     RIGHT_CONFIGURE | RIGHT_GRANT);
    trona_stage_cap(tcb);
    if (trona_request(trona_require("pager:memory"), &TRONA_MSG(PAGER_ADOPT)))
        return 1;

    char (*pages)[PAGE_SIZE] = (void *)AREA_ADDRESS;
    const char *words[] = {"zero", "one", "two"};
    for (int page = 0; page < 3; page++)
        strcpy(pages[page], words[page]);
    for (int page = 2; page >= 0; page--) {
        char word[8];
        strcpy(word, pages[page]);
        printf("client: page %d holds \"%s\"\n", page, word);
    }
    return 0;
}
