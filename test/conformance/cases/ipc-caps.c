/* Caps that travel in messages. */
#include "harness.h"

static cap endpoint, slots;

/** A thread that waits on `endpoint` and takes caps from `slots` on. */
static struct thread *waiting_receiver(void) {
    endpoint = new_endpoint();
    slots = new_slots(5);
    struct thread *receiver = new_thread();
    receive_caps_at(receiver->buffer, ROOT, slots);
    return begin(receiver, SYS_RECV, endpoint);
}

static struct result send_caps(word count) {
    return sys(SYS_SEND, endpoint, INFO_WITH_CAPS(1, 0, count));
}

static struct result send_cap(word address) {
    ipc->caps[0] = address;
    return send_caps(1);
}

static struct thread *queue_sender_of(cap to, word address) {
    struct thread *sender = new_thread();
    sender->buffer->caps[0] = address;
    return begin(sender, SYS_SEND, to, INFO_WITH_CAPS(1, 0, 1));
}

CASE(a_cap_arrives_as_a_copy_and_its_slot_is_reported) {
    struct thread *receiver = waiting_receiver();
    cap notification = new_notification();
    OK(send_cap(notification));
    OK(outcome(receiver));
    EQUAL(receiver->buffer->caps[0], slots);
    OK(sys(SYS_SIGNAL, slots, 3));
    GIVES(sys(SYS_POLL, notification), 3);
}

CASE(a_queued_senders_cap_arrives_too) {
    cap to = new_endpoint();
    struct thread *sender = queue_sender_of(to, new_notification());
    receive_caps_at(ipc, ROOT, EMPTY);
    OK(sys(SYS_RECV, to));
    OK(outcome(sender));
    OK(sys(SYS_POLL, EMPTY));
}

CASE(a_cap_arrives_with_equal_rights) {
    waiting_receiver();
    OK(send_cap(with_only(new_notification(), RIGHT_GRANT | RIGHT_SEND)));
    EXPECT(has_rights(slots, RIGHT_GRANT | RIGHT_SEND) && !has_rights(slots, RIGHT_RECV));
}

CASE(the_sender_can_revoke_what_it_sent) {
    waiting_receiver();
    cap frame = new_frame();
    OK(send_cap(frame));
    revoke(frame);
    EXPECT(is_empty(slots));
}

CASE(four_caps_arrive_in_order_and_a_larger_count_is_clamped) {
    struct thread *receiver = waiting_receiver();
    cap first = new_objects(RAM, OBJ_NOTIFICATION, 0, 4);
    for (word i = 0; i < 4; i++)
        ipc->caps[i] = first + i;
    ipc->receive_cnode = ROOT;
    OK(send_caps(31));
    for (word i = 0; i < 4; i++) {
        EQUAL(receiver->buffer->caps[i], slots + i);
        OK(sys(SYS_SIGNAL, slots + i, 1));
        GIVES(sys(SYS_POLL, first + i), 1);
    }
    EXPECT(is_empty(slots + 4));
}

CASE(address_0_is_skipped_and_its_slot_need_not_be_empty) {
    struct thread *receiver = waiting_receiver();
    copy_into(ROOT, slots, SELF);
    ipc->caps[1] = new_frame();
    OK(send_caps(2));
    EQUAL(receiver->buffer->caps[0], 0);
    EQUAL(receiver->buffer->caps[1], slots + 1);
}

CASE(caps_beyond_the_count_stay_behind) {
    waiting_receiver();
    ipc->caps[0] = ipc->caps[1] = new_frame();
    OK(send_caps(1));
    EXPECT(is_empty(slots + 1));
}

CASE(a_message_without_caps_clears_the_reported_slots) {
    cap to = new_endpoint();
    struct thread *server = new_local_thread();
    server->buffer->caps[0] = server->buffer->caps[3] = 9;
    begin(server, SYS_RECV, to);
    begin(new_local_thread(), SYS_CALL, to);
    EQUAL(server->buffer->caps[0] | server->buffer->caps[3], 0);
}

CASE(without_a_receive_cnode_caps_are_dropped_and_the_message_arrives) {
    cap to = new_endpoint(), frame = new_frame();
    struct thread *sender = queue_sender_of(to, frame);
    OK(sys(SYS_RECV, to));
    OK(outcome(sender));
    EQUAL(ipc->label, 1);
    EQUAL(ipc->caps[0], 0);
    delete_cap(frame);
}

CASE(an_empty_source_fails_the_send_and_the_receiver_waits_on) {
    struct thread *receiver = waiting_receiver();
    FAILS(send_cap(EMPTY), TRONA_INVALID_CAPABILITY);
    EXPECT(is_blocked(receiver));
    EQUAL(receiver->buffer->label, 0);
    OK(send_caps(0));
    OK(outcome(receiver));
}

