/* Mapping frames and page tables, protecting, walking and copying pages. */
#include "harness.h"

CASE(a_mapped_frame_is_zeroed_memory) {
    GIVES(invoke(OWN_SPACE, VSPACE_MAP, new_frame(), VA, RW), 0);
    for (word offset = 0; offset < PAGE; offset += 8)
        EQUAL(AT(VA + offset), 0);
    AT(VA) = 5;
    EQUAL(AT(VA), 5);
}

CASE(one_frame_can_be_mapped_many_times_in_many_spaces) {
    cap frame = new_frame(), space = new_process_space();
    map(OWN_SPACE, frame, VA, RW);
    map(OWN_SPACE, frame, OTHER_VA, RO);
    map(space, frame, VA, RW);
    poke(space, VA, 6);
    EQUAL(AT(VA), 6);
    EQUAL(AT(OTHER_VA), 6);
}

CASE(address_spaces_are_separate) {
    cap space = new_process_space();
    map(OWN_SPACE, frame_holding(1), VA, RW);
    EQUAL(read_fault(space, VA), READ_OF_ABSENT_PAGE);
    map(space, frame_holding(2), VA, RW);
    EQUAL(peek(space, VA), 2);
    EQUAL(AT(VA), 1);
}

CASE(a_large_frame_is_mapped_one_page_at_a_time) {
    map(OWN_SPACE, new_object(RAM, OBJ_FRAME, 14), VA, RW);
    EXPECT(is_present(OWN_SPACE, VA) && !is_present(OWN_SPACE, VA + PAGE));
}

CASE(the_last_user_page_can_be_mapped_and_nothing_above_it) {
    cap frame = frame_holding(3);
    map(OWN_SPACE, frame, USER_VADDR_END - PAGE, RO);
    EQUAL(AT(USER_VADDR_END - PAGE), 3);
    REFUSED(invoke(OWN_SPACE, VSPACE_MAP, frame, USER_VADDR_END, RO));
    REFUSED(invoke(OWN_SPACE, VSPACE_MAP, frame, 0xffff800000000000, RO));
    REFUSED(invoke(OWN_SPACE, VSPACE_MAP, frame, BIT(48) | VA, RO));
}

CASE(map_refuses_a_misaligned_address_and_writable_code) {
    cap frame = new_frame();
    FAILS(invoke(OWN_SPACE, VSPACE_MAP, frame, VA + 1, RW), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP, frame, VA, RW | RX), TRONA_INVALID_ARGUMENT);
}

CASE(map_refuses_an_address_that_is_taken_even_by_a_demand_page) {
    map(OWN_SPACE, frame_holding(1), VA, RO);
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEMAND, OTHER_VA, RW));
    FAILS(invoke(OWN_SPACE, VSPACE_MAP, new_frame(), VA, RO), TRONA_ALREADY_MAPPED);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP, new_frame(), OTHER_VA, RO), TRONA_ALREADY_MAPPED);
    EQUAL(AT(VA), 1);
}

CASE(map_takes_only_a_frame) {
    FAILS(invoke(OWN_SPACE, VSPACE_MAP, RAM, VA, RO), TRONA_INVALID_OPERATION);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP, OWN_SPACE, VA, RO), TRONA_INVALID_OPERATION);
}

CASE(a_mapping_needs_the_matching_rights_on_the_frame) {
    cap frame = new_frame();
    const word needs[][2] = {{RIGHT_READ, RO}, {RIGHT_WRITE, RW}, {RIGHT_EXECUTE, RX}};
    for (size_t i = 0; i < COUNT(needs); i++) {
        FAILS(invoke(OWN_SPACE, VSPACE_MAP, without(frame, needs[i][0]), VA, needs[i][1]),
              TRONA_INSUFFICIENT_RIGHTS);
        map(OWN_SPACE, with_only(frame, RIGHT_READ | needs[i][0]), OTHER_VA + i * PAGE,
            needs[i][1]);
    }
}

CASE(the_cow_flag_gains_no_write_to_a_read_only_frame) {
    cap frame = frame_holding(1);
    invoke(OWN_SPACE, VSPACE_MAP, with_only(frame, RIGHT_READ), VA, RO | VSPACE_FLAG_COW);
    write_fault(OWN_SPACE, VA);
    EQUAL(first_word_of(frame), 1);
}

CASE(only_an_executable_mapping_runs_code) {
    cap frame = frame_holding(CODE_RETURNING(42));
    map(OWN_SPACE, frame, VA, RW);
    map(OWN_SPACE, frame, OTHER_VA, RX);
    EQUAL(fetch_fault(OWN_SPACE, VA), FETCH_FORBIDDEN);
    EQUAL(((job *)OTHER_VA)(0), 42);
}

