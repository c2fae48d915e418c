/* Retype, reset and untype. */
#include "harness.h"

static const word RETYPABLE[] = {OBJ_UNTYPED, OBJ_ENDPOINT,      OBJ_NOTIFICATION,
                                 OBJ_TCB,     OBJ_CNODE,         OBJ_VSPACE,
                                 OBJ_FRAME,   OBJ_SCHED_CONTEXT, OBJ_MEMORY_OBJECT};

static word size_bits_for(word type) {
    return type == OBJ_UNTYPED ? 12 : 0;
}

static word next_frame_address(cap untyped) {
    return physical_address_of(new_object(untyped, OBJ_FRAME, 12));
}

CASE(every_new_object_comes_with_all_rights) {
    for (size_t i = 0; i < COUNT(RETYPABLE); i++)
        EXPECT(has_rights(new_object(RAM, RETYPABLE[i], size_bits_for(RETYPABLE[i])), RIGHT_ALL));
}

CASE(every_type_holds_its_untyped_until_it_is_deleted) {
    cap untyped = new_untyped(16);
    for (size_t i = 0; i < COUNT(RETYPABLE); i++) {
        cap object = new_object(untyped, RETYPABLE[i], size_bits_for(RETYPABLE[i]));
        FAILS(invoke(untyped, UNTYPED_RESET), TRONA_INVALID_OPERATION);
        delete_cap(object);
        GIVES(invoke(untyped, UNTYPED_RESET), 0);
    }
}

CASE(count_0_makes_one_object) {
    cap first = new_slots(2);
    GIVES(invoke(RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, 0, first), 0);
    EXPECT(!is_empty(first) && is_empty(first + 1));
}

CASE(a_batch_is_distinct_objects_in_consecutive_slots) {
    cap first = new_objects(RAM, OBJ_NOTIFICATION, 0, 5);
    for (word i = 0; i < 5; i++)
        OK(sys(SYS_SIGNAL, first + i, BIT(i)));
    for (word i = 0; i < 5; i++)
        GIVES(sys(SYS_POLL, first + i), BIT(i));
    EXPECT(is_empty(first + 5));
}

CASE(retype_fills_another_cnode_to_its_last_slot) {
    cap cnode = new_cnode(4);
    OK(invoke(RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, PAIR(16, 0), 0, cnode));
    EXPECT(!is_empty_in(cnode, 0) && !is_empty_in(cnode, 15));
}

CASE(a_batch_past_the_end_of_the_cnode_makes_nothing) {
    cap cnode = new_cnode(4);
    FAILS(invoke(RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, PAIR(3, 0), 14, cnode), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, PAIR(0xffffffff, 0), 1, cnode),
          TRONA_INVALID_ARGUMENT);
    EXPECT(is_empty_in(cnode, 14));
}

CASE(a_batch_with_one_occupied_slot_makes_nothing_and_uses_no_memory) {
    cap untyped = new_untyped(14), first = new_slots(4);
    copy_into(ROOT, first + 2, SELF);
    FAILS(invoke(untyped, UNTYPED_RETYPE, OBJ_FRAME, PAIR(4, 12), first), TRONA_SLOT_OCCUPIED);
    EXPECT(is_empty(first) && is_empty(first + 1) && is_empty(first + 3));
    new_objects(untyped, OBJ_FRAME, 12, 4);
}

CASE(a_batch_that_does_not_fit_makes_nothing) {
    cap untyped = new_untyped(14), first = new_slots(5);
    FAILS(invoke(untyped, UNTYPED_RETYPE, OBJ_FRAME, PAIR(5, 12), first), TRONA_OUT_OF_MEMORY);
    EXPECT(is_empty(first));
    new_objects(untyped, OBJ_FRAME, 12, 4);
}

CASE(a_full_untyped_gives_nothing_more) {
    cap untyped = new_untyped(12);
    new_object(untyped, OBJ_FRAME, 12);
    FAILS(invoke(untyped, UNTYPED_RETYPE, OBJ_ENDPOINT, 0, EMPTY), TRONA_OUT_OF_MEMORY);
}

CASE(deleting_an_object_does_not_move_the_watermark_back) {
    cap untyped = new_untyped(12);
    delete_cap(new_object(untyped, OBJ_FRAME, 12));
    FAILS(invoke(untyped, UNTYPED_RETYPE, OBJ_FRAME, 12, EMPTY), TRONA_OUT_OF_MEMORY);
}

CASE(copies_of_an_untyped_cap_share_one_watermark) {
    cap untyped = new_untyped(13), copy = copy_of(untyped);
    word first = next_frame_address(untyped);
    EQUAL(next_frame_address(copy), first + PAGE);
    FAILS(invoke(untyped, UNTYPED_RETYPE, OBJ_FRAME, 12, EMPTY), TRONA_OUT_OF_MEMORY);
}

