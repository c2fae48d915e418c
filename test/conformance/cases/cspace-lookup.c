/* Guards, multi-level lookup, invoke depths and expanded addresses. */
#include "harness.h"

static cap guarded_cnode(word bits, word guard, word guard_bits) {
    cap cnode = new_cnode(bits);
    OK(invoke(cnode, CNODE_SET_GUARD, guard, guard_bits));
    return cnode;
}

static struct thread *thread_with_cspace(cap root, word depth) {
    struct thread *thread = new_thread();
    OK(invoke(thread->tcb, TCB_SET_SPACE, root, OWN_SPACE, depth));
    return thread;
}

/** Wraps a cap in that many 4-bit CNodes, each holding the next in slot 1. */
static cap nested(cap leaf, int levels) {
    for (int level = 0; level < levels; level++) {
        cap holder = new_cnode(4);
        copy_into(holder, 1, leaf);
        leaf = holder;
    }
    return leaf;
}

/** The cause in the cap fault that a thread gets for using an address. */
static word lookup_failure(struct thread *thread, word address) {
    cap handler = watch_faults(thread);
    begin(thread, SYS_POLL, address);
    OK(sys(SYS_RECV, handler));
    EQUAL(ipc->label, FAULT_CAP);
    EQUAL(ipc->mr[0], address);
    return ipc->mr[1];
}

CASE(get_info_describes_a_new_cnode) {
    GIVES(invoke(new_cnode(5), CNODE_GET_INFO), 0);
    EQUAL(ipc->words[0], 0);
    EQUAL(ipc->words[1], 0);
    EQUAL(ipc->words[2], 5);
    EQUAL(ipc->words[3], 32);
}

CASE(get_info_shows_the_guard) {
    OK(invoke(guarded_cnode(4, 0x2a, 6), CNODE_GET_INFO));
    EQUAL(ipc->words[0], 0x2a);
    EQUAL(ipc->words[1], 6);
}

CASE(a_guard_may_have_64_bits_and_no_more) {
    cap cnode = guarded_cnode(4, ALL_ONES, 64);
    FAILS(invoke(cnode, CNODE_SET_GUARD, 0, 65), TRONA_INVALID_ARGUMENT);
    OK(invoke(cnode, CNODE_GET_INFO));
    EQUAL(ipc->words[0], ALL_ONES);
    EQUAL(ipc->words[1], 64);
}

CASE(only_an_empty_cnode_takes_a_guard) {
    cap cnode = new_cnode(4);
    copy_into(cnode, 15, SELF);
    FAILS(invoke(cnode, CNODE_SET_GUARD, 1, 1), TRONA_INVALID_OPERATION);
    OK(invoke(cnode, CNODE_DELETE, 15));
    OK(invoke(cnode, CNODE_SET_GUARD, 1, 1));
}

CASE(set_guard_needs_write_and_get_info_needs_read) {
    cap cnode = new_cnode(4);
    NEEDS(RIGHT_WRITE, cnode, CNODE_SET_GUARD, 1, 1);
    NEEDS(RIGHT_READ, cnode, CNODE_GET_INFO);
}

CASE(a_thread_sees_only_its_own_cspace) {
    cap notification = new_notification();
    struct thread *thread = thread_with_cspace(nested(notification, 1), 0);
    FAILS(ask(thread, SYS_SIGNAL, notification, 2), TRONA_INVALID_CAPABILITY);
    OK(ask(thread, SYS_SIGNAL, 1, 4));
    GIVES(sys(SYS_POLL, notification), 4);
}

CASE(a_two_level_address_is_read_from_the_left) {
    cap root = new_cnode(10), second = new_cnode(6), notification = new_notification();
    copy_into(root, 5, second);
    copy_into(second, 42, notification);
    OK(ask(thread_with_cspace(root, 16), SYS_SIGNAL, 5 << 6 | 42, 1));
    GIVES(sys(SYS_POLL, notification), 1);
}

CASE(each_level_matches_its_guard_before_its_index) {
    cap root = guarded_cnode(4, 0xa, 4), second = guarded_cnode(4, 0xbc, 8);
    copy_into(root, 1, second);
    copy_into(second, 2, new_notification());
    struct thread *thread = thread_with_cspace(root, 20);
    OK(ask(thread, SYS_POLL, 0xa1bc2));
    FAILS(ask(thread, SYS_POLL, 0xb1bc2), TRONA_INVALID_CAPABILITY);
    FAILS(ask(thread, SYS_POLL, 0xa1bd2), TRONA_INVALID_CAPABILITY);
}