CASE(code_follows_its_mapping_and_writes_through_an_alias) {
    cap second = frame_holding(CODE_RETURNING(2));
    map(OWN_SPACE, frame_holding(CODE_RETURNING(1)), VA, RX);
    EQUAL(((job *)VA)(0), 1);
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA));
    map(OWN_SPACE, second, VA, RX);
    EQUAL(((job *)VA)(0), 2);
    map(OWN_SPACE, second, OTHER_VA, RW);
    AT(OTHER_VA) = CODE_RETURNING(3);
    EQUAL(((job *)VA)(0), 3);
}

CASE(a_page_without_the_user_flag_is_out_of_reach) {
    map(OWN_SPACE, frame_holding('a'), VA, VSPACE_FLAG_WRITABLE);
    EQUAL(read_fault(OWN_SPACE, VA), READ_FORBIDDEN);
    FAILS(sys(SYS_DEBUG_PUTSTR, VA), TRONA_BAD_ADDRESS);
}

CASE(unmap_removes_the_page_and_keeps_the_frames_contents) {
    cap frame = new_frame();
    map(OWN_SPACE, frame, VA, RW);
    AT(VA) = 8;
    GIVES(invoke(OWN_SPACE, VSPACE_UNMAP, VA), 0);
    EQUAL(read_fault(OWN_SPACE, VA), READ_OF_ABSENT_PAGE);
    EQUAL(first_word_of(frame), 8);
}

CASE(unmap_with_count_0_takes_one_frame_and_a_count_takes_several) {
    cap frame = new_frame();
    for (word page = 0; page < 4; page++)
        map(OWN_SPACE, frame, VA + page * PAGE, RO);
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA, 0));
    EXPECT(is_present(OWN_SPACE, VA + PAGE));
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA + PAGE, 2));
    EXPECT(!is_present(OWN_SPACE, VA + 2 * PAGE) && is_present(OWN_SPACE, VA + 3 * PAGE));
}

CASE(unmap_refuses_an_unmapped_or_misaligned_address) {
    FAILS(invoke(OWN_SPACE, VSPACE_UNMAP, VA), TRONA_NOT_FOUND);
    map(OWN_SPACE, new_frame(), VA, RO);
    FAILS(invoke(OWN_SPACE, VSPACE_UNMAP, VA + 8), TRONA_INVALID_ARGUMENT);
    REFUSED(invoke(OWN_SPACE, VSPACE_UNMAP, VA, ALL_ONES));
}

CASE(a_mapping_outlives_the_cap_that_made_it) {
    cap copy = copy_of(frame_holding(4));
    map(OWN_SPACE, copy, VA, RO);
    delete_cap(copy);
    EQUAL(peek(OWN_SPACE, VA), 4);
}

CASE(destroying_a_frame_unmaps_it_everywhere) {
    cap frame = new_frame(), space = new_vspace();
    map(OWN_SPACE, frame, VA, RW);
    map(space, frame, OTHER_VA, RO);
    poke(OWN_SPACE, VA, 1);
    delete_cap(frame);
    EQUAL(read_fault(OWN_SPACE, VA), READ_OF_ABSENT_PAGE);
    EXPECT(!is_present(space, OTHER_VA));
    map(OWN_SPACE, new_frame(), VA, RW);
}

CASE(destroying_a_frame_spares_what_is_now_mapped_where_it_was) {
    cap frame = new_frame();
    map(OWN_SPACE, frame, VA, RO);
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA));
    map(OWN_SPACE, frame_holding(2), VA, RO);
    delete_cap(frame);
    EQUAL(peek(OWN_SPACE, VA), 2);
}

CASE(destroying_a_vspace_spares_its_frames_and_frees_its_tables) {
    cap frame = frame_holding(5);
    word before = system_memory().page_tables;
    cap space = new_vspace();
    map(space, frame, VA, RW);
    BETWEEN(system_memory().page_tables - before, 3, 4);
    delete_cap(space);
    sleep_for(5 * MILLISECOND);
    EQUAL(system_memory().page_tables, before);
    EQUAL(first_word_of(frame), 5);
}

CASE(a_mapping_fails_cleanly_when_no_table_can_be_had) {
    cap space = new_vspace(), frame = new_frame();
    cap hoard = use_up_kernel_frames();
    FAILS(invoke(space, VSPACE_MAP, frame, VA, RW), TRONA_OUT_OF_MEMORY);
    revoke(hoard);
    map(space, frame, VA, RW);
}

