/* Committing, resizing, reading and writing memory objects. */
#include "harness.h"

static word has_page(cap mo, word page) {
    return OK(invoke(mo, MO_HAS_PAGE, page));
}

/** An untyped of 2^bits bytes, and the physical address where it starts. */
static cap located_untyped(word bits, word *start) {
    cap untyped = new_untyped(bits), frame = new_object(untyped, OBJ_FRAME, 12);
    *start = physical_address_of(frame);
    delete_cap(frame);
    OK(invoke(untyped, UNTYPED_RESET));
    return untyped;
}

CASE(a_new_mo_has_a_power_of_two_of_uncommitted_pages) {
    GIVES(invoke(new_mo(0), MO_GET_SIZE), 1);
    GIVES(invoke(new_mo(31), MO_GET_SIZE), BIT(31));
    GIVES(invoke(new_mo(3), MO_HAS_PAGE, 7), 0);
}

CASE(commit_backs_just_its_range_with_zeroes) {
    cap mo = new_mo(3);
    GIVES(invoke(mo, MO_COMMIT, 2, 3), 3);
    for (word page = 0; page < 8; page++)
        EQUAL(has_page(mo, page), page >= 2 && page < 5);
    EQUAL(mo_word(mo, 4), 0);
}

CASE(committing_again_keeps_the_contents) {
    cap mo = numbered_mo(1);
    word before = system_memory().mo_data;
    OK(invoke(mo, MO_COMMIT, 0, 2));
    EQUAL(mo_word(mo, 1), 101);
    EQUAL(system_memory().mo_data, before);
}

CASE(ranges_and_indexes_past_the_end_are_refused) {
    cap mo = numbered_mo(2);
    const word ranges[][2] = {{4, 1}, {3, 2}, {BIT(32), 1}, {1, ALL_ONES}, {ALL_ONES, 2}};
    for (size_t i = 0; i < COUNT(ranges); i++) {
        FAILS(invoke(mo, MO_COMMIT, ranges[i][0], ranges[i][1]), TRONA_OUT_OF_RANGE);
        FAILS(invoke(mo, MO_DECOMMIT, ranges[i][0], ranges[i][1]), TRONA_OUT_OF_RANGE);
    }
    FAILS(invoke(mo, MO_HAS_PAGE, 4), TRONA_OUT_OF_RANGE);
    FAILS(invoke(mo, MO_HAS_PAGE, BIT(32)), TRONA_OUT_OF_RANGE);
    FAILS(invoke(mo, MO_GET_MAP_COUNT, 4), TRONA_OUT_OF_RANGE);
    FAILS(invoke(mo, MO_UPDATE_PAGE_FLAGS, 4), TRONA_OUT_OF_RANGE);
}

CASE(pages_on_every_level_of_the_radix_tree_stay_apart) {
    const word pages[] = {0, 511, 512, BIT(18) - 1, BIT(18), BIT(27) - 1, BIT(27), 0xfffffffe};
    cap mo = new_mo(0);
    OK(invoke(mo, MO_RESIZE, 0xffffffff));
    for (size_t i = 0; i < COUNT(pages); i++) {
        GIVES(invoke(mo, MO_COMMIT, pages[i], 1), 1);
        set_mo_word(mo, pages[i], i + 1);
    }
    for (size_t i = 0; i < COUNT(pages); i++)
        EQUAL(mo_word(mo, pages[i]), i + 1);
}

CASE(commit_draws_on_the_untyped_and_then_on_kernel_frames) {
    word start;
    cap mo = new_mo(2);
    GIVES(invoke(mo, MO_COMMIT, 0, 3, located_untyped(13, &start)), 3);
    map_mo(OWN_SPACE, mo, VA, 3, RO);
    for (word page = 0; page < 3; page++)
        EQUAL(page_at(OWN_SPACE, VA + page * PAGE).physical - start < 2 * PAGE, page < 2);
}

CASE(a_commit_of_0_pages_sets_the_source_for_faults) {
    word start;
    cap mo = new_mo(0);
    GIVES(invoke(mo, MO_COMMIT, 0, 0, located_untyped(12, &start)), 0);
    map_mo(OWN_SPACE, mo, VA, 1, RW);
    AT(VA) = 1;
    EQUAL(page_at(OWN_SPACE, VA).physical, start);
}