CASE(a_lookup_of_depth_64_compares_every_bit) {
    cap root = guarded_cnode(4, 0xfedcba987654321, 60);
    copy_into(root, 3, new_notification());
    struct thread *thread = thread_with_cspace(root, 64);
    OK(ask(thread, SYS_POLL, 0xfedcba9876543213));
    FAILS(ask(thread, SYS_POLL, 0xfedcba9876543203), TRONA_INVALID_CAPABILITY);
    FAILS(ask(thread, SYS_POLL, 0x7edcba9876543213), TRONA_INVALID_CAPABILITY);
}

CASE(a_lookup_that_ends_on_a_cnode_gives_that_cnode) {
    struct thread *thread = thread_with_cspace(nested(new_cnode(7), 1), 4);
    OK(ask(thread, SYS_INVOKE, 1, CNODE_GET_INFO));
    EQUAL(thread->buffer->words[2], 7);
}

CASE(a_lookup_passes_through_eight_cnodes) {
    OK(ask(thread_with_cspace(nested(new_notification(), 8), 32), SYS_POLL, 0x11111111));
}

CASE(a_ninth_cnode_exceeds_the_depth) {
    struct thread *thread = thread_with_cspace(nested(new_notification(), 9), 36);
    EQUAL(lookup_failure(thread, 0x111111111), CAP_FAULT_DEPTH_EXCEEDED);
}

CASE(a_lookup_around_a_cycle_exceeds_the_depth) {
    cap cnode = new_cnode(4);
    copy_into(cnode, 0, cnode);
    EQUAL(lookup_failure(thread_with_cspace(cnode, 64), 0), CAP_FAULT_DEPTH_EXCEEDED);
}

CASE(a_wrong_guard_is_a_guard_mismatch) {
    struct thread *thread = thread_with_cspace(guarded_cnode(4, 0xa, 4), 8);
    EQUAL(lookup_failure(thread, 0xb1), CAP_FAULT_GUARD_MISMATCH);
}

CASE(an_empty_last_slot_is_slot_empty) {
    EQUAL(lookup_failure(thread_with_cspace(nested(SELF, 2), 8), 0x12), CAP_FAULT_SLOT_EMPTY);
}

CASE(bits_left_over_at_a_cap_that_is_no_cnode_are_an_invalid_slot) {
    EQUAL(lookup_failure(thread_with_cspace(nested(SELF, 1), 8), 0x11), CAP_FAULT_INVALID_SLOT);
}

CASE(a_flat_address_past_the_root_is_an_invalid_slot) {
    EQUAL(lookup_failure(thread_with_cspace(new_cnode(4), 0), 16), CAP_FAULT_INVALID_SLOT);
}

CASE(too_few_bits_for_a_cnode_do_not_resolve) {
    struct thread *thread = thread_with_cspace(nested(new_notification(), 2), 7);
    FAILS(ask(thread, SYS_POLL, 1 << 3 | 1), TRONA_INVALID_CAPABILITY);
}

CASE(argument_caps_are_resolved_at_the_threads_depth_too) {
    cap second = new_cnode(4), tcb = new_tcb();
    copy_into(second, 2, tcb);
    copy_into(second, 3, new_notification());
    struct thread *thread = thread_with_cspace(nested(second, 1), 8);
    OK(ask(thread, SYS_INVOKE, 0x12, TCB_BIND_NOTIFICATION, 0x13));
    OK(invoke(tcb, TCB_UNBIND_NOTIFICATION));
}

CASE(call_and_reply_work_in_a_multi_level_cspace) {
    cap endpoint = new_endpoint();
    struct thread *server = begin(new_local_thread(), SYS_RECV, endpoint);
    struct thread *client = pin(thread_with_cspace(nested(endpoint, 2), 8), 0);
    begin(client, SYS_CALL, 0x11, INFO(7, 0));
    OK(outcome(server));
    begin(server, SYS_REPLY_RECV, endpoint, INFO(8, 0));
    OK(outcome(client));
    EQUAL(client->buffer->label, 8);
}