CASE(protect_changes_the_access_to_one_page) {
    map(OWN_SPACE, frame_holding(CODE_RETURNING(7)), VA, RW);
    GIVES(invoke(OWN_SPACE, VSPACE_PROTECT, VA, RX), 0);
    EQUAL(write_fault(OWN_SPACE, VA), WRITE_FORBIDDEN);
    GIVES(outcome(launch(new_local_thread(), (job *)VA, 0)), 7);
    OK(invoke(OWN_SPACE, VSPACE_PROTECT, VA, RW));
    EQUAL(fetch_fault(OWN_SPACE, VA), FETCH_FORBIDDEN);
    poke(OWN_SPACE, VA, 1);
}

CASE(protect_stays_within_the_rights_of_the_cap_that_was_mapped) {
    cap frame = new_frame();
    map(OWN_SPACE, with_only(frame, RIGHT_READ), VA, RO);
    map(OWN_SPACE, frame, OTHER_VA, RO);
    FAILS(invoke(OWN_SPACE, VSPACE_PROTECT, VA, RW), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(invoke(OWN_SPACE, VSPACE_PROTECT, VA, RX), TRONA_INSUFFICIENT_RIGHTS);
    OK(invoke(OWN_SPACE, VSPACE_PROTECT, OTHER_VA, RW));
}

CASE(protect_checks_its_address_and_flags) {
    FAILS(invoke(OWN_SPACE, VSPACE_PROTECT, VA, RO), TRONA_NOT_FOUND);
    map(OWN_SPACE, new_frame(), VA, RO);
    FAILS(invoke(OWN_SPACE, VSPACE_PROTECT, VA + 8, RO), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(OWN_SPACE, VSPACE_PROTECT, VA, RW | RX), TRONA_INVALID_ARGUMENT);
}

CASE(protect_range_changes_all_of_its_pages_or_none) {
    cap frame = new_frame();
    map(OWN_SPACE, frame, VA, RO);
    map(OWN_SPACE, frame, VA + PAGE, RO);
    map(OWN_SPACE, with_only(frame, RIGHT_READ), VA + 2 * PAGE, RO);
    FAILS(invoke(OWN_SPACE, VSPACE_PROTECT_RANGE, VA, 3, RW), TRONA_INSUFFICIENT_RIGHTS);
    EQUAL(write_fault(OWN_SPACE, VA), WRITE_FORBIDDEN);
    GIVES(invoke(OWN_SPACE, VSPACE_PROTECT_RANGE, VA, 2, RW), 2);
    poke(OWN_SPACE, VA + PAGE, 1);
}

CASE(walk_reports_the_page_table_bits) {
    const word shown = PTE_PRESENT | PTE_WRITABLE | PTE_USER | PTE_WRITE_THROUGH | PTE_NO_CACHE |
                       PTE_COW | PTE_NO_EXECUTE;
    const word rows[][2] = {
        {RO, PTE_NO_EXECUTE},
        {RW, PTE_WRITABLE | PTE_NO_EXECUTE},
        {RX, 0},
        {RX | VSPACE_FLAG_CACHE_DISABLE, PTE_NO_CACHE},
        {RX | VSPACE_FLAG_WRITE_THROUGH, PTE_WRITE_THROUGH},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        map(OWN_SPACE, new_frame(), VA + i * PAGE, rows[i][0]);
        EQUAL(page_at(OWN_SPACE, VA + i * PAGE).bits & shown, PTE_PRESENT | PTE_USER | rows[i][1]);
    }
}

CASE(walk_lists_present_pages_in_rising_order_from_its_start) {
    cap space = new_vspace(), frame = new_frame();
    const word addresses[] = {0, VA, BIT(39), USER_VADDR_END - PAGE};
    for (size_t i = COUNT(addresses); i-- > 0;)
        map(space, frame, addresses[i], RO);
    OK(invoke(space, VSPACE_MAP_DEMAND, OTHER_VA, RW));
    word physical = physical_address_of(frame);
    GIVES(invoke(space, VSPACE_WALK, PAGE, 10), 0);
    EQUAL(ipc->words[0], 3);
    EQUAL(ipc->words[1], 0);
    EQUAL(ipc->words[507], 0x53574C4B434F4D50);
    for (word i = 0; i < 3; i++) {
        EQUAL(ipc->words[42 + 3 * i], addresses[i + 1]);
        EQUAL(ipc->words[43 + 3 * i], physical);
    }
}

CASE(walk_gives_at_most_155_pages_and_says_where_to_go_on) {
    cap space = new_vspace(), mo = new_mo(8);
    OK(invoke(mo, MO_COMMIT, 0, 160, RAM));
    map_mo(space, mo, VA, 160, RO);
    OK(invoke(space, VSPACE_WALK, 0, 1000));
    EQUAL(ipc->words[0], 155);
    OK(invoke(space, VSPACE_WALK, ipc->words[1], 2));
    EQUAL(ipc->words[0], 2);
    EQUAL(ipc->words[42], VA + 155 * PAGE);
    EQUAL(ipc->words[1], VA + 157 * PAGE);
}

CASE(copy_page_copies_a_whole_page_of_any_vspace_into_a_frame) {
    cap space = new_vspace(), source = new_frame(), copy = new_frame();
    map(OWN_SPACE, source, VA, RW);
    map(OWN_SPACE, copy, OTHER_VA, RO);
    map(space, source, VA + PAGE, RO);
    AT(VA + PAGE - 8) = 9;
    GIVES(invoke(space, VSPACE_COPY_PAGE, VA + PAGE, copy), 0);
    AT(VA + PAGE - 8) = 10;
    EQUAL(AT(OTHER_VA + PAGE - 8), 9);
}

CASE(copy_page_needs_a_mapped_page_and_a_writable_frame) {
    FAILS(invoke(OWN_SPACE, VSPACE_COPY_PAGE, VA, new_frame()), TRONA_NOT_FOUND);
    FAILS(invoke(OWN_SPACE, VSPACE_COPY_PAGE, ipc, without(new_frame(), RIGHT_WRITE)),
          TRONA_INSUFFICIENT_RIGHTS);
}

CASE(donated_page_tables_lose_their_caps_and_serve_mappings) {
    cap space = new_vspace(), tables = new_objects(RAM, OBJ_FRAME, 12, 3), frame = new_frame();
    for (word level = 3; level >= 1; level--) {
        GIVES(invoke(space, VSPACE_MAP_PT, tables + level - 1, VA, level), 0);
        EXPECT(is_empty(tables + level - 1));
    }
    word before = system_memory().page_tables;
    map(space, frame, VA, RO);
    EXPECT(is_present(space, VA));
    EQUAL(system_memory().page_tables, before);
}

CASE(a_donated_table_is_cleared_first) {
    cap space = new_vspace();
    word forged = physical_address_of(new_frame()) | PTE_PRESENT | PTE_WRITABLE | PTE_USER;
    OK(invoke(space, VSPACE_MAP_PT, frame_holding(forged), VA, 1));
    EXPECT(!is_present(space, VA));
}

CASE(a_donated_table_is_a_lent_page_until_its_vspace_is_gone) {
    cap untyped = new_untyped(12), space = new_vspace();
    OK(invoke(space, VSPACE_MAP_PT, new_object(untyped, OBJ_FRAME, 12), VA, 3));
    EXPECT(!is_unused(untyped));
    delete_cap(space);
    sleep_for(5 * MILLISECOND);
    EXPECT(is_unused(untyped));
}

CASE(a_table_is_refused_for_a_bad_level_or_where_one_exists) {
    cap frame = new_frame();
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_PT, frame, VA, 0), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_PT, frame, VA, 4), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_PT, frame, IPC_BUFFER_VADDR, 1), TRONA_ALREADY_MAPPED);
    EXPECT(!is_empty(frame));
}