CASE(a_commit_that_cannot_be_met_commits_nothing) {
    cap mo = new_mo(20), untyped = new_untyped(14);
    word free = system_memory().free;
    FAILS(invoke(mo, MO_COMMIT, 0, free + 5, untyped), TRONA_OUT_OF_MEMORY);
    EXPECT(!has_page(mo, 0));
    EQUAL(system_memory().free, free);
    new_objects(untyped, OBJ_FRAME, 12, 4);
}

CASE(the_source_is_a_ram_untyped_with_retype) {
    cap mo = new_mo(0);
    FAILS(invoke(mo, MO_COMMIT, 0, 1, without(RAM, RIGHT_RETYPE)), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(invoke(mo, MO_COMMIT, 0, 1, new_frame()), TRONA_INVALID_OPERATION);
    FAILS(invoke(mo, MO_COMMIT, 0, 1, new_device_untyped()), TRONA_INVALID_OPERATION);
    EXPECT(!has_page(mo, 0));
}

CASE(a_lent_page_prevents_a_reset_until_it_is_decommitted) {
    cap mo = new_mo(0), untyped = new_untyped(12);
    OK(invoke(mo, MO_COMMIT, 0, 1, untyped));
    FAILS(invoke(untyped, UNTYPED_RESET), TRONA_INVALID_OPERATION);
    OK(invoke(mo, MO_DECOMMIT, 0, 1));
    OK(invoke(untyped, UNTYPED_RESET));
}

CASE(a_decommitted_page_is_reused_by_commit_zeroed_but_not_by_retype) {
    word start;
    cap untyped = located_untyped(12, &start), first = new_mo(0), second = new_mo(0);
    OK(invoke(first, MO_COMMIT, 0, 1, untyped));
    set_mo_word(first, 0, ALL_ONES);
    OK(invoke(first, MO_DECOMMIT, 0, 1));
    FAILS(invoke(untyped, UNTYPED_RETYPE, OBJ_FRAME, 12, EMPTY), TRONA_OUT_OF_MEMORY);
    OK(invoke(second, MO_COMMIT, 0, 1, untyped));
    map_mo(OWN_SPACE, second, VA, 1, RO);
    EQUAL(page_at(OWN_SPACE, VA).physical, start);
    EQUAL(AT(VA), 0);
}

CASE(a_reset_empties_the_free_list) {
    cap untyped = new_untyped(12), mo = new_mo(0);
    OK(invoke(mo, MO_COMMIT, 0, 1, untyped));
    OK(invoke(mo, MO_DECOMMIT, 0, 1));
    OK(invoke(untyped, UNTYPED_RESET));
    cap frame = new_object(untyped, OBJ_FRAME, 12);
    OK(invoke(mo, MO_COMMIT, 0, 1, untyped));
    set_mo_word(mo, 0, 1);
    EQUAL(first_word_of(frame), 0);
}

CASE(the_memory_of_a_revoked_source_is_not_given_out_twice) {
    cap outer = new_untyped(12), inner = new_object(outer, OBJ_UNTYPED, 12), mo = new_mo(1);
    OK(invoke(mo, MO_COMMIT, 0, 1, inner));
    revoke(inner);
    EXPECT(!has_page(mo, 0) || !is_unused(outer));
    delete_cap(mo);
    EXPECT(is_unused(outer));
}

CASE(an_mo_does_not_draw_on_a_destroyed_source) {
    cap outer = new_untyped(12), inner = new_object(outer, OBJ_UNTYPED, 12), mo = new_mo(0);
    OK(invoke(mo, MO_COMMIT, 0, 0, inner));
    delete_cap(inner);
    OK(invoke(outer, UNTYPED_RESET));
    cap frame = new_object(outer, OBJ_FRAME, 12);
    map_mo(OWN_SPACE, mo, VA, 1, RW);
    AT(VA) = 1;
    EQUAL(first_word_of(frame), 0);
}

CASE(destroying_an_mo_returns_its_pages_and_nodes) {
    cap untyped = new_untyped(13), mo = new_mo(20);
    word free = system_memory().free;
    OK(invoke(mo, MO_COMMIT, 300000, 10, untyped));
    delete_cap(mo);
    EQUAL(system_memory().free, free);
    EXPECT(is_unused(untyped));
}

CASE(decommit_counts_the_pages_it_frees) {
    cap mo = new_mo(3);
    OK(invoke(mo, MO_COMMIT, 1, 4));
    GIVES(invoke(mo, MO_DECOMMIT, 3, 5), 2);
    GIVES(invoke(mo, MO_DECOMMIT, 3, 5), 0);
    EXPECT(has_page(mo, 2) && !has_page(mo, 3));
}

CASE(a_decommitted_page_leaves_every_vspace_and_comes_back_zeroed) {
    cap mo = numbered_mo(1), space = new_vspace();
    map_mo(OWN_SPACE, mo, VA, 2, RW);
    map_mo(space, mo, VA, 2, RW);
    EQUAL(AT(VA), 100);
    OK(invoke(mo, MO_DECOMMIT, 0, 1));
    EXPECT(!is_present(space, VA) && is_present(space, VA + PAGE));
    EQUAL(AT(VA), 0);
}

CASE(growing_keeps_the_pages) {
    cap mo = numbered_mo(0);
    GIVES(invoke(mo, MO_RESIZE, 1000), 0);
    GIVES(invoke(mo, MO_GET_SIZE), 1000);
    EQUAL(mo_word(mo, 0), 100);
    EXPECT(!has_page(mo, 999));
}

CASE(shrinking_frees_and_unmaps_the_pages_cut_off) {
    cap mo = numbered_mo(2);
    map_mo(OWN_SPACE, mo, VA, 4, RW);
    EQUAL(AT(VA + 3 * PAGE), 103);
    OK(invoke(mo, MO_RESIZE, 2));
    EQUAL(read_fault(OWN_SPACE, VA + 3 * PAGE), READ_OF_ABSENT_PAGE);
    EQUAL(AT(VA + PAGE), 101);
    OK(invoke(mo, MO_RESIZE, 4));
    EXPECT(!has_page(mo, 2));
}

CASE(a_size_is_1_to_2_to_the_32_minus_1) {
    cap mo = new_mo(1);
    FAILS(invoke(mo, MO_RESIZE, 0), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(mo, MO_RESIZE, BIT(32)), TRONA_INVALID_ARGUMENT);
    GIVES(invoke(mo, MO_GET_SIZE), 2);
}

CASE(write_and_read_move_up_to_4064_bytes_across_pages) {
    cap mo = numbered_mo(1);
    for (word i = 0; i < PAGE; i++)
        ipc->bytes[i] = i % 251;
    GIVES(invoke(mo, MO_WRITE, 1001, 4064), 4064);
    ipc->bytes[4062] = 0xff;
    GIVES(invoke(mo, MO_READ, 1003, 4062), 4062);
    for (word i = 0; i < 4062; i++)
        EQUAL(ipc->bytes[i], (i + 2) % 251);
    EQUAL(ipc->bytes[4062], 0xff);
}

CASE(more_than_4064_bytes_are_refused) {
    cap mo = numbered_mo(1);
    FAILS(invoke(mo, MO_READ, 0, 4065), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(mo, MO_WRITE, 0, 4065), TRONA_INVALID_ARGUMENT);
}

CASE(read_and_write_stop_at_an_uncommitted_page) {
    cap mo = new_mo(1);
    OK(invoke(mo, MO_COMMIT, 0, 1));
    GIVES(invoke(mo, MO_READ, PAGE - 10, 100), 10);
    GIVES(invoke(mo, MO_WRITE, PAGE - 10, 100), 10);
    GIVES(invoke(mo, MO_READ, PAGE, 100), 0);
    EXPECT(!has_page(mo, 1));
}

CASE(a_write_reaches_code_that_has_already_run) {
    cap mo = numbered_mo(0);
    map_mo(OWN_SPACE, mo, VA, 1, RX);
    for (word value = 1; value <= 2; value++) {
        set_mo_word(mo, 0, CODE_RETURNING(value));
        EQUAL(((job *)VA)(0), value);
    }
}

CASE(calls_that_answer_in_the_buffer_need_one) {
    cap mo = numbered_mo(0);
    OK(invoke(SELF, TCB_SET_IPC_BUFFER, 0));
    REFUSED(invoke(mo, MO_READ, 0, 8));
    REFUSED(invoke(mo, MO_WRITE, 0, 8));
    REFUSED(invoke(OWN_SPACE, VSPACE_WALK, 0, 1));
}

CASE(the_map_count_follows_mappings_of_that_page) {
    cap mo = numbered_mo(1), space = new_vspace();
    GIVES(invoke(mo, MO_GET_MAP_COUNT, 0), 0);
    map_mo(OWN_SPACE, mo, VA, 2, RO);
    map_mo(space, mo, VA, 1, RO);
    GIVES(invoke(mo, MO_GET_MAP_COUNT, 0), 2);
    GIVES(invoke(mo, MO_GET_MAP_COUNT, 1), 1);
    delete_cap(space);
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA + PAGE, 1));
    GIVES(invoke(mo, MO_GET_MAP_COUNT, 0), 1);
    GIVES(invoke(mo, MO_GET_MAP_COUNT, 1), 0);
}