CASE(a_cap_without_grant_cannot_travel) {
    struct thread *receiver = waiting_receiver();
    FAILS(send_cap(without(new_frame(), RIGHT_GRANT)), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(send_cap(badged(endpoint, 1)), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(send_cap(IPC_CAP_MOVE | badged(endpoint, 1)), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(send_cap(IPC_CAP_MINT | badged(endpoint, 1)), TRONA_INSUFFICIENT_RIGHTS);
    EXPECT(is_blocked(receiver));
}

CASE(one_occupied_slot_stops_every_cap) {
    struct thread *receiver = waiting_receiver();
    cap moved = new_frame();
    ipc->caps[0] = IPC_CAP_MOVE | moved;
    ipc->caps[1] = ipc->caps[2] = new_frame();
    copy_into(ROOT, slots + 1, SELF);
    FAILS(send_caps(3), TRONA_SLOT_OCCUPIED);
    EXPECT(is_empty(slots) && is_empty(slots + 2) && !is_empty(moved));
    EXPECT(is_blocked(receiver));
}

CASE(running_out_of_global_slots_stops_every_cap) {
    struct thread *receiver = waiting_receiver();
    cap spare = copy_of(SELF);
    use_up_global_slots();
    delete_cap(spare);
    ipc->caps[0] = ipc->caps[1] = OWN_SPACE;
    FAILS(send_caps(2), TRONA_OUT_OF_MEMORY);
    EXPECT(is_empty(slots) && is_blocked(receiver));
}

CASE(a_cap_at_the_greatest_depth_cannot_be_copied_by_a_message) {
    waiting_receiver();
    cap deepest = new_frame();
    for (int depth = 1; depth <= 64; depth++)
        deepest = copy_of(deepest);
    FAILS(send_cap(deepest), TRONA_INVALID_OPERATION);
}

CASE(a_queued_sender_whose_transfer_fails_gives_way_to_the_next) {
    cap to = new_endpoint();
    struct thread *failing = queue_sender_of(to, new_frame());
    async(SYS_SEND, badged(to, 2));
    receive_caps_at(ipc, ROOT, SELF);
    GIVES(sys(SYS_RECV, to), 2);
    FAILS(outcome(failing), TRONA_SLOT_OCCUPIED);
}

CASE(a_cap_revoked_while_its_sender_waits_does_not_arrive) {
    cap to = new_endpoint(), frame = new_frame();
    struct thread *sender = queue_sender_of(to, frame);
    revoke(frame);
    receive_caps_at(ipc, ROOT, EMPTY);
    EXPECT(has_no_sender(to) && is_empty(EMPTY));
    FAILS(outcome(sender), TRONA_INVALID_CAPABILITY);
}

static struct result send_to_receiver_with(cap cnode, word index, word depth) {
    endpoint = new_endpoint();
    struct thread *receiver = new_thread();
    receive_caps_at(receiver->buffer, cnode, index);
    receiver->buffer->receive_depth = depth;
    begin(receiver, SYS_RECV, endpoint);
    return send_cap(new_notification());
}

CASE(caps_can_arrive_in_another_cnode) {
    cap cnode = new_cnode(4);
    OK(send_to_receiver_with(cnode, 15, 0));
    EXPECT(!is_empty_in(cnode, 15));
}

CASE(a_bad_receive_slot_fails_the_send) {
    FAILS(send_to_receiver_with(EMPTY, 0, 0), TRONA_INVALID_CAPABILITY);
    FAILS(send_to_receiver_with(new_cnode(4), 16, 0), TRONA_INVALID_CAPABILITY);
    REFUSED(send_to_receiver_with(OWN_SPACE, 0, 0));
}

CASE(a_receiver_cannot_fill_a_cnode_that_it_may_not_write) {
    cap cnode = new_cnode(4);
    REFUSED(send_to_receiver_with(without(cnode, RIGHT_WRITE), 1, 0));
    EXPECT(is_empty_in(cnode, 1));
}

CASE(receive_depth_resolves_the_receive_cnode) {
    cap middle = new_cnode(4), target = new_cnode(4);
    copy_into(middle, 3, target);
    OK(send_to_receiver_with(middle << 4 | 3, 7, ROOT_BITS + 4));
    EXPECT(!is_empty_in(target, 7));
}

CASE(the_receive_index_may_be_an_expanded_address) {
    cap sub = new_cnode(10);
    OK(send_to_receiver_with(ROOT, sub << 10 | 9, 0));
    EXPECT(!is_empty_in(sub, 9));
}

CASE(a_cap_can_be_sent_from_an_expanded_address) {
    waiting_receiver();
    cap sub = new_cnode(10);
    copy_into(sub, 9, new_notification());
    OK(send_cap(sub << 10 | 9));
    OK(sys(SYS_POLL, slots));
}

CASE(the_receive_cnode_is_an_address_in_the_receivers_cspace) {
    cap cspace = new_cnode(4);
    endpoint = new_endpoint();
    copy_into(cspace, 1, endpoint);
    copy_into(cspace, ROOT, cspace);
    struct thread *receiver = new_thread();
    OK(invoke(receiver->tcb, TCB_SET_SPACE, cspace, OWN_SPACE));
    receive_caps_at(receiver->buffer, ROOT, 5);
    begin(receiver, SYS_RECV, 1);
    OK(send_cap(new_notification()));
    OK(ask(receiver, SYS_POLL, 5));
    EXPECT(is_empty(5));
}

CASE(the_receive_slot_is_read_when_the_receive_starts) {
    waiting_receiver()->buffer->receive_index = EMPTY;
    OK(send_cap(new_frame()));
    EXPECT(is_empty(EMPTY) && !is_empty(slots));
}

CASE(bit_63_mints_a_cap_that_can_only_send_and_call) {
    waiting_receiver();
    cap service = new_endpoint(), minted = slots + 1;
    ipc->caps[1] = IPC_CAP_MINT | service;
    ipc->mint_badges[1] = BIT(63) | 5;
    OK(send_caps(2));
    async(SYS_SEND, minted);
    async(SYS_CALL, minted);
    GIVES(sys(SYS_RECV, service), BIT(63) | 5);
    GIVES(sys(SYS_RECV, service), BIT(63) | 5);
    FAILS(sys(SYS_RECV, minted), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(invoke(ROOT, CNODE_COPY, minted, ROOT, EMPTY, 0), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(bit_63_mints_a_notification_too) {
    waiting_receiver();
    cap notification = new_notification();
    ipc->mint_badges[0] = 16;
    OK(send_cap(IPC_CAP_MINT | notification));
    OK(sys(SYS_SIGNAL, slots));
    GIVES(sys(SYS_POLL, notification), 16);
}

CASE(minting_in_a_message_gains_no_right) {
    waiting_receiver();
    send_cap(IPC_CAP_MINT | without(new_notification(), RIGHT_SEND));
    REFUSED(sys(SYS_SIGNAL, slots));
}

CASE(bit_63_refuses_other_types) {
    waiting_receiver();
    FAILS(send_cap(IPC_CAP_MINT | new_frame()), TRONA_INVALID_OPERATION);
}

CASE(bit_62_moves_a_cap) {
    waiting_receiver();
    cap parent = new_notification(), moved = copy_of(parent);
    OK(send_cap(IPC_CAP_MOVE | moved));
    EXPECT(is_empty(moved) && has_rights(slots, RIGHT_ALL));
    revoke(parent);
    EXPECT(is_empty(slots));
}

CASE(a_cap_cannot_be_moved_twice_in_one_message) {
    waiting_receiver();
    cap frame = new_frame();
    ipc->caps[0] = ipc->caps[1] = IPC_CAP_MOVE | frame;
    REFUSED(send_caps(2));
    EXPECT(!is_empty(frame) && is_empty(slots));
}

static struct thread *accept_call_that_takes_a_cap_at(word slot) {
    endpoint = new_endpoint();
    struct thread *caller = new_thread();
    receive_caps_at(caller->buffer, ROOT, slot);
    begin(caller, SYS_CALL, endpoint);
    OK(sys(SYS_RECV, endpoint));
    return caller;
}

CASE(reply_recv_carries_caps) {
    struct thread *caller = accept_call_that_takes_a_cap_at(EMPTY);
    async(SYS_SEND, endpoint);
    ipc->caps[0] = new_notification();
    OK(sys(SYS_REPLY_RECV, endpoint, INFO_WITH_CAPS(0, 0, 1)));
    OK(outcome(caller));
    EQUAL(caller->buffer->caps[0], EMPTY);
    OK(sys(SYS_POLL, EMPTY));
}

CASE(a_saved_reply_carries_caps) {
    struct thread *caller = accept_call_that_takes_a_cap_at(EMPTY);
    ipc->caps[0] = new_notification();
    reply(INFO_WITH_CAPS(0, 0, 1));
    OK(outcome(caller));
    OK(sys(SYS_POLL, EMPTY));
}

CASE(a_reply_whose_cap_cannot_arrive_can_be_sent_again) {
    struct thread *caller = accept_call_that_takes_a_cap_at(SELF);
    ipc->caps[0] = new_frame();
    FAILS(sys(SYS_REPLY_RECV, endpoint, INFO_WITH_CAPS(0, 0, 1)), TRONA_SLOT_OCCUPIED);
    cap saved = save_caller();
    FAILS(sys(SYS_SEND, saved, INFO_WITH_CAPS(0, 0, 1)), TRONA_SLOT_OCCUPIED);
    EXPECT(is_blocked(caller));
    OK(sys(SYS_SEND, saved));
    OK(outcome(caller));
}
