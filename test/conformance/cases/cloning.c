/* Copy-on-write clones of memory objects, and forking a range of an address space. */
#include "harness.h"

static cap parent, child;

/** Two pages, mapped writable: the parent's at VA and its clone's at OTHER_VA. */
static void map_parent_and_clone(void) {
    parent = numbered_mo(1);
    map_mo(OWN_SPACE, parent, VA, 2, RW);
    AT(VA) = 100;
    child = clone_of(parent);
    map_mo(OWN_SPACE, child, OTHER_VA, 2, RW);
}

static word physical(word va) {
    (void)AT(va);
    return page_at(OWN_SPACE, va).physical;
}

CASE(a_clone_has_its_parents_size_and_pages) {
    cap mo = new_mo(0);
    GIVES(invoke(numbered_mo(2), MO_CLONE, mo, ALL_ONES), 0);
    GIVES(invoke(mo, MO_GET_SIZE), 4);
    GIVES(invoke(mo, MO_HAS_PAGE, 3), 1);
    EQUAL(mo_word(mo, 3), 103);
}

CASE(both_sides_share_each_frame_read_only_until_a_write) {
    map_parent_and_clone();
    EQUAL(physical(VA), physical(OTHER_VA));
    EQUAL(page_at(OWN_SPACE, VA).bits & (PTE_COW | PTE_WRITABLE), PTE_COW);
    EQUAL(page_at(OWN_SPACE, OTHER_VA).bits & (PTE_COW | PTE_WRITABLE), PTE_COW);
    AT(OTHER_VA) = 1;
    EQUAL(page_at(OWN_SPACE, OTHER_VA).bits & (PTE_COW | PTE_WRITABLE), PTE_WRITABLE);
    EXPECT(physical(VA) != physical(OTHER_VA));
    EQUAL(physical(VA + PAGE), physical(OTHER_VA + PAGE));
}

CASE(a_write_by_the_clone_stays_private_and_keeps_the_rest_of_the_page) {
    map_parent_and_clone();
    AT(OTHER_VA + 8) = 1;
    EQUAL(AT(VA + 8), 0);
    EQUAL(AT(OTHER_VA), 100);
}

CASE(a_write_by_the_parent_stays_private) {
    map_parent_and_clone();
    AT(VA) = 1;
    EQUAL(AT(OTHER_VA), 100);
    EQUAL(mo_word(parent, 0), 1);
}

CASE(mo_write_on_either_side_stays_private_and_shows_in_its_mappings) {
    map_parent_and_clone();
    EQUAL(AT(OTHER_VA + PAGE), 101);
    set_mo_word(parent, 0, 1);
    set_mo_word(child, 1, 2);
    EXPECT(AT(VA) == 1 && AT(OTHER_VA) == 100);
    EXPECT(AT(VA + PAGE) == 101 && AT(OTHER_VA + PAGE) == 2);
}

CASE(a_copy_made_on_write_shows_in_every_mapping_of_that_mo) {
    map_parent_and_clone();
    map_mo(OWN_SPACE, child, VA + 8 * PAGE, 1, RO);
    EQUAL(AT(VA + 8 * PAGE), 100);
    AT(OTHER_VA) = 1;
    EQUAL(AT(VA + 8 * PAGE), 1);
}

CASE(pages_committed_after_the_clone_stay_private) {
    cap mo = new_mo(0), snapshot = clone_of(mo);
    OK(invoke(mo, MO_COMMIT, 0, 1));
    GIVES(invoke(snapshot, MO_HAS_PAGE, 0), 0);
}

CASE(commit_on_a_clone_keeps_inherited_contents) {
    cap snapshot = clone_of(numbered_mo(0));
    OK(invoke(snapshot, MO_COMMIT, 0, 1));
    EQUAL(mo_word(snapshot, 0), 100);
}

CASE(protect_cannot_make_a_shared_page_writable_in_place) {
    map_parent_and_clone();
    EQUAL(AT(OTHER_VA), 100);
    OK(invoke(OWN_SPACE, VSPACE_PROTECT, OTHER_VA, RO));
    EQUAL(write_fault(OWN_SPACE, OTHER_VA), WRITE_FORBIDDEN);
    OK(invoke(OWN_SPACE, VSPACE_PROTECT, OTHER_VA, RW));
    AT(OTHER_VA) = 1;
    EQUAL(AT(VA), 100);
}

CASE(the_kernels_own_writes_copy_first) {
    map_parent_and_clone();
    OK(sys(SYS_SYSMEMINFO, OTHER_VA));
    EQUAL(AT(OTHER_VA), system_memory().total);
    EQUAL(AT(VA), 100);
}

