/* Sharing single pages, and the frames that a pager gives for copy-on-write faults. */
#include "harness.h"

struct cow_pool {
    uint16_t head, tail;
    word frames[510];
};

struct cow_ring {
    uint32_t head, tail;
    struct {
        uint32_t page_number;
        uint16_t pool_index;
    } entries[510];
    uint8_t overflow;
};

#define pool ((volatile struct cow_pool *)OTHER_VA)
#define ring ((volatile struct cow_ring *)(OTHER_VA + PAGE))

/** Maps four pages at VA that are still shared with the MO that this returns. */
static cap map_cow_pages(cap space) {
    cap original = numbered_mo(2);
    map_mo(space, original, VA, 4, RW);
    return clone_of(original);
}

static cap cnode_of_frames(cap untyped, word count) {
    cap cnode = new_cnode(10);
    OK(invoke(untyped, UNTYPED_RETYPE, OBJ_FRAME, PAIR(count, 12), 0, cnode));
    return cnode;
}

static cap mapped_frame(word va) {
    cap frame = new_frame();
    map(OWN_SPACE, frame, va, RW);
    return frame;
}

static void give_pool(word count) {
    cap mirror = mapped_frame((word)pool);
    GIVES(invoke(OWN_SPACE, VSPACE_SET_COW_POOL, mirror, cnode_of_frames(RAM, count), count), 0);
}

static word frame_after_write_to(word va) {
    AT(va + 8) = 1;
    return page_at(OWN_SPACE, va).physical;
}

CASE(a_shared_read_only_page_is_the_same_frame) {
    cap space = new_process_space(), mo = numbered_mo(0);
    map_mo(OWN_SPACE, mo, VA, 1, RO);
    GIVES(invoke(OWN_SPACE, VSPACE_SHARE_RO_PAGE, VA, space, OTHER_VA), 0);
    set_mo_word(mo, 0, 7);
    EQUAL(peek(space, OTHER_VA), 7);
    EQUAL(write_fault(space, OTHER_VA), WRITE_FORBIDDEN);
    GIVES(invoke(mo, MO_GET_MAP_COUNT, 0), 2);
}

CASE(a_shared_page_cannot_be_made_writable) {
    cap space = new_vspace();
    map(OWN_SPACE, new_frame(), VA, RO);
    OK(invoke(OWN_SPACE, VSPACE_SHARE_RO_PAGE, VA, space, VA));
    FAILS(invoke(space, VSPACE_PROTECT, VA, RW), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(only_a_present_read_only_page_can_be_shared) {
    cap space = new_vspace();
    FAILS(invoke(OWN_SPACE, VSPACE_SHARE_RO_PAGE, VA, space, VA), TRONA_NOT_FOUND);
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEMAND, VA, RO));
    FAILS(invoke(OWN_SPACE, VSPACE_SHARE_RO_PAGE, VA, space, VA), TRONA_NOT_FOUND);
    REFUSED(invoke(OWN_SPACE, VSPACE_SHARE_RO_PAGE, ipc, space, VA));
}

CASE(sharing_and_cloning_check_the_destination) {
    cap space = new_vspace();
    map(OWN_SPACE, new_frame(), VA, RO);
    map(space, new_frame(), VA, RO);
    const word labels[] = {VSPACE_SHARE_RO_PAGE, VSPACE_CLONE_COW_PAGE};
    for (size_t i = 0; i < COUNT(labels); i++) {
        FAILS(invoke(OWN_SPACE, labels[i], VA, space, VA), TRONA_ALREADY_MAPPED);
        FAILS(invoke(OWN_SPACE, labels[i], VA, space, OTHER_VA + 8), TRONA_INVALID_ARGUMENT);
        FAILS(invoke(OWN_SPACE, labels[i], VA, without(space, RIGHT_MAP), OTHER_VA),
              TRONA_INSUFFICIENT_RIGHTS);
        FAILS(invoke(without(OWN_SPACE, RIGHT_READ), labels[i], VA, space, OTHER_VA),
              TRONA_INSUFFICIENT_RIGHTS);
    }
}

CASE(a_shared_page_outlives_its_source_mapping_but_not_its_object) {
    cap space = new_vspace(), frame = new_frame(), mo = numbered_mo(0);
    map(OWN_SPACE, frame, VA, RO);
    map_mo(OWN_SPACE, mo, VA + PAGE, 1, RO);
    OK(invoke(OWN_SPACE, VSPACE_SHARE_RO_PAGE, VA, space, VA));
    OK(invoke(OWN_SPACE, VSPACE_SHARE_RO_PAGE, VA + PAGE, space, VA + PAGE));
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA, 2));
    EXPECT(is_present(space, VA) && is_present(space, VA + PAGE));
    delete_cap(frame);
    delete_cap(mo);
    EXPECT(!is_present(space, VA) && !is_present(space, VA + PAGE));
}