CASE(cap_addresses_are_not_cut_to_32_bits) {
    cap notification = new_notification();
    FAILS(sys(SYS_POLL, PAIR(1, notification)), TRONA_INVALID_CAPABILITY);
    FAILS(sys(SYS_POLL, BIT(63) | notification), TRONA_INVALID_CAPABILITY);
    FAILS(sys(SYS_POLL, ALL_ONES), TRONA_INVALID_CAPABILITY);
}

CASE(invoke_depths_are_at_most_64) {
    FAILS(sys(SYS_SET_INVOKE_DEPTHS, 65, 0), TRONA_INVALID_ARGUMENT);
    FAILS(sys(SYS_SET_INVOKE_DEPTHS, 0, 65), TRONA_INVALID_ARGUMENT);
    GIVES(sys(SYS_SET_INVOKE_DEPTHS, 64, 64), 0);
}

CASE(the_first_depth_is_for_the_source_of_a_copy) {
    cap tree = nested(new_notification(), 2);
    OK(sys(SYS_SET_INVOKE_DEPTHS, 8, 0));
    OK(invoke(tree, CNODE_COPY, 0x11, ROOT, EMPTY, RIGHT_ALL));
    OK(sys(SYS_POLL, EMPTY));
}

CASE(the_second_depth_is_for_the_destination_of_a_copy_or_mint) {
    cap inner = new_cnode(4), tree = nested(inner, 1), endpoint = new_endpoint();
    OK(sys(SYS_SET_INVOKE_DEPTHS, 0, 8));
    OK(invoke(ROOT, CNODE_COPY, endpoint, tree, 0x15, RIGHT_ALL));
    OK(sys(SYS_SET_INVOKE_DEPTHS, 0, 8));
    OK(invoke(ROOT, CNODE_MINT, endpoint, tree, 0x16, 1));
    EXPECT(!is_empty_in(inner, 5) && !is_empty_in(inner, 6));
}

CASE(the_first_depth_is_for_the_destination_of_a_move_or_mutate) {
    cap inner = new_cnode(4), tree = nested(inner, 1), endpoint = new_endpoint();
    OK(sys(SYS_SET_INVOKE_DEPTHS, 8, 0));
    OK(invoke(tree, CNODE_MOVE, 0x15, ROOT, endpoint));
    OK(sys(SYS_SET_INVOKE_DEPTHS, 0, 8));
    OK(invoke(ROOT, CNODE_MUTATE, endpoint, tree, 0x15, 3));
    EXPECT(is_empty_in(inner, 5) && !is_empty(endpoint));
}

CASE(delete_revoke_and_retype_use_the_first_depth) {
    cap inner = new_cnode(4), tree = nested(inner, 1);
    OK(sys(SYS_SET_INVOKE_DEPTHS, 8));
    OK(invoke(RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, PAIR(3, 0), 0x12, tree));
    OK(sys(SYS_SET_INVOKE_DEPTHS, 8));
    OK(invoke(tree, CNODE_DELETE, 0x12));
    OK(sys(SYS_SET_INVOKE_DEPTHS, 8));
    OK(invoke(tree, CNODE_REVOKE, 0x13));
    EXPECT(is_empty_in(inner, 2) && is_empty_in(inner, 3) && !is_empty_in(inner, 4));
}

CASE(depths_last_for_one_slot_operation) {
    cap tree = nested(new_cnode(4), 1);
    OK(sys(SYS_SET_INVOKE_DEPTHS, 8));
    OK(invoke(tree, CNODE_DELETE, 0x12));
    FAILS(invoke(tree, CNODE_DELETE, 0x12), TRONA_INVALID_ARGUMENT);
}

CASE(depths_wait_through_other_calls) {
    cap tree = nested(new_cnode(4), 1);
    OK(sys(SYS_SET_INVOKE_DEPTHS, 8));
    OK(invoke(SELF, TCB_GET_SPACE_INFO));
    OK(invoke(tree, CNODE_GET_INFO));
    settle();
    OK(invoke(tree, CNODE_DELETE, 0x12));
}

CASE(depths_belong_to_one_thread) {
    cap tree = nested(new_cnode(4), 1);
    struct thread *other = async(SYS_SET_INVOKE_DEPTHS, 8);
    FAILS(invoke(tree, CNODE_DELETE, 0x12), TRONA_INVALID_ARGUMENT);
    OK(ask(other, SYS_INVOKE, tree, CNODE_DELETE, 0x12));
}

