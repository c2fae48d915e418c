/* Mapping memory objects, demand paging and stack growth. */
#include "harness.h"

#define STACK_TOP (VA + 64 * PAGE)

static struct result try_map(cap mo, word va, word first_page, word pages, word flags) {
    return invoke(OWN_SPACE, VSPACE_MAP_MO, mo, va, first_page, PAIR(pages, flags));
}

static word has_page(cap mo, word page) {
    return OK(invoke(mo, MO_HAS_PAGE, page));
}

/** Maps the top two pages of a four-page MO as a stack that ends at STACK_TOP. */
static cap map_small_stack(word kind) {
    cap mo = new_mo(2);
    OK(try_map(mo, STACK_TOP - 2 * PAGE, 2, 2, RW | kind));
    return mo;
}

CASE(map_mo_shows_the_chosen_pages) {
    GIVES(invoke(OWN_SPACE, VSPACE_MAP_MO, numbered_mo(3), VA, 5, PAIR(2, RO)), 2);
    EXPECT(is_present(OWN_SPACE, VA) && !is_present(OWN_SPACE, VA + 2 * PAGE));
    EQUAL(AT(VA), 105);
    EQUAL(AT(VA + PAGE), 106);
}

CASE(two_mappings_of_an_mo_see_each_others_writes_on_pages_committed_later) {
    cap mo = new_mo(1), space = new_process_space();
    map_mo(OWN_SPACE, mo, VA, 2, RW);
    map_mo(space, mo, OTHER_VA, 2, RW);
    AT(VA + PAGE) = 3;
    EQUAL(peek(space, OTHER_VA + PAGE), 3);
    EQUAL(mo_word(mo, 1), 3);
}

CASE(an_uncommitted_page_is_committed_on_first_touch_and_zeroed) {
    cap mo = new_mo(2);
    map_mo(OWN_SPACE, mo, VA, 4, RW);
    EXPECT(!is_present(OWN_SPACE, VA + PAGE));
    EQUAL(AT(VA + PAGE), 0);
    EXPECT(has_page(mo, 1) && !has_page(mo, 0) && !has_page(mo, 2));
}

CASE(a_forbidden_access_to_a_demand_page_commits_nothing) {
    cap mo = new_mo(0);
    map_mo(OWN_SPACE, mo, VA, 1, RO);
    EXPECT(write_fault(OWN_SPACE, VA) != NO_FAULT && fetch_fault(OWN_SPACE, VA) != NO_FAULT);
    EXPECT(!has_page(mo, 0));
}

CASE(any_overlap_is_refused_and_neighbours_are_not) {
    cap mo = new_mo(3);
    map_mo(OWN_SPACE, mo, VA + 2 * PAGE, 2, RW);
    FAILS(try_map(mo, VA, 0, 3, RW), TRONA_ALREADY_MAPPED);
    FAILS(try_map(mo, VA + 3 * PAGE, 0, 3, RW), TRONA_ALREADY_MAPPED);
    FAILS(try_map(mo, VA, 0, 8, RW), TRONA_ALREADY_MAPPED);
    map_mo(OWN_SPACE, mo, VA, 2, RW);
    map_mo(OWN_SPACE, mo, VA + 4 * PAGE, 2, RW);
}

CASE(an_area_cannot_cover_a_mapped_frame) {
    map(OWN_SPACE, new_frame(), VA + PAGE, RO);
    FAILS(try_map(numbered_mo(2), VA, 0, 4, RW), TRONA_ALREADY_MAPPED);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEMAND_RANGE, VA, 4, RW), TRONA_ALREADY_MAPPED);
    EQUAL(read_fault(OWN_SPACE, VA), READ_OF_ABSENT_PAGE);
}

CASE(an_area_cannot_pass_the_end_of_its_mo) {
    cap mo = new_mo(2);
    FAILS(try_map(mo, VA, 0, 5, RW), TRONA_OUT_OF_RANGE);
    FAILS(try_map(mo, VA, 4, 1, RW), TRONA_OUT_OF_RANGE);
    FAILS(try_map(mo, VA, BIT(32), 1, RW), TRONA_OUT_OF_RANGE);
    FAILS(try_map(mo, VA, ALL_ONES, 2, RW), TRONA_OUT_OF_RANGE);
}

CASE(areas_check_their_address_and_flags) {
    cap mo = new_mo(2);
    FAILS(try_map(mo, VA + 8, 0, 1, RW), TRONA_INVALID_ARGUMENT);
    FAILS(try_map(mo, VA, 0, 1, RW | RX), TRONA_INVALID_ARGUMENT);
    REFUSED(try_map(mo, USER_VADDR_END - PAGE, 0, 2, RW));
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEMAND, VA + 8, RW), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEMAND, VA, RW | RX), TRONA_INVALID_ARGUMENT);
    REFUSED(invoke(OWN_SPACE, VSPACE_MAP_DEMAND_RANGE, USER_VADDR_END - PAGE, 2, RW));
    REFUSED(invoke(OWN_SPACE, VSPACE_MAP_DEMAND_RANGE, VA, ALL_ONES, RW));
}

