/* Syscall and label dispatch, and the calls that need no cap. */
#include "harness.h"

CASE(unknown_syscalls_are_invalid_operations) {
    FAILS(sys(32), TRONA_INVALID_OPERATION);
    FAILS(sys(PAIR(1, SYS_YIELD)), TRONA_INVALID_OPERATION);
    FAILS(sys(ALL_ONES, 1, 2, 3), TRONA_INVALID_OPERATION);
}

CASE(invoke_refuses_an_empty_slot) {
    FAILS(sys(SYS_INVOKE, EMPTY, CNODE_GET_INFO), TRONA_INVALID_CAPABILITY);
}

CASE(unknown_labels_are_invalid_operations) {
    const word labels[] = {0,       0x19, 0xff, 0x100 | CNODE_GET_INFO, PAIR(1, CNODE_GET_INFO),
                           ALL_ONES};
    for (size_t i = 0; i < COUNT(labels); i++)
        FAILS(invoke(ROOT, labels[i]), TRONA_INVALID_OPERATION);
}

CASE(the_label_is_plain_and_not_a_msginfo) {
    FAILS(invoke(ROOT, INFO(CNODE_GET_INFO, 0)), TRONA_INVALID_OPERATION);
}

CASE(a_label_works_only_on_its_own_type) {
    const word owners[][2] = {{ROOT, CNODE_GET_INFO},           {new_untyped(12), UNTYPED_RESET},
                              {CAP_SELF_SC, SC_CONSUMED},       {SELF, TCB_GET_CPU_TIMES},
                              {OWN_SPACE, VSPACE_WALK},         {new_mo(0), MO_GET_SIZE},
                              {CAP_COM1_IRQ, IRQ_HANDLER_CLEAR}};
    for (size_t object = 0; object < COUNT(owners); object++) {
        for (size_t label = 0; label < COUNT(owners); label++)
            FAILS(invoke(owners[object][0], owners[label][1], 0, 1),
                  object == label ? TRONA_OK : TRONA_INVALID_OPERATION);
    }
}

CASE(endpoints_notifications_and_frames_have_no_labels) {
    const cap objects[] = {new_endpoint(), new_notification(), new_frame()};
    for (size_t i = 0; i < COUNT(objects); i++) {
        for (word label = 0; label < 0xa0; label++)
            FAILS(invoke(objects[i], label), TRONA_INVALID_OPERATION);
    }
}

CASE(random_words_differ_and_use_all_64_bits) {
    word any = 0, all = ALL_ONES, previous = 0;
    for (int i = 0; i < 40; i++) {
        word random = OK(sys(SYS_GETRANDOM));
        EXPECT(random != previous);
        any |= random;
        all &= random;
        previous = random;
    }
    EXPECT(any == ALL_ONES && all == 0);
}

CASE(debug_output_refuses_unreadable_memory) {
    const word pointers[] = {0, VA, 0xffff800000100000, ALL_ONES};
    for (size_t i = 0; i < COUNT(pointers); i++) {
        FAILS(sys(SYS_DEBUG_PUTSTR, pointers[i]), TRONA_BAD_ADDRESS);
        FAILS(sys(SYS_DEBUG_PUTBUF, pointers[i], 2), TRONA_BAD_ADDRESS);
        FAILS(sys(SYS_DEBUG_NAME, SELF, pointers[i], 2), TRONA_BAD_ADDRESS);
        FAILS(invoke(SELF, TCB_DEBUG_LOG, pointers[i], 2), TRONA_BAD_ADDRESS);
    }
}

CASE(a_pointer_with_high_bits_set_is_no_alias_of_a_user_address) {
    static char memory[sizeof(struct system_memory)] __attribute__((aligned(8)));
    for (int bit = 47; bit < 64; bit++) {
        FAILS(sys(SYS_DEBUG_PUTSTR, BIT(bit) | (word)memory), TRONA_BAD_ADDRESS);
        FAILS(sys(SYS_SYSMEMINFO, BIT(bit) | (word)memory), TRONA_BAD_ADDRESS);
        FAILS(sys(SYS_NOTIF_RETURN, BIT(bit) | (word)ipc), TRONA_BAD_ADDRESS);
    }
}

static void fill_pages_with_text(word pages) {
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEMAND_RANGE, VA, pages, RW));
    for (word offset = 0; offset < pages * PAGE; offset += 8)
        AT(VA + offset) = 0x6161616161616161;
}

CASE(text_that_runs_into_an_unmapped_page_prints_nothing) {
    fill_pages_with_text(1);
    FAILS(sys(SYS_DEBUG_PUTSTR, VA + PAGE - 3), TRONA_BAD_ADDRESS);
    FAILS(sys(SYS_DEBUG_PUTBUF, VA + PAGE - 3, 4), TRONA_BAD_ADDRESS);
}

CASE(text_over_4096_bytes_prints_nothing) {
    fill_pages_with_text(2);
    AT(VA + PAGE) = 'a';
    FAILS(sys(SYS_DEBUG_PUTSTR, VA), TRONA_INVALID_ARGUMENT);
    FAILS(sys(SYS_DEBUG_PUTBUF, VA, 4097), TRONA_INVALID_ARGUMENT);
    FAILS(sys(SYS_DEBUG_PUTBUF, VA, BIT(32)), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(SELF, TCB_DEBUG_LOG, VA, 4097), TRONA_INVALID_ARGUMENT);
}

CASE(a_debug_name_has_up_to_64_bytes_and_needs_no_right) {
    fill_pages_with_text(1);
    cap notification = new_notification();
    GIVES(sys(SYS_DEBUG_NAME, with_only(notification, 0), VA, 64), 0);
    FAILS(sys(SYS_DEBUG_NAME, notification, VA, 65), TRONA_INVALID_ARGUMENT);
    FAILS(sys(SYS_DEBUG_NAME, EMPTY, VA, 1), TRONA_INVALID_CAPABILITY);
}
