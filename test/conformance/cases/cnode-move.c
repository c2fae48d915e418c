/* Move and mutate. */
#include "harness.h"

CASE(move_empties_the_source_and_keeps_the_object) {
    cap notification = new_notification();
    OK(sys(SYS_SIGNAL, notification, 6));
    GIVES(invoke(ROOT, CNODE_MOVE, EMPTY, ROOT, notification), 0);
    EXPECT(is_empty(notification));
    GIVES(sys(SYS_POLL, EMPTY), 6);
}

CASE(move_is_invoked_on_the_destination_cnode) {
    cap cnode = new_cnode(4);
    OK(invoke(cnode, CNODE_MOVE, 3, ROOT, new_endpoint()));
    EXPECT(!is_empty_in(cnode, 3));
}

CASE(move_needs_no_right_on_the_cap_and_keeps_badge_and_rights) {
    cap notification = new_notification(), minted = new_slot();
    OK(invoke(ROOT, CNODE_MINT, PAIR(RIGHT_SEND, notification), ROOT, minted, 8));
    move_into(ROOT, EMPTY, minted);
    OK(sys(SYS_SIGNAL, EMPTY));
    GIVES(sys(SYS_POLL, notification), 8);
    FAILS(sys(SYS_POLL, EMPTY), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(a_moved_cap_is_still_revoked_with_its_parent) {
    cap parent = new_endpoint(), cnode = new_cnode(4);
    move_into(cnode, 1, copy_of(parent));
    revoke(parent);
    EXPECT(is_empty_in(cnode, 1));
}

CASE(a_moved_cap_keeps_its_children) {
    cap parent = new_endpoint(), child = copy_of(parent);
    move_into(ROOT, EMPTY, parent);
    revoke(EMPTY);
    EXPECT(is_empty(child));
}

CASE(revoking_a_moved_cap_spares_what_took_its_old_slot) {
    cap parent = new_endpoint(), child = copy_of(parent);
    move_into(ROOT, EMPTY, child);
    copy_into(ROOT, child, SELF);
    revoke(parent);
    EXPECT(!is_empty(child));
}

CASE(move_checks_its_slots) {
    cap endpoint = new_endpoint();
    FAILS(invoke(ROOT, CNODE_MOVE, new_slot(), ROOT, EMPTY), TRONA_NOT_FOUND);
    FAILS(invoke(ROOT, CNODE_MOVE, SELF, ROOT, endpoint), TRONA_SLOT_OCCUPIED);
    FAILS(invoke(ROOT, CNODE_MOVE, ROOT_SLOTS, ROOT, endpoint), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(ROOT, CNODE_MOVE, EMPTY, ROOT, ROOT_SLOTS), TRONA_INVALID_ARGUMENT);
    EXPECT(!is_empty(endpoint));
}

CASE(moving_a_cap_onto_itself_does_not_lose_it) {
    cap endpoint = new_endpoint();
    FAILS(invoke(ROOT, CNODE_MOVE, endpoint, ROOT, endpoint), TRONA_SLOT_OCCUPIED);
    EXPECT(!is_empty(endpoint));
}

CASE(move_needs_write_on_both_cnodes) {
    cap endpoint = new_endpoint();
    FAILS(invoke(ROOT, CNODE_MOVE, EMPTY, without(ROOT, RIGHT_WRITE), endpoint),
          TRONA_INSUFFICIENT_RIGHTS);
    NEEDS(RIGHT_WRITE, ROOT, CNODE_MOVE, EMPTY, ROOT, endpoint);
}

CASE(moving_the_cap_that_a_thread_waits_through_does_not_disturb_it) {
    cap endpoint = new_endpoint();
    struct thread *receiver = async(SYS_RECV, endpoint);
    move_into(ROOT, EMPTY, endpoint);
    OK(sys(SYS_SEND, EMPTY));
    OK(outcome(receiver));
}

CASE(mutate_moves_a_cap_and_sets_its_badge) {
    cap endpoint = new_endpoint(), copy = copy_of(endpoint);
    GIVES(invoke(ROOT, CNODE_MUTATE, EMPTY, ROOT, copy, BIT(63) | 1), 0);
    EXPECT(is_empty(copy));
    async(SYS_SEND, EMPTY);
    GIVES(sys(SYS_RECV, endpoint), BIT(63) | 1);
}

CASE(a_copy_of_a_mutated_cap_has_its_badge) {
    cap endpoint = new_endpoint();
    OK(invoke(ROOT, CNODE_MUTATE, EMPTY, ROOT, copy_of(endpoint), 12));
    async(SYS_SEND, copy_of(EMPTY));
    GIVES(sys(SYS_RECV, endpoint), 12);
}

CASE(a_client_cannot_forge_its_badge_with_mutate) {
    cap endpoint = new_endpoint(), client = badged(endpoint, 1);
    FAILS(invoke(ROOT, CNODE_MUTATE, EMPTY, ROOT, client, 2), TRONA_INSUFFICIENT_RIGHTS);
    async(SYS_SEND, client);
    GIVES(sys(SYS_RECV, endpoint), 1);
}

CASE(mutate_refuses_a_notification_and_leaves_it_in_place) {
    cap notification = new_notification();
    FAILS(invoke(ROOT, CNODE_MUTATE, EMPTY, ROOT, notification, 2), TRONA_INVALID_OPERATION);
    EXPECT(!is_empty(notification) && is_empty(EMPTY));
}

CASE(a_refused_mutate_leaves_the_badge_alone) {
    cap endpoint = new_endpoint();
    FAILS(invoke(ROOT, CNODE_MUTATE, SELF, ROOT, endpoint, 2), TRONA_SLOT_OCCUPIED);
    FAILS(invoke(ROOT, CNODE_MUTATE, new_slot(), ROOT, EMPTY, 2), TRONA_NOT_FOUND);
    async(SYS_SEND, endpoint);
    GIVES(sys(SYS_RECV, endpoint), 0);
}

CASE(mutate_needs_write_on_both_cnodes) {
    cap endpoint = new_endpoint();
    FAILS(invoke(ROOT, CNODE_MUTATE, EMPTY, without(ROOT, RIGHT_WRITE), endpoint, 1),
          TRONA_INSUFFICIENT_RIGHTS);
    NEEDS(RIGHT_WRITE, ROOT, CNODE_MUTATE, EMPTY, ROOT, endpoint, 1);
}