CASE(an_area_needs_the_matching_rights_on_the_mo) {
    cap mo = new_mo(0);
    FAILS(try_map(without(mo, RIGHT_READ), VA, 0, 1, RO), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(try_map(without(mo, RIGHT_WRITE), VA, 0, 1, RW), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(try_map(without(mo, RIGHT_EXECUTE), VA, 0, 1, RX), TRONA_INSUFFICIENT_RIGHTS);
    map_mo(OWN_SPACE, with_only(mo, RIGHT_READ), VA, 1, RO);
    FAILS(invoke(OWN_SPACE, VSPACE_PROTECT, VA, RW), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(the_cow_flag_gains_no_write_to_a_read_only_mo) {
    cap mo = numbered_mo(0);
    try_map(with_only(mo, RIGHT_READ), VA, 0, 1, RO | VSPACE_FLAG_COW);
    write_fault(OWN_SPACE, VA);
    EQUAL(mo_word(mo, 0), 100);
}

CASE(making_areas_needs_map) {
    cap mo = new_mo(0);
    NEEDS(RIGHT_MAP, OWN_SPACE, VSPACE_MAP_MO, mo, VA, 0, PAIR(1, RW));
    NEEDS(RIGHT_MAP, OWN_SPACE, VSPACE_MAP_DEMAND, VA + PAGE, RW);
    NEEDS(RIGHT_MAP, OWN_SPACE, VSPACE_MAP_DEMAND_RANGE, VA + 2 * PAGE, 2, RW);
}

CASE(unmap_with_count_0_takes_the_whole_area_and_not_its_neighbour) {
    cap mo = numbered_mo(2);
    map_mo(OWN_SPACE, mo, VA, 2, RW);
    OK(try_map(mo, VA + 2 * PAGE, 2, 2, RW));
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA, 0));
    EQUAL(read_fault(OWN_SPACE, VA + PAGE), READ_OF_ABSENT_PAGE);
    EQUAL(AT(VA + 2 * PAGE), 102);
    EQUAL(mo_word(mo, 1), 101);
}

CASE(unmapping_the_middle_leaves_two_areas_at_the_right_offsets) {
    cap mo = new_mo(3);
    map_mo(OWN_SPACE, mo, VA, 8, RW);
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA + 2 * PAGE, 3));
    EQUAL(read_fault(OWN_SPACE, VA + 4 * PAGE), READ_OF_ABSENT_PAGE);
    AT(VA + 5 * PAGE) = 55;
    EQUAL(mo_word(mo, 5), 55);
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA + 5 * PAGE, 0));
    EQUAL(read_fault(OWN_SPACE, VA + 7 * PAGE), READ_OF_ABSENT_PAGE);
    EQUAL(read_fault(OWN_SPACE, VA + PAGE), NO_FAULT);
}

CASE(unmap_can_cut_the_ends_off_two_areas) {
    cap mo = numbered_mo(1);
    map_mo(OWN_SPACE, mo, VA, 2, RW);
    map_mo(OWN_SPACE, mo, VA + 2 * PAGE, 2, RW);
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA + PAGE, 2));
    EXPECT(!is_present(OWN_SPACE, VA + PAGE) && !is_present(OWN_SPACE, VA + 2 * PAGE));
    EQUAL(AT(VA), 100);
    EQUAL(AT(VA + 3 * PAGE), 101);
}

CASE(protecting_part_of_an_area_holds_for_pages_committed_later) {
    map_mo(OWN_SPACE, new_mo(2), VA, 4, RW);
    GIVES(invoke(OWN_SPACE, VSPACE_PROTECT_RANGE, VA + PAGE, 2, RO), 2);
    EQUAL(AT(VA + 2 * PAGE), 0);
    EQUAL(write_fault(OWN_SPACE, VA + 2 * PAGE), WRITE_FORBIDDEN);
    poke(OWN_SPACE, VA, 1);
    poke(OWN_SPACE, VA + 3 * PAGE, 1);
}

CASE(destroying_an_mo_removes_its_areas_everywhere) {
    cap mo = new_mo(1), spaces = new_objects(RAM, OBJ_VSPACE, 0, 10);
    map_mo(OWN_SPACE, mo, VA, 2, RW);
    AT(VA) = 1;
    for (word i = 0; i < 10; i++)
        map_mo(spaces + i, mo, VA, 2, RW);
    delete_cap(spaces + 3);
    delete_cap(mo);
    EQUAL(read_fault(OWN_SPACE, VA), READ_OF_ABSENT_PAGE);
    EQUAL(read_fault(OWN_SPACE, VA + PAGE), READ_OF_ABSENT_PAGE);
    EXPECT(!is_present(spaces + 9, VA));
    map_mo(spaces + 9, new_mo(1), VA, 2, RW);
}