CASE(the_map_count_passes_255) {
    cap mo = numbered_mo(0);
    for (word i = 0; i < 260; i++)
        map_mo(OWN_SPACE, mo, VA + i * PAGE, 1, RO);
    GIVES(invoke(mo, MO_GET_MAP_COUNT, 0), 260);
    OK(invoke(mo, MO_DECOMMIT, 0, 1));
    EXPECT(!is_present(OWN_SPACE, VA + 259 * PAGE));
}

CASE(page_flags_are_set_and_cleared_and_the_old_ones_returned) {
    const word chosen = MO_PAGE_FLAG_PINNED | MO_PAGE_FLAG_WRITEBACK;
    cap mo = numbered_mo(1);
    OK(invoke(mo, MO_UPDATE_PAGE_FLAGS, 0, 0, 0x1f));
    GIVES(invoke(mo, MO_UPDATE_PAGE_FLAGS, 0, chosen, 0), 0);
    GIVES(invoke(mo, MO_UPDATE_PAGE_FLAGS, 0, MO_PAGE_FLAG_DIRTY, MO_PAGE_FLAG_PINNED), chosen);
    GIVES(invoke(mo, MO_UPDATE_PAGE_FLAGS, 0), MO_PAGE_FLAG_DIRTY | MO_PAGE_FLAG_WRITEBACK);
    EQUAL(OK(invoke(mo, MO_UPDATE_PAGE_FLAGS, 1)) & chosen, 0);
}