CASE(a_shared_stack_page_does_not_grow_into_the_rest_of_its_mo) {
    cap space = new_process_space();
    OK(invoke(OWN_SPACE, VSPACE_MAP_MO, numbered_mo(1), VA, 1, PAIR(1, RO | REGION(STACK))));
    OK(invoke(OWN_SPACE, VSPACE_SHARE_RO_PAGE, VA, space, VA));
    EQUAL(read_fault(space, VA - PAGE), READ_OF_ABSENT_PAGE);
}

static void expect_private_after_cloning(void) {
    cap first = new_process_space(), second = new_process_space();
    AT(VA) = 5;
    GIVES(invoke(OWN_SPACE, VSPACE_CLONE_COW_PAGE, VA, first, OTHER_VA), 0);
    OK(invoke(OWN_SPACE, VSPACE_CLONE_COW_PAGE, VA, second, OTHER_VA));
    EQUAL(page_at(OWN_SPACE, VA).bits & (PTE_COW | PTE_WRITABLE), PTE_COW);
    EQUAL(page_at(first, OTHER_VA).bits & (PTE_COW | PTE_WRITABLE), PTE_COW);
    EQUAL(page_at(first, OTHER_VA).physical, page_at(OWN_SPACE, VA).physical);
    poke(first, OTHER_VA, 6);
    EQUAL(AT(VA), 5);
    AT(VA) = 7;
    EQUAL(peek(first, OTHER_VA), 6);
    EQUAL(peek(second, OTHER_VA), 5);
}

CASE(a_cloned_frame_page_is_copy_on_write_on_both_sides) {
    map(OWN_SPACE, new_frame(), VA, RW);
    expect_private_after_cloning();
}

CASE(a_cloned_mo_page_is_copy_on_write_on_both_sides) {
    map_mo(OWN_SPACE, new_mo(1), VA, 2, RW);
    expect_private_after_cloning();
}

CASE(a_cloned_read_only_page_stays_read_only) {
    cap space = new_process_space();
    map(OWN_SPACE, frame_holding(5), VA, RO);
    OK(invoke(OWN_SPACE, VSPACE_CLONE_COW_PAGE, VA, space, VA));
    EQUAL(peek(space, VA), 5);
    EQUAL(write_fault(space, VA), WRITE_FORBIDDEN);
}

CASE(a_page_can_be_cloned_within_one_vspace) {
    map(OWN_SPACE, frame_holding(5), VA, RW);
    OK(invoke(OWN_SPACE, VSPACE_CLONE_COW_PAGE, VA, OWN_SPACE, OTHER_VA));
    AT(OTHER_VA)++;
    EQUAL(AT(VA) * 10 + AT(OTHER_VA), 56);
}

CASE(cloning_needs_a_mapped_page_and_map_on_the_source) {
    cap space = new_vspace();
    FAILS(invoke(OWN_SPACE, VSPACE_CLONE_COW_PAGE, VA, space, VA), TRONA_NOT_FOUND);
    FAILS(invoke(without(OWN_SPACE, RIGHT_MAP), VSPACE_CLONE_COW_PAGE, ipc, space, VA),
          TRONA_INSUFFICIENT_RIGHTS);
}

CASE(destroying_a_frame_removes_its_unwritten_clones) {
    cap space = new_vspace(), frame = new_frame();
    map(OWN_SPACE, frame, VA, RW);
    OK(invoke(OWN_SPACE, VSPACE_CLONE_COW_PAGE, VA, space, VA));
    delete_cap(frame);
    EXPECT(!is_present(space, VA) && !is_present(OWN_SPACE, VA));
}

CASE(cow_resolve_copies_the_page_into_the_donated_frame) {
    cap snapshot = map_cow_pages(OWN_SPACE), frame = frame_holding(9);
    word donated = physical_address_of(frame);
    GIVES(invoke(OWN_SPACE, VSPACE_COW_RESOLVE, VA, frame, RW), 0);
    EXPECT(is_empty(frame));
    EQUAL(page_at(OWN_SPACE, VA).bits & (PTE_COW | PTE_WRITABLE), PTE_WRITABLE);
    EQUAL(page_at(OWN_SPACE, VA).physical, donated);
    EQUAL(AT(VA)++, 100);
    EQUAL(mo_word(snapshot, 0), 100);
}