CASE(a_slot_operand_with_a_wrong_guard_does_not_resolve) {
    cap cnode = guarded_cnode(4, 0xa, 4);
    OK(sys(SYS_SET_INVOKE_DEPTHS, 8));
    FAILS(invoke(cnode, CNODE_DELETE, 0xb0), TRONA_INVALID_CAPABILITY);
}

CASE(a_deep_slot_operand_gains_no_write_to_a_cnode_held_read_only) {
    cap inner = new_cnode(4), tree = new_cnode(4);
    copy_into(inner, 2, SELF);
    move_into(tree, 1, with_only(inner, RIGHT_READ));
    OK(sys(SYS_SET_INVOKE_DEPTHS, 8));
    REFUSED(invoke(tree, CNODE_DELETE, 0x12));
    EXPECT(!is_empty_in(inner, 2));
}

CASE(a_deep_slot_operand_gains_no_read_of_a_cnode_held_write_only) {
    cap inner = new_cnode(4), tree = new_cnode(4);
    copy_into(inner, 2, SELF);
    move_into(tree, 1, with_only(inner, RIGHT_WRITE));
    OK(sys(SYS_SET_INVOKE_DEPTHS, 8));
    REFUSED(invoke(tree, CNODE_COPY, 0x12, ROOT, EMPTY, RIGHT_ALL));
}

CASE(an_expanded_destination_gains_no_write_to_a_cnode_held_read_only) {
    cap inner = new_cnode(10), read_only = with_only(inner, RIGHT_READ);
    REFUSED(invoke(RAM, UNTYPED_RETYPE, OBJ_ENDPOINT, 0, read_only << 10));
    EXPECT(is_empty_in(inner, 0));
}

CASE(an_expanded_address_needs_no_depth_to_be_used) {
    cap notification = new_notification(), sub = new_cnode(10);
    copy_into(sub, 700, notification);
    OK(sys(SYS_SIGNAL, sub << 10 | 700, 9));
    GIVES(sys(SYS_POLL, notification), 9);
    FAILS(sys(SYS_POLL, sub << 10 | 701), TRONA_INVALID_CAPABILITY);
}

CASE(expansion_works_for_sub_cnodes_of_4_to_16_bits) {
    cap small = 4000, large = 4001, notification = new_notification();
    move_into(ROOT, small, new_cnode(4));
    move_into(ROOT, large, new_cnode(16));
    copy_into(small, 15, notification);
    copy_into(large, 65535, notification);
    OK(sys(SYS_SIGNAL, small << 4 | 15, 1));
    OK(sys(SYS_SIGNAL, large << 16 | 65535, 2));
    GIVES(sys(SYS_POLL, notification), 3);
}

CASE(of_two_readings_of_an_expanded_address_the_smaller_cnode_wins) {
    cap notification = new_notification();
    move_into(ROOT, 2000, new_cnode(4));
    move_into(ROOT, 1000, new_cnode(5));
    move_into(2000, 1, badged(notification, 4));
    move_into(1000, 1, badged(notification, 5));
    OK(sys(SYS_SIGNAL, 2000 << 4 | 1));
    GIVES(sys(SYS_POLL, notification), 4);
}

CASE(retype_takes_an_expanded_destination) {
    cap sub = new_cnode(10);
    OK(invoke(RAM, UNTYPED_RETYPE, OBJ_NOTIFICATION, PAIR(2, 0), sub << 10 | 5));
    EXPECT(!is_empty_in(sub, 5) && !is_empty_in(sub, 6));
}

CASE(an_expanded_slot_operand_needs_a_depth) {
    cap sub = new_cnode(10);
    FAILS(invoke(ROOT, CNODE_COPY, SELF, ROOT, sub << 10, RIGHT_ALL), TRONA_INVALID_ARGUMENT);
    OK(sys(SYS_SET_INVOKE_DEPTHS, 0, ROOT_BITS + 10));
    OK(invoke(ROOT, CNODE_COPY, SELF, ROOT, sub << 10, RIGHT_ALL));
    EXPECT(!is_empty_in(sub, 0));
}

CASE(an_expanded_address_dies_with_its_sub_cnode) {
    cap sub = new_cnode(10);
    copy_into(sub, 1, new_notification());
    OK(sys(SYS_POLL, sub << 10 | 1));
    delete_cap(sub);
    FAILS(sys(SYS_POLL, sub << 10 | 1), TRONA_INVALID_CAPABILITY);
}