CASE(an_uncommitted_page_has_no_flags_and_a_new_one_inherits_none) {
    cap mo = numbered_mo(0);
    OK(invoke(mo, MO_UPDATE_PAGE_FLAGS, 0, MO_PAGE_FLAG_WRITEBACK));
    OK(invoke(mo, MO_DECOMMIT, 0, 1));
    REFUSED(invoke(mo, MO_UPDATE_PAGE_FLAGS, 0));
    OK(invoke(mo, MO_COMMIT, 0, 1, RAM));
    EQUAL(OK(invoke(mo, MO_UPDATE_PAGE_FLAGS, 0)) & MO_PAGE_FLAG_WRITEBACK, 0);
}

CASE(each_mo_operation_needs_its_right) {
    cap mo = new_mo(1), child = new_mo(0);
    NEEDS(RIGHT_WRITE, mo, MO_COMMIT, 0, 2);
    NEEDS(RIGHT_WRITE, mo, MO_DECOMMIT, 1, 1);
    NEEDS(RIGHT_WRITE, mo, MO_RESIZE, 3);
    NEEDS(RIGHT_WRITE, mo, MO_WRITE, 0, 8);
    NEEDS(RIGHT_WRITE, mo, MO_UPDATE_PAGE_FLAGS, 0);
    NEEDS(RIGHT_READ, mo, MO_GET_SIZE);
    NEEDS(RIGHT_READ, mo, MO_READ, 0, 8);
    NEEDS(RIGHT_READ, mo, MO_HAS_PAGE, 0);
    NEEDS(RIGHT_READ, mo, MO_GET_MAP_COUNT, 0);
    FAILS(invoke(mo, MO_CLONE, without(child, RIGHT_WRITE)), TRONA_INSUFFICIENT_RIGHTS);
    NEEDS(RIGHT_READ, mo, MO_CLONE, child);
}