CASE(cow_resolve_consumes_its_frame_even_if_the_page_is_not_cow) {
    cap untyped = new_untyped(12), frame = new_object(untyped, OBJ_FRAME, 12);
    FAILS(invoke(OWN_SPACE, VSPACE_COW_RESOLVE, ipc, frame, RW), TRONA_INVALID_OPERATION);
    EXPECT(is_empty(frame) && is_unused(untyped));
}

CASE(cow_resolve_consumes_no_frame_that_cannot_be_donated) {
    map_cow_pages(OWN_SPACE);
    cap frame = mapped_frame(OTHER_VA);
    FAILS(invoke(OWN_SPACE, VSPACE_COW_RESOLVE, VA, frame, RW), TRONA_INVALID_OPERATION);
    EXPECT(!is_empty(frame) && page_at(OWN_SPACE, VA).bits & PTE_COW);
}

CASE(a_resolved_frame_is_lent_until_its_page_is_freed) {
    cap untyped = new_untyped(12), mo = clone_of(numbered_mo(0));
    map_mo(OWN_SPACE, mo, VA, 1, RW);
    EQUAL(AT(VA), 100);
    OK(invoke(OWN_SPACE, VSPACE_COW_RESOLVE, VA, new_object(untyped, OBJ_FRAME, 12), RW));
    EXPECT(!is_unused(untyped));
    delete_cap(mo);
    EXPECT(is_unused(untyped));
}

CASE(cow_resolve_gains_no_right_through_its_flags) {
    cap mo = numbered_mo(0);
    map_mo(OWN_SPACE, without(mo, RIGHT_EXECUTE), VA, 1, RW);
    clone_of(mo);
    invoke(OWN_SPACE, VSPACE_COW_RESOLVE, VA, new_frame(), RX);
    EXPECT(page_at(OWN_SPACE, VA).bits & PTE_NO_EXECUTE);
}

CASE(cow_faults_use_the_pool_in_order_and_then_kernel_frames) {
    map_cow_pages(OWN_SPACE);
    give_pool(2);
    EXPECT(pool->head == 0 && pool->tail == 2);
    word first = pool->frames[0], second = pool->frames[1];
    EQUAL(frame_after_write_to(VA + PAGE), first);
    EQUAL(frame_after_write_to(VA), second);
    EQUAL(pool->head, 2);
    frame_after_write_to(VA + 2 * PAGE);
    EQUAL(AT(VA + PAGE) + AT(VA + 2 * PAGE), 101 + 102);
}

CASE(the_kernel_never_reads_the_pool_page) {
    map_cow_pages(OWN_SPACE);
    give_pool(1);
    word donated = pool->frames[0];
    pool->frames[0] = pool->frames[7] = physical_address_of(new_frame());
    pool->head = 7;
    pool->tail = 9;
    EQUAL(frame_after_write_to(VA), donated);
}

CASE(the_pool_takes_the_caps_of_its_frames_all_or_none) {
    cap frames = cnode_of_frames(RAM, 2), mirror = new_frame();
    REFUSED(invoke(OWN_SPACE, VSPACE_SET_COW_POOL, mirror, frames, 3));
    copy_into(frames, 2, new_frame());
    FAILS(invoke(OWN_SPACE, VSPACE_SET_COW_POOL, mirror, frames, 3), TRONA_INVALID_OPERATION);
    EXPECT(!is_empty_in(frames, 0));
    OK(invoke(OWN_SPACE, VSPACE_SET_COW_POOL, mirror, frames, 2));
    EXPECT(is_empty_in(frames, 0) && is_empty_in(frames, 1) && !is_empty(mirror));
}

CASE(a_pool_page_that_is_donated_too_does_not_spoil_the_copy) {
    cap frames = cnode_of_frames(RAM, 2);
    map_cow_pages(OWN_SPACE);
    invoke(OWN_SPACE, VSPACE_SET_COW_POOL, frames << 10, frames, 2);
    frame_after_write_to(VA);
    frame_after_write_to(VA + PAGE);
    EQUAL(AT(VA), 100);
}

CASE(replenishing_adds_frames_from_the_given_slot) {
    map_cow_pages(OWN_SPACE);
    give_pool(1);
    frame_after_write_to(VA);
    cap frame = new_frame();
    word donated = physical_address_of(frame);
    GIVES(invoke(OWN_SPACE, VSPACE_REPLENISH_COW_POOL, ROOT, frame, 1), 0);
    EQUAL(frame_after_write_to(VA + PAGE), donated);
}

CASE(replenishing_needs_a_pool) {
    FAILS(invoke(OWN_SPACE, VSPACE_REPLENISH_COW_POOL, ROOT, new_frame(), 1),
          TRONA_INVALID_OPERATION);
}