CASE(an_area_outlives_the_cap_that_made_it) {
    cap copy = copy_of(numbered_mo(0));
    map_mo(OWN_SPACE, copy, VA, 1, RO);
    delete_cap(copy);
    EQUAL(peek(OWN_SPACE, VA), 100);
}

CASE(a_demand_page_appears_on_first_touch) {
    GIVES(invoke(OWN_SPACE, VSPACE_MAP_DEMAND, VA, RW), 0);
    EXPECT(!is_present(OWN_SPACE, VA));
    AT(VA) += 4;
    EXPECT(is_present(OWN_SPACE, VA));
    EQUAL(AT(VA), 4);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEMAND, VA, RW), TRONA_ALREADY_MAPPED);
}

CASE(a_demand_range_has_distinct_pages_and_an_end) {
    GIVES(invoke(OWN_SPACE, VSPACE_MAP_DEMAND_RANGE, VA, 3, RW), 3);
    for (word page = 0; page < 3; page++)
        AT(VA + page * PAGE) = page + 1;
    EQUAL(AT(VA) + AT(VA + PAGE) + AT(VA + 2 * PAGE), 6);
    EQUAL(read_fault(OWN_SPACE, VA + 3 * PAGE), READ_OF_ABSENT_PAGE);
}

CASE(the_memory_of_a_demand_range_goes_with_its_last_piece) {
    word before = system_memory().mo_data;
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEMAND_RANGE, VA, 3, RW));
    AT(VA) = AT(VA + PAGE) = AT(VA + 2 * PAGE) = 7;
    EQUAL(system_memory().mo_data, before + 3);
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA + PAGE, 1));
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA, 0));
    EQUAL(AT(VA + 2 * PAGE), 7);
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA + 2 * PAGE, 0));
    EQUAL(system_memory().mo_data, before);
}

CASE(a_reused_demand_page_is_zeroed) {
    for (int round = 0; round < 3; round++) {
        OK(invoke(OWN_SPACE, VSPACE_MAP_DEMAND, VA, RW));
        EQUAL(AT(VA), 0);
        AT(VA) = ALL_ONES;
        OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA));
    }
}

CASE(a_stack_grows_page_by_page_down_to_page_0_of_its_mo) {
    cap mo = map_small_stack(REGION(STACK));
    poke(OWN_SPACE, STACK_TOP - 2 * PAGE - 8, 1);
    poke(OWN_SPACE, STACK_TOP - 4 * PAGE, 2);
    EQUAL(mo_word(mo, 0), 2);
    EQUAL(write_fault(OWN_SPACE, STACK_TOP - 4 * PAGE - 8), WRITE_TO_ABSENT_PAGE);
}

CASE(other_areas_do_not_grow) {
    map_small_stack(REGION(HEAP));
    EQUAL(write_fault(OWN_SPACE, STACK_TOP - 3 * PAGE), WRITE_TO_ABSENT_PAGE);
}

CASE(a_stack_does_not_grow_for_a_stray_access_far_below_it_and_the_stack_pointer) {
    cap mo = new_mo(4);
    OK(try_map(mo, STACK_TOP - 2 * PAGE, 14, 2, RW | REGION(STACK)));
    EQUAL(write_fault(OWN_SPACE, STACK_TOP - 4 * PAGE), WRITE_TO_ABSENT_PAGE);
}

CASE(a_stack_grows_by_a_large_frame_at_once) {
    EQUAL(store_on_deeper_stack(1024 * PAGE), 1024 * PAGE);
}

CASE(a_stack_does_not_grow_over_another_mapping) {
    cap frame = frame_holding(9);
    map_small_stack(REGION(STACK));
    map(OWN_SPACE, frame, STACK_TOP - 3 * PAGE, RO);
    EQUAL(write_fault(OWN_SPACE, STACK_TOP - 3 * PAGE), WRITE_FORBIDDEN);
    EQUAL(write_fault(OWN_SPACE, STACK_TOP - 4 * PAGE), WRITE_TO_ABSENT_PAGE);
    EQUAL(first_word_of(frame), 9);
}

CASE(a_grown_stack_is_one_area) {
    map_small_stack(REGION(STACK));
    poke(OWN_SPACE, STACK_TOP - 3 * PAGE, 1);
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, STACK_TOP - 3 * PAGE, 0));
    EQUAL(read_fault(OWN_SPACE, STACK_TOP - 8), READ_OF_ABSENT_PAGE);
}