CASE(only_an_unmapped_ram_frame_with_one_writable_cap_can_be_donated) {
    cap mapped = new_frame(), shared = new_frame(), parent = new_frame();
    map(OWN_SPACE, mapped, OTHER_VA, RO);
    cap copy = copy_of(shared), read_only = without(parent, RIGHT_WRITE), bin = new_cnode(4);
    move_into(bin, 0, parent);
    delete_cap(bin);
    cap device = new_object(new_device_untyped(), OBJ_FRAME, 12);
    const cap refused[] = {mapped, shared, copy, read_only, device};
    for (size_t i = 0; i < COUNT(refused); i++) {
        FAILS(invoke(OWN_SPACE, VSPACE_MAP_PT, refused[i], VA, 1), TRONA_INVALID_OPERATION);
        EXPECT(!is_empty(refused[i]));
    }
}

CASE(each_operation_on_frames_needs_its_right) {
    cap space = new_vspace(), frame = new_frame(), table = new_frame();
    NEEDS(RIGHT_MAP, space, VSPACE_MAP_PT, table, VA, 3);
    NEEDS(RIGHT_MAP, space, VSPACE_MAP, frame, VA, RW);
    NEEDS(RIGHT_MAP, space, VSPACE_PROTECT, VA, RO);
    NEEDS(RIGHT_MAP, space, VSPACE_PROTECT_RANGE, VA, 1, RO);
    NEEDS(RIGHT_READ, space, VSPACE_WALK, VA, 1);
    NEEDS(RIGHT_READ, space, VSPACE_COPY_PAGE, VA, frame);
    NEEDS(RIGHT_UNMAP, space, VSPACE_UNMAP, VA);
}