CASE(a_sub_untyped_may_be_as_large_as_its_parent_and_no_larger) {
    cap untyped = new_untyped(14);
    FAILS(invoke(untyped, UNTYPED_RETYPE, OBJ_UNTYPED, 15, EMPTY), TRONA_OUT_OF_MEMORY);
    new_objects(new_object(untyped, OBJ_UNTYPED, 14), OBJ_FRAME, 12, 4);
}

CASE(absurd_sizes_are_refused) {
    const word types[] = {OBJ_UNTYPED, OBJ_FRAME, OBJ_CNODE, OBJ_MEMORY_OBJECT};
    const word sizes[] = {48, 63, 64, 76, 256 + 12, 0xffffffff};
    for (size_t type = 0; type < COUNT(types); type++) {
        for (size_t size = 0; size < COUNT(sizes); size++)
            REFUSED(invoke(RAM, UNTYPED_RETYPE, types[type], sizes[size], EMPTY));
    }
}

CASE(unknown_types_are_refused) {
    REFUSED(invoke(RAM, UNTYPED_RETYPE, 0, 0, EMPTY));
    REFUSED(invoke(RAM, UNTYPED_RETYPE, 12, 0, EMPTY));
    REFUSED(invoke(RAM, UNTYPED_RETYPE, PAIR(1, OBJ_ENDPOINT), 0, EMPTY));
}

CASE(hardware_objects_cannot_be_retyped) {
    FAILS(invoke(RAM, UNTYPED_RETYPE, OBJ_IRQ_HANDLER, 0, EMPTY), TRONA_INVALID_OPERATION);
    FAILS(invoke(RAM, UNTYPED_RETYPE, OBJ_IO_PORT, 0, EMPTY), TRONA_INVALID_OPERATION);
}

CASE(a_cnode_of_size_0_has_1024_slots) {
    OK(invoke(new_cnode(0), CNODE_GET_INFO));
    EQUAL(ipc->words[2], 10);
    EQUAL(ipc->words[3], 1024);
}

CASE(a_cnode_has_4_to_16_bits) {
    const word refused[] = {1, 2, 3, 17};
    for (size_t i = 0; i < COUNT(refused); i++)
        FAILS(invoke(RAM, UNTYPED_RETYPE, OBJ_CNODE, refused[i], EMPTY), TRONA_INVALID_ARGUMENT);
    OK(invoke(new_cnode(16), CNODE_GET_INFO));
    EQUAL(ipc->words[3], 65536);
}

CASE(a_cnode_takes_four_bytes_a_slot_and_a_header) {
    FAILS(invoke(new_untyped(12), UNTYPED_RETYPE, OBJ_CNODE, 10, EMPTY), TRONA_OUT_OF_MEMORY);
    new_objects(new_untyped(14), OBJ_CNODE, 10, 3);
}

CASE(a_vspace_takes_more_than_a_page) {
    FAILS(invoke(new_untyped(12), UNTYPED_RETYPE, OBJ_VSPACE, 0, EMPTY), TRONA_OUT_OF_MEMORY);
    new_object(new_untyped(13), OBJ_VSPACE, 0);
}

CASE(a_memory_object_takes_a_page_whatever_its_size) {
    cap untyped = new_untyped(12);
    GIVES(invoke(new_object(untyped, OBJ_MEMORY_OBJECT, 20), MO_GET_SIZE), BIT(20));
    FAILS(invoke(untyped, UNTYPED_RETYPE, OBJ_ENDPOINT, 0, EMPTY), TRONA_OUT_OF_MEMORY);
}

CASE(a_frame_is_at_least_a_page) {
    cap frames = new_objects(RAM, OBJ_FRAME, 0, 2);
    EQUAL(physical_address_of(frames + 1) - physical_address_of(frames), PAGE);
}

CASE(a_frame_is_aligned_to_its_size) {
    cap untyped = new_untyped(16);
    word base = next_frame_address(untyped);
    EQUAL(physical_address_of(new_object(untyped, OBJ_FRAME, 14)), base + 4 * PAGE);
    new_object(untyped, OBJ_ENDPOINT, 0);
    EQUAL(next_frame_address(untyped), base + 9 * PAGE);
}

CASE(alignment_counts_against_the_space_left) {
    cap untyped = new_untyped(13);
    new_object(untyped, OBJ_ENDPOINT, 0);
    FAILS(invoke(untyped, UNTYPED_RETYPE, OBJ_FRAME, PAIR(2, 12), new_slots(2)),
          TRONA_OUT_OF_MEMORY);
    new_object(untyped, OBJ_FRAME, 12);
}

