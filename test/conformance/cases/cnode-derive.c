/* Copy and mint: making new caps from old ones. */
#include "harness.h"

CASE(a_copy_names_the_same_object) {
    cap original = new_notification(), copy = new_slot();
    GIVES(invoke(ROOT, CNODE_COPY, original, ROOT, copy, RIGHT_ALL), 0);
    OK(sys(SYS_SIGNAL, copy, 5));
    GIVES(sys(SYS_POLL, original), 5);
}

CASE(a_copy_has_exactly_the_rights_asked_for) {
    cap copy = with_only(new_endpoint(), RIGHT_GRANT | RIGHT_SEND);
    for (int bit = 0; bit < 32; bit++)
        EQUAL(has_rights(copy, BIT(bit)), BIT(bit) == RIGHT_GRANT || BIT(bit) == RIGHT_SEND);
}

CASE(a_copy_may_have_no_rights) {
    cap copy = with_only(new_notification(), 0);
    FAILS(sys(SYS_SIGNAL, copy, 1), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(sys(SYS_POLL, copy), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(copy_refuses_more_rights_instead_of_masking_them) {
    cap weak = without(new_endpoint(), RIGHT_RECV);
    FAILS(invoke(ROOT, CNODE_COPY, weak, ROOT, EMPTY, RIGHT_ALL), TRONA_INVALID_OPERATION);
    EXPECT(is_empty(EMPTY));
}

CASE(copy_needs_grant_on_the_source_cap) {
    cap confined = without(new_endpoint(), RIGHT_GRANT);
    FAILS(invoke(ROOT, CNODE_COPY, confined, ROOT, EMPTY, RIGHT_SEND), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(copy_needs_read_on_the_source_cnode) {
    NEEDS(RIGHT_READ, ROOT, CNODE_COPY, SELF, ROOT, EMPTY, RIGHT_ALL);
}

CASE(copy_needs_write_on_the_destination_cnode) {
    FAILS(invoke(ROOT, CNODE_COPY, SELF, without(ROOT, RIGHT_WRITE), EMPTY, RIGHT_ALL),
          TRONA_INSUFFICIENT_RIGHTS);
    OK(invoke(ROOT, CNODE_COPY, SELF, with_only(ROOT, RIGHT_WRITE), EMPTY, RIGHT_ALL));
}

CASE(copy_refuses_an_empty_source) {
    FAILS(invoke(ROOT, CNODE_COPY, EMPTY, ROOT, new_slot(), 0), TRONA_NOT_FOUND);
}

CASE(copy_refuses_an_occupied_destination_and_keeps_what_is_there) {
    cap occupant = new_notification();
    FAILS(invoke(ROOT, CNODE_COPY, SELF, ROOT, occupant, RIGHT_ALL), TRONA_SLOT_OCCUPIED);
    GIVES(sys(SYS_POLL, occupant), 0);
}

CASE(copy_onto_its_own_source_is_occupied) {
    FAILS(invoke(ROOT, CNODE_COPY, SELF, ROOT, SELF, RIGHT_ALL), TRONA_SLOT_OCCUPIED);
}

CASE(copy_refuses_slots_past_the_end_of_either_cnode) {
    cap small = new_cnode(4);
    FAILS(invoke(ROOT, CNODE_COPY, SELF, small, 16, RIGHT_ALL), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(small, CNODE_COPY, 16, ROOT, EMPTY, RIGHT_ALL), TRONA_INVALID_ARGUMENT);
    OK(invoke(ROOT, CNODE_COPY, SELF, small, 15, RIGHT_ALL));
}

CASE(slot_indexes_are_not_cut_to_32_bits) {
    FAILS(invoke(ROOT, CNODE_COPY, PAIR(1, SELF), ROOT, EMPTY, 0), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(ROOT, CNODE_COPY, SELF, ROOT, PAIR(1, EMPTY), 0), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(ROOT, CNODE_DELETE, BIT(63) | CAP_IRQ_CONTROL), TRONA_INVALID_ARGUMENT);
}

CASE(copy_refuses_a_destination_that_is_no_cnode) {
    FAILS(invoke(ROOT, CNODE_COPY, SELF, new_endpoint(), 0, 0), TRONA_INVALID_OPERATION);
    FAILS(invoke(ROOT, CNODE_COPY, SELF, EMPTY, 0, 0), TRONA_INVALID_CAPABILITY);
}

CASE(slot_zero_is_an_ordinary_slot) {
    cap cnode = new_cnode(4), notification = new_notification();
    copy_into(cnode, 0, notification);
    OK(sys(SYS_SIGNAL, take_from(cnode, 0), 3));
    GIVES(sys(SYS_POLL, notification), 3);
}

CASE(every_slot_of_a_cnode_can_be_filled) {
    cap cnode = new_cnode(4);
    for (word index = 0; index < 16; index++)
        copy_into(cnode, index, SELF);
    for (word index = 0; index < 16; index++)
        EXPECT(!is_empty_in(cnode, index));
}

CASE(derivation_stops_at_depth_64) {
    cap deepest = new_endpoint();
    for (int depth = 1; depth <= 64; depth++)
        deepest = copy_of(deepest);
    FAILS(invoke(ROOT, CNODE_COPY, deepest, ROOT, EMPTY, RIGHT_ALL), TRONA_INVALID_OPERATION);
    FAILS(invoke(ROOT, CNODE_MINT, deepest, ROOT, EMPTY, 1), TRONA_INVALID_OPERATION);
}

CASE(a_retyped_cap_starts_at_depth_0_however_deep_its_untyped_is) {
    cap untyped = new_untyped(12);
    for (int depth = 1; depth <= 64; depth++)
        untyped = copy_of(untyped);
    EXPECT(has_rights(new_object(untyped, OBJ_ENDPOINT, 0), RIGHT_ALL));
}

CASE(a_minted_endpoint_cap_shows_its_badge_to_the_receiver) {
    cap endpoint = new_endpoint(), minted = new_slot();
    GIVES(invoke(ROOT, CNODE_MINT, endpoint, ROOT, minted, 77), 0);
    async(SYS_SEND, minted);
    GIVES(sys(SYS_RECV, endpoint), 77);
}

CASE(a_badge_keeps_all_64_bits) {
    cap endpoint = new_endpoint();
    async(SYS_SEND, badged(endpoint, 0xfedcba9876543211));
    GIVES(sys(SYS_RECV, endpoint), 0xfedcba9876543211);
    EQUAL(ipc->badge, 0xfedcba9876543211);
}

CASE(minting_leaves_the_source_unbadged) {
    cap endpoint = new_endpoint();
    badged(endpoint, 9);
    async(SYS_SEND, endpoint);
    GIVES(sys(SYS_RECV, endpoint), 0);
}

CASE(mint_with_rights_0_keeps_all_but_grant) {
    cap minted = badged(new_notification(), 2);
    OK(sys(SYS_SIGNAL, minted));
    GIVES(sys(SYS_POLL, minted), 2);
    FAILS(invoke(ROOT, CNODE_COPY, minted, ROOT, EMPTY, 0), TRONA_INSUFFICIENT_RIGHTS);
    revoke(minted);
}

CASE(mint_with_rights_0_adds_none_that_the_source_lacks) {
    cap minted = badged(without(new_notification(), RIGHT_RECV), 2);
    FAILS(sys(SYS_POLL, minted), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(mint_gives_the_rights_asked_for) {
    OK(invoke(ROOT, CNODE_MINT, PAIR(RIGHT_SEND, new_notification()), ROOT, EMPTY, 1));
    OK(sys(SYS_SIGNAL, EMPTY));
    FAILS(sys(SYS_POLL, EMPTY), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(mint_refuses_to_pass_on_grant) {
    FAILS(invoke(ROOT, CNODE_MINT, PAIR(RIGHT_SEND | RIGHT_GRANT, new_endpoint()), ROOT, EMPTY, 1),
          TRONA_INVALID_OPERATION);
}

CASE(mint_refuses_rights_that_the_source_lacks) {
    cap weak = without(new_endpoint(), RIGHT_RECV);
    FAILS(invoke(ROOT, CNODE_MINT, PAIR(RIGHT_RECV, weak), ROOT, EMPTY, 1),
          TRONA_INVALID_OPERATION);
}

CASE(a_minted_cap_cannot_be_minted_again) {
    cap minted = badged(new_endpoint(), 1);
    FAILS(invoke(ROOT, CNODE_MINT, minted, ROOT, EMPTY, 2), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(only_endpoints_and_notifications_can_be_minted) {
    cap others[] = {SELF, OWN_SPACE,   ROOT,     CAP_SELF_SC, CAP_IRQ_CONTROL,
                    RAM,  new_frame(), new_mo(0)};
    for (size_t i = 0; i < COUNT(others); i++)
        FAILS(invoke(ROOT, CNODE_MINT, others[i], ROOT, EMPTY, 1), TRONA_INVALID_OPERATION);
}

CASE(mint_checks_its_slots) {
    cap endpoint = new_endpoint();
    FAILS(invoke(ROOT, CNODE_MINT, EMPTY, ROOT, new_slot(), 1), TRONA_NOT_FOUND);
    FAILS(invoke(ROOT, CNODE_MINT, endpoint, ROOT, SELF, 1), TRONA_SLOT_OCCUPIED);
    FAILS(invoke(ROOT, CNODE_MINT, endpoint, ROOT, ROOT_SLOTS, 1), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(ROOT, CNODE_MINT, ROOT_SLOTS, ROOT, EMPTY, 1), TRONA_INVALID_ARGUMENT);
}

CASE(mint_needs_read_on_the_source_cnode_and_write_on_the_destination) {
    cap endpoint = new_endpoint();
    FAILS(invoke(ROOT, CNODE_MINT, endpoint, without(ROOT, RIGHT_WRITE), EMPTY, 1),
          TRONA_INSUFFICIENT_RIGHTS);
    NEEDS(RIGHT_READ, ROOT, CNODE_MINT, endpoint, ROOT, EMPTY, 1);
}

CASE(copy_mint_and_retype_fail_when_global_slots_run_out) {
    cap endpoint = new_endpoint();
    use_up_global_slots();
    FAILS(invoke(ROOT, CNODE_COPY, endpoint, ROOT, EMPTY, RIGHT_ALL), TRONA_OUT_OF_MEMORY);
    FAILS(invoke(ROOT, CNODE_MINT, endpoint, ROOT, EMPTY, 1), TRONA_OUT_OF_MEMORY);
    FAILS(invoke(RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, 0, EMPTY), TRONA_OUT_OF_MEMORY);
    EXPECT(is_empty(EMPTY));
}

CASE(deleting_a_cap_frees_one_global_slot) {
    cap spare = copy_of(SELF);
    use_up_global_slots();
    delete_cap(spare);
    FAILS(invoke(RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, PAIR(2, 0), new_slots(2)), TRONA_OUT_OF_MEMORY);
    copy_of(SELF);
    FAILS(invoke(ROOT, CNODE_COPY, SELF, ROOT, EMPTY, 0), TRONA_OUT_OF_MEMORY);
}

CASE(revoking_frees_global_slots) {
    revoke(use_up_global_slots());
    new_objects(RAM, OBJ_ENDPOINT, 0, 500);
}

CASE(move_and_mutate_need_no_global_slot) {
    cap endpoint = new_endpoint();
    use_up_global_slots();
    OK(invoke(ROOT, CNODE_MOVE, EMPTY, ROOT, endpoint));
    OK(invoke(ROOT, CNODE_MUTATE, endpoint, ROOT, EMPTY, 5));
}