CASE(the_pool_holds_509_frames_and_wraps_around) {
    map_cow_pages(OWN_SPACE);
    give_pool(509);
    cap frame = new_frame();
    FAILS(invoke(OWN_SPACE, VSPACE_REPLENISH_COW_POOL, ROOT, frame, 1), TRONA_INVALID_ARGUMENT);
    frame_after_write_to(VA);
    OK(invoke(OWN_SPACE, VSPACE_REPLENISH_COW_POOL, ROOT, frame, 1));
    EXPECT(pool->head == 1 && pool->tail == 0);
}

CASE(unused_pool_frames_go_back_when_the_vspace_is_destroyed) {
    cap space = new_vspace(), untyped = new_untyped(13);
    OK(invoke(space, VSPACE_SET_COW_POOL, new_frame(), cnode_of_frames(untyped, 2), 2));
    EXPECT(!is_unused(untyped));
    delete_cap(space);
    EXPECT(is_unused(untyped));
}

CASE(each_use_of_the_pool_is_recorded_in_the_ring_and_signalled) {
    cap notification = new_notification();
    map_cow_pages(OWN_SPACE);
    give_pool(2);
    GIVES(invoke(OWN_SPACE, VSPACE_SET_COW_NOTIF, mapped_frame((word)ring), notification), 0);
    GIVES(sys(SYS_POLL, notification), 0);
    frame_after_write_to(VA + 3 * PAGE);
    frame_after_write_to(VA);
    EXPECT(OK(sys(SYS_POLL, notification)) != 0);
    EQUAL(ring->head + ring->tail, 2);
    EQUAL(ring->entries[0].page_number, VA / PAGE + 3);
    EQUAL(ring->entries[1].pool_index, 1);
    EQUAL(ring->overflow, 0);
}

CASE(a_full_ring_reports_an_overflow) {
    map_cow_pages(OWN_SPACE);
    give_pool(2);
    OK(invoke(OWN_SPACE, VSPACE_SET_COW_NOTIF, mapped_frame((word)ring), new_notification()));
    /* The reader is one entry ahead of the writer, so the ring is full. */
    ring->head = 1;
    frame_after_write_to(VA);
    EXPECT(ring->overflow == 1 && ring->tail == 0);
}

CASE(the_kernel_stops_writing_to_destroyed_pool_and_ring_frames) {
    cap untyped = new_untyped(13), frames = new_objects(untyped, OBJ_FRAME, 12, 2);
    cap notification = new_notification();
    map_cow_pages(OWN_SPACE);
    OK(invoke(OWN_SPACE, VSPACE_SET_COW_POOL, frames, cnode_of_frames(RAM, 2), 2));
    OK(invoke(OWN_SPACE, VSPACE_SET_COW_NOTIF, frames + 1, notification));
    delete_cap(frames);
    delete_cap(frames + 1);
    delete_cap(notification);
    OK(invoke(untyped, UNTYPED_RESET));
    cap reused = new_objects(untyped, OBJ_FRAME, 12, 2);
    frame_after_write_to(VA);
    EQUAL(first_word_of(reused) | first_word_of(reused + 1), 0);
}

CASE(the_kernel_writes_no_pool_or_ring_through_a_read_only_cap) {
    cap mirror = new_frame(), log = new_frame(), frames = cnode_of_frames(RAM, 1);
    map_cow_pages(OWN_SPACE);
    invoke(OWN_SPACE, VSPACE_SET_COW_POOL, with_only(mirror, RIGHT_READ), frames, 1);
    invoke(OWN_SPACE, VSPACE_SET_COW_NOTIF, with_only(log, RIGHT_READ), new_notification());
    frame_after_write_to(VA);
    EQUAL(first_word_of(mirror) | first_word_of(log), 0);
}

CASE(each_pager_operation_needs_map) {
    cap frames = cnode_of_frames(RAM, 2), mirror = new_frame(), log = new_frame();
    cap notification = new_notification(), frame = new_frame();
    map_cow_pages(OWN_SPACE);
    NEEDS(RIGHT_MAP, OWN_SPACE, VSPACE_COW_RESOLVE, VA, frame, RW);
    NEEDS(RIGHT_MAP, OWN_SPACE, VSPACE_SET_COW_POOL, mirror, frames, 1);
    NEEDS(RIGHT_MAP, OWN_SPACE, VSPACE_REPLENISH_COW_POOL, frames, 1, 1);
    NEEDS(RIGHT_MAP, OWN_SPACE, VSPACE_SET_COW_NOTIF, log, notification);
    FAILS(invoke(OWN_SPACE, VSPACE_SET_COW_NOTIF, log, without(notification, RIGHT_WRITE)),
          TRONA_INSUFFICIENT_RIGHTS);
}