CASE(a_clone_survives_what_happens_to_its_parent) {
    map_parent_and_clone();
    OK(invoke(parent, MO_DECOMMIT, 0, 1));
    OK(invoke(parent, MO_RESIZE, 1));
    EQUAL(AT(VA), 0);
    delete_cap(parent);
    EQUAL(AT(OTHER_VA), 100);
    EQUAL(AT(OTHER_VA + PAGE), 101);
}

CASE(a_parent_survives_what_happens_to_its_clone) {
    map_parent_and_clone();
    OK(invoke(child, MO_DECOMMIT, 0, 2));
    delete_cap(child);
    AT(VA)++;
    EQUAL(AT(VA), 101);
}

CASE(shrinking_and_growing_a_clone_does_not_bring_inherited_pages_back) {
    map_parent_and_clone();
    OK(invoke(child, MO_RESIZE, 1));
    OK(invoke(child, MO_RESIZE, 2));
    GIVES(invoke(child, MO_HAS_PAGE, 1), 0);
}

CASE(the_pages_go_when_the_last_relative_does) {
    cap untyped = new_untyped(12), mo = new_mo(0);
    OK(invoke(mo, MO_COMMIT, 0, 1, untyped));
    cap first = clone_of(mo), second = clone_of(first);
    delete_cap(mo);
    delete_cap(first);
    EXPECT(!is_unused(untyped));
    delete_cap(second);
    EXPECT(is_unused(untyped));
}

CASE(each_of_a_series_of_snapshots_keeps_its_own_moment) {
    cap mo = numbered_mo(0), snapshots[12];
    for (word i = 0; i < COUNT(snapshots); i++) {
        set_mo_word(mo, 0, i);
        snapshots[i] = clone_of(mo);
    }
    for (word i = 0; i < COUNT(snapshots); i++)
        EQUAL(mo_word(snapshots[i], 0), i);
}

/** Each generation owns a page, so no level can be skipped. Page 0 belongs to the oldest. */
static cap descendant(cap mo, word generations) {
    for (word generation = 1; generation <= generations; generation++) {
        mo = clone_of(mo);
        set_mo_word(mo, generation, generation);
    }
    return mo;
}

CASE(a_page_up_to_eight_ancestors_away_stays_shared) {
    cap oldest = numbered_mo(4);
    map_mo(OWN_SPACE, oldest, VA, 1, RO);
    map_mo(OWN_SPACE, descendant(oldest, 8), OTHER_VA, 1, RO);
    EQUAL(physical(OTHER_VA), physical(VA));
}

CASE(a_page_more_than_eight_ancestors_away_is_copied_in) {
    cap oldest = numbered_mo(4);
    map_mo(OWN_SPACE, oldest, VA, 1, RO);
    map_mo(OWN_SPACE, descendant(oldest, 9), OTHER_VA, 1, RO);
    EXPECT(physical(OTHER_VA) != physical(VA));
    EQUAL(AT(OTHER_VA), 100);
}

CASE(the_child_must_be_freshly_retyped) {
    cap mo = numbered_mo(0), mapped = new_mo(0), cloned_from = new_mo(0);
    map_mo(OWN_SPACE, mapped, VA, 1, RW);
    clone_of(cloned_from);
    const cap used[] = {numbered_mo(0), mapped, clone_of(mo), cloned_from};
    for (size_t i = 0; i < COUNT(used); i++)
        FAILS(invoke(mo, MO_CLONE, used[i]), TRONA_BUSY);
}

CASE(an_mo_cannot_be_its_own_clone) {
    cap mo = new_mo(0);
    REFUSED(invoke(mo, MO_CLONE, mo));
}

CASE(a_copy_comes_from_the_mos_untyped_when_kernel_frames_are_gone) {
    map_parent_and_clone();
    OK(invoke(child, MO_COMMIT, 0, 0, RAM));
    AT(OTHER_VA + PAGE) = 1;
    use_up_kernel_frames();
    AT(OTHER_VA) = 2;
    EQUAL(AT(VA), 100);
}

static struct result fork_into(cap space, cap first_mo, word pages) {
    return invoke(OWN_SPACE, VSPACE_FORK_RANGE, space, first_mo, VA, pages);
}

static cap fresh_mos(word count) {
    return new_objects(RAM, OBJ_MEMORY_OBJECT, 0, count);
}

CASE(fork_gives_the_child_a_private_copy_of_each_area) {
    cap space = new_process_space(), mos = fresh_mos(3);
    map_mo(OWN_SPACE, numbered_mo(1), VA, 2, RW);
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEMAND_RANGE, VA + 4 * PAGE, 2, RW));
    AT(VA + 4 * PAGE) = 4;
    GIVES(invoke(OWN_SPACE, VSPACE_FORK_RANGE, space, mos, VA, 16), 2);
    AT(VA) = AT(VA + 4 * PAGE) = AT(VA + 5 * PAGE) = 1;
    poke(space, VA + PAGE, 2);
    EQUAL(peek(space, VA), 100);
    EQUAL(peek(space, VA + 4 * PAGE), 4);
    EQUAL(peek(space, VA + 5 * PAGE), 0);
    EQUAL(AT(VA + PAGE), 101);
    EQUAL(mo_word(mos, 1), 2);
}