CASE(retype_needs_retype_and_write_on_the_destination) {
    FAILS(invoke(RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, 0, EMPTY, without(ROOT, RIGHT_WRITE)),
          TRONA_INSUFFICIENT_RIGHTS);
    NEEDS(RIGHT_RETYPE, RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, 0, EMPTY);
}

CASE(retype_refuses_a_destination_that_is_no_cnode) {
    FAILS(invoke(RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, 0, 0, OWN_SPACE), TRONA_INVALID_OPERATION);
    FAILS(invoke(RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, 0, 0, EMPTY), TRONA_INVALID_CAPABILITY);
}

CASE(reset_hands_out_the_same_memory_again_zeroed) {
    cap untyped = new_untyped(12), frame = new_object(untyped, OBJ_FRAME, 12);
    word address = physical_address_of(frame);
    map(OWN_SPACE, frame, VA, RW);
    AT(VA) = AT(VA + PAGE - 8) = ALL_ONES;
    delete_cap(frame);
    OK(invoke(untyped, UNTYPED_RESET));
    map(OWN_SPACE, new_object(untyped, OBJ_FRAME, 12), VA, RW);
    EQUAL(page_at(OWN_SPACE, VA).physical, address);
    EQUAL(AT(VA) | AT(VA + PAGE - 8), 0);
}

CASE(a_vspace_made_from_dirty_memory_maps_nothing) {
    cap untyped = new_untyped(13), frame = new_object(untyped, OBJ_FRAME, 12);
    map(OWN_SPACE, frame, VA, RW);
    AT(VA) = physical_address_of(frame) | PTE_PRESENT | PTE_WRITABLE | PTE_USER;
    delete_cap(frame);
    OK(invoke(untyped, UNTYPED_RESET));
    OK(invoke(new_object(untyped, OBJ_VSPACE, 0), VSPACE_WALK, 0, 10));
    EQUAL(ipc->words[0], 0);
}

CASE(a_copied_cap_cannot_reset_an_untyped_early) {
    cap untyped = new_untyped(12), copy = copy_of(untyped);
    new_object(untyped, OBJ_ENDPOINT, 0);
    FAILS(invoke(copy, UNTYPED_RESET), TRONA_INVALID_OPERATION);
}

CASE(a_copy_of_the_untyped_cap_does_not_prevent_a_reset) {
    cap untyped = new_untyped(12);
    copy_of(untyped);
    OK(invoke(untyped, UNTYPED_RESET));
}

CASE(reset_needs_retype) {
    cap untyped = new_untyped(12);
    NEEDS(RIGHT_RETYPE, untyped, UNTYPED_RESET);
}

CASE(untype_destroys_the_object_and_empties_its_slot) {
    cap untyped = new_untyped(12), endpoint = new_object(untyped, OBJ_ENDPOINT, 0);
    struct thread *receiver = async(SYS_RECV, endpoint);
    GIVES(invoke(untyped, UNTYPED_UNTYPE, endpoint), 0);
    FAILS(outcome(receiver), TRONA_INVALID_CAPABILITY);
    EXPECT(is_empty(endpoint) && is_unused(untyped));
}

CASE(untype_refuses_an_object_from_another_untyped) {
    cap outer = new_untyped(13), inner = new_object(outer, OBJ_UNTYPED, 12);
    FAILS(invoke(outer, UNTYPED_UNTYPE, new_object(inner, OBJ_ENDPOINT, 0)),
          TRONA_INVALID_OPERATION);
    FAILS(invoke(outer, UNTYPED_UNTYPE, SELF), TRONA_INVALID_OPERATION);
}

CASE(untype_refuses_while_a_second_cap_exists) {
    cap endpoint = new_endpoint(), copy = copy_of(endpoint);
    FAILS(invoke(RAM, UNTYPED_UNTYPE, endpoint), TRONA_INVALID_OPERATION);
    FAILS(invoke(RAM, UNTYPED_UNTYPE, copy), TRONA_INVALID_OPERATION);
    delete_cap(copy);
    OK(invoke(RAM, UNTYPED_UNTYPE, endpoint));
}

CASE(untype_refuses_a_sub_untyped_with_objects) {
    cap inner = new_untyped(12);
    new_object(inner, OBJ_ENDPOINT, 0);
    FAILS(invoke(RAM, UNTYPED_UNTYPE, inner), TRONA_INVALID_OPERATION);
}

CASE(untype_refuses_an_empty_slot) {
    FAILS(invoke(RAM, UNTYPED_UNTYPE, EMPTY), TRONA_NOT_FOUND);
}

CASE(untype_needs_retype) {
    cap untyped = new_untyped(12), endpoint = new_object(untyped, OBJ_ENDPOINT, 0);
    FAILS(invoke(without(untyped, RIGHT_RETYPE), UNTYPED_UNTYPE, endpoint),
          TRONA_INSUFFICIENT_RIGHTS);
}