CASE(fork_keeps_shared_areas_shared_and_uses_no_mo_for_them) {
    cap space = new_process_space();
    map_mo(OWN_SPACE, new_mo(0), VA, 1, RW | VSPACE_FLAG_SHARED);
    GIVES(fork_into(space, fresh_mos(1), 1), 0);
    poke(space, VA, 3);
    EQUAL(AT(VA), 3);
}

CASE(fork_keeps_device_areas_shared) {
    cap space = new_vspace();
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, new_device_untyped(), 0, VA, RW));
    GIVES(fork_into(space, fresh_mos(1), 1), 0);
    EQUAL(page_at(space, VA).physical, PCI_DEVICE_ADDRESS);
}

CASE(fork_takes_only_its_range) {
    cap space = new_process_space();
    map_mo(OWN_SPACE, numbered_mo(2), VA - PAGE, 4, RW);
    OK(fork_into(space, fresh_mos(1), 2));
    EQUAL(peek(space, VA), 101);
    EQUAL(read_fault(space, VA - PAGE), READ_OF_ABSENT_PAGE);
    EQUAL(read_fault(space, VA + 2 * PAGE), READ_OF_ABSENT_PAGE);
}

CASE(fork_keeps_permissions_and_their_limit) {
    cap space = new_process_space(), mo = numbered_mo(0);
    map_mo(OWN_SPACE, with_only(mo, RIGHT_READ), VA, 1, RO | VSPACE_FLAG_SHARED);
    map_mo(OWN_SPACE, numbered_mo(0), VA + PAGE, 1, RO);
    OK(fork_into(space, fresh_mos(1), 2));
    EXPECT(write_fault(space, VA + PAGE) != NO_FAULT);
    FAILS(invoke(space, VSPACE_PROTECT, VA, RW), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(fork_gives_away_no_page_of_the_mo_that_was_not_mapped) {
    cap mos = fresh_mos(1);
    OK(invoke(OWN_SPACE, VSPACE_MAP_MO, numbered_mo(2), VA, 1, PAIR(1, RW)));
    OK(fork_into(new_vspace(), mos, 1));
    for (word page = 0; page < 4; page++) {
        if (invoke(mos, MO_READ, page * PAGE, 8).value > 0)
            EQUAL(ipc->words[0], 101);
    }
}

CASE(a_forked_stack_still_grows) {
    cap space = new_process_space();
    OK(invoke(OWN_SPACE, VSPACE_MAP_MO, new_mo(2), VA, 2, PAIR(2, RW | REGION(STACK))));
    OK(fork_into(space, fresh_mos(1), 2));
    poke(space, VA - 8, 1);
}

CASE(a_fork_that_fails_part_way_changes_nothing) {
    cap space = new_vspace(), mos = new_slots(2);
    map_mo(OWN_SPACE, numbered_mo(0), VA, 1, RW);
    map_mo(OWN_SPACE, numbered_mo(0), VA + PAGE, 1, RW);
    move_into(ROOT, mos, new_mo(0));
    REFUSED(fork_into(space, mos, 2));
    move_into(ROOT, mos + 1, numbered_mo(0));
    FAILS(fork_into(space, mos, 2), TRONA_BUSY);
    delete_cap(mos + 1);
    copy_into(ROOT, mos + 1, mos);
    REFUSED(fork_into(space, mos, 2));
    EXPECT(!is_present(space, VA) && page_at(OWN_SPACE, VA).bits & PTE_WRITABLE);
    GIVES(fork_into(space, mos, 1), 1);
}

CASE(fork_refuses_a_child_that_has_something_there) {
    cap space = new_vspace();
    map_mo(OWN_SPACE, numbered_mo(1), VA, 2, RW);
    map(space, new_frame(), VA + PAGE, RO);
    FAILS(fork_into(space, fresh_mos(1), 2), TRONA_ALREADY_MAPPED);
    REFUSED(fork_into(OWN_SPACE, fresh_mos(1), 2));
}

CASE(fork_needs_read_map_on_the_child_and_write_on_the_mos) {
    cap space = new_vspace(), mo = new_mo(0);
    map_mo(OWN_SPACE, numbered_mo(0), VA, 1, RW);
    FAILS(fork_into(without(space, RIGHT_MAP), mo, 1), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(fork_into(space, without(mo, RIGHT_WRITE), 1), TRONA_INSUFFICIENT_RIGHTS);
    NEEDS(RIGHT_READ, OWN_SPACE, VSPACE_FORK_RANGE, space, mo, VA, 1);
}
