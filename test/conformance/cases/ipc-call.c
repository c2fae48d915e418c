/* Call, ReplyRecv, saved reply caps and the death of either side. */
#include "harness.h"

/** A new thread whose Call this thread has received and not answered. */
static struct thread *accept_call(cap endpoint) {
    struct thread *caller = async(SYS_CALL, endpoint);
    OK(sys(SYS_RECV, endpoint));
    return caller;
}

/** Answers each request with the same label and length, and each word plus the badge. */
static word serve_additions(word endpoint) {
    volatile struct ipc_buffer *in = this_thread()->buffer;
    for (word badge = OK(sys(SYS_RECV, endpoint));;) {
        for (word i = 0; i < in->length; i++)
            in->mr[i] += badge;
        badge = OK(sys(SYS_REPLY_RECV, endpoint, INFO(in->label, in->length), in->mr[0], in->mr[1],
                       in->mr[2], in->mr[3]));
    }
}

static void expect_additions(struct thread *server) {
    cap endpoint = new_endpoint(), client = badged(endpoint, 1000);
    run(server, serve_additions, endpoint);
    for (word length = 0; length <= 8; length++) {
        for (word i = 0; i < 32; i++)
            ipc->mr[i] = i;
        GIVES(sys(SYS_CALL, client, INFO(50 + length, length), 0, 1, 2, 3), 0);
        EQUAL(ipc->label, 50 + length);
        EQUAL(ipc->length, length);
        for (word i = 0; i < 32; i++)
            EQUAL(ipc->mr[i], i < length ? 1000 + i : 0);
    }
}

CASE(short_and_long_calls_to_a_server_on_the_same_cpu) {
    expect_additions(new_local_thread());
}

FOUR_CPU_CASE(short_and_long_calls_to_a_server_on_another_cpu) {
    expect_additions(pin(new_thread(), 3));
}

CASE(calls_to_a_server_in_another_address_space) {
    expect_additions(pin(new_thread_in(new_process_space()), 0));
}

static word call_ten_times(word client) {
    word sum = 0;
    for (int i = 0; i < 10; i++) {
        OK(sys(SYS_CALL, client, INFO(1, 1), 0));
        sum += this_thread()->buffer->mr[0];
    }
    return sum;
}

CASE(concurrent_clients_each_get_their_own_replies) {
    cap endpoint = new_endpoint();
    struct thread *clients[4];
    for (word i = 0; i < 4; i++)
        clients[i] = launch(new_thread(), call_ten_times, badged(endpoint, i + 1));
    launch(new_thread(), serve_additions, endpoint);
    for (word i = 0; i < 4; i++)
        GIVES(outcome(clients[i]), 10 * (i + 1));
}

CASE(a_caller_stays_blocked_after_its_message_is_taken) {
    EXPECT(is_blocked(accept_call(new_endpoint())));
}

CASE(the_reply_has_badge_0) {
    cap endpoint = new_endpoint();
    run(new_local_thread(), serve_additions, badged(endpoint, 5));
    ipc->badge = 99;
    GIVES(sys(SYS_CALL, badged(endpoint, 6)), 0);
    EQUAL(ipc->badge, 0);
}

CASE(call_needs_the_call_right_and_not_send) {
    cap endpoint = new_endpoint();
    run(new_local_thread(), serve_additions, with_only(endpoint, RIGHT_RECV));
    FAILS(sys(SYS_CALL, without(endpoint, RIGHT_CALL)), TRONA_INSUFFICIENT_RIGHTS);
    OK(sys(SYS_CALL, with_only(endpoint, RIGHT_CALL)));
}

CASE(reply_recv_without_a_caller_only_receives) {
    cap endpoint = new_endpoint();
    async(SYS_SEND, badged(endpoint, 4), INFO(9, 0));
    GIVES(sys(SYS_REPLY_RECV, endpoint, INFO(1, 0)), 4);
    EQUAL(ipc->label, 9);
}

CASE(reply_recv_answers_and_takes_the_next_queued_caller) {
    cap endpoint = new_endpoint();
    struct thread *first = accept_call(endpoint), *second = async(SYS_CALL, badged(endpoint, 2));
    GIVES(sys(SYS_REPLY_RECV, endpoint, INFO(8, 0)), 2);
    OK(outcome(first));
    EQUAL(first->buffer->label, 8);
    EXPECT(is_blocked(second));
}

CASE(reply_recv_may_receive_on_another_endpoint) {
    cap other = new_endpoint();
    struct thread *caller = accept_call(new_endpoint());
    async(SYS_SEND, badged(other, 3));
    GIVES(sys(SYS_REPLY_RECV, other), 3);
    OK(outcome(caller));
}

CASE(reply_recv_without_the_recv_right_does_not_reply) {
    cap endpoint = new_endpoint();
    struct thread *caller = accept_call(endpoint);
    FAILS(sys(SYS_REPLY_RECV, without(endpoint, RIGHT_RECV)), TRONA_INSUFFICIENT_RIGHTS);
    EXPECT(is_blocked(caller));
    reply(0);
    OK(outcome(caller));
}

CASE(a_reply_stays_sent_when_the_receive_after_it_fails) {
    cap endpoint = new_endpoint(), doomed = new_endpoint();
    struct thread *caller = async(SYS_CALL, endpoint), *server = async(SYS_RECV, endpoint);
    begin(server, SYS_REPLY_RECV, doomed);
    delete_cap(doomed);
    FAILS(outcome(server), TRONA_INVALID_CAPABILITY);
    OK(outcome(caller));
}

CASE(a_plain_send_leaves_no_caller) {
    cap endpoint = new_endpoint();
    async(SYS_SEND, endpoint);
    OK(sys(SYS_RECV, endpoint));
    FAILS(invoke(ROOT, CNODE_SAVE_CALLER, EMPTY), TRONA_NOT_FOUND);
}

CASE(a_server_may_call_another_before_it_replies) {
    cap backend = new_endpoint();
    run(new_local_thread(), serve_additions, backend);
    struct thread *caller = accept_call(new_endpoint());
    OK(sys(SYS_CALL, backend));
    reply(INFO(3, 0));
    OK(outcome(caller));
}

CASE(recv_abandons_an_unanswered_caller) {
    cap endpoint = new_endpoint();
    struct thread *caller = async(SYS_CALL, endpoint), *server = async(SYS_RECV, endpoint);
    begin(server, SYS_RECV, endpoint);
    FAILS(outcome(caller), TRONA_CANCELLED);
}

CASE(a_refused_recv_does_not_abandon_the_caller) {
    struct thread *caller = accept_call(new_endpoint());
    FAILS(sys(SYS_RECV, EMPTY), TRONA_INVALID_CAPABILITY);
    EXPECT(is_blocked(caller));
}

CASE(a_server_that_exits_abandons_its_caller) {
    cap endpoint = new_endpoint();
    struct thread *caller = async(SYS_CALL, endpoint);
    begin(async(SYS_RECV, endpoint), SYS_THREAD_EXIT);
    FAILS(outcome(caller), TRONA_CANCELLED);
}

CASE(a_server_that_is_destroyed_abandons_its_caller) {
    cap endpoint = new_endpoint();
    struct thread *caller = async(SYS_CALL, endpoint);
    delete_cap(async(SYS_RECV, endpoint)->tcb);
    FAILS(outcome(caller), TRONA_CANCELLED);
}

CASE(a_server_that_faults_without_a_handler_abandons_its_caller) {
    cap endpoint = new_endpoint();
    struct thread *caller = async(SYS_CALL, endpoint);
    run(async(SYS_RECV, endpoint), illegal_instruction, 0);
    FAILS(outcome(caller), TRONA_CANCELLED);
}

CASE(a_suspended_server_keeps_its_caller_until_its_vspace_is_destroyed) {
    cap endpoint = new_endpoint(), space = new_process_space();
    struct thread *caller = async(SYS_CALL, endpoint);
    OK(invoke(begin(new_thread_in(space), SYS_RECV, endpoint)->tcb, TCB_SUSPEND));
    EXPECT(is_blocked(caller));
    delete_cap(space);
    FAILS(outcome(caller), TRONA_CANCELLED);
}

CASE(destroying_the_endpoint_fails_a_caller_that_waits_for_its_reply) {
    cap endpoint = new_endpoint();
    struct thread *caller = accept_call(endpoint);
    delete_cap(endpoint);
    FAILS(outcome(caller), TRONA_INVALID_CAPABILITY);
}

CASE(a_reply_to_a_destroyed_caller_is_discarded) {
    cap endpoint = new_endpoint();
    delete_cap(accept_call(endpoint)->tcb);
    async(SYS_SEND, badged(endpoint, 2));
    GIVES(sys(SYS_REPLY_RECV, endpoint), 2);
}

CASE(a_saved_reply_cap_answers_with_send_and_is_used_up) {
    struct thread *caller = accept_call(new_endpoint());
    GIVES(invoke(ROOT, CNODE_SAVE_CALLER, EMPTY), 0);
    ipc->mr[5] = 55;
    GIVES(sys(SYS_SEND, EMPTY, INFO(7, 6), 50), 0);
    GIVES(outcome(caller), 0);
    EQUAL(caller->buffer->label, 7);
    EQUAL(caller->buffer->mr[0], 50);
    EQUAL(caller->buffer->mr[5], 55);
    FAILS(sys(SYS_SEND, EMPTY), TRONA_INVALID_CAPABILITY);
}

CASE(saved_callers_can_be_answered_in_any_order) {
    cap endpoint = new_endpoint();
    struct thread *first = accept_call(endpoint);
    cap to_first = save_caller();
    struct thread *second = accept_call(endpoint);
    reply(0);
    OK(outcome(second));
    EXPECT(is_blocked(first));
    OK(sys(SYS_SEND, to_first));
    OK(outcome(first));
}

CASE(saving_the_caller_takes_it_from_the_thread) {
    cap endpoint = new_endpoint();
    struct thread *caller = accept_call(endpoint);
    save_caller();
    FAILS(invoke(ROOT, CNODE_SAVE_CALLER, EMPTY), TRONA_NOT_FOUND);
    async(SYS_SEND, endpoint);
    OK(sys(SYS_REPLY_RECV, endpoint));
    EXPECT(is_blocked(caller));
}

CASE(a_refused_save_keeps_the_caller) {
    struct thread *caller = accept_call(new_endpoint());
    FAILS(invoke(ROOT, CNODE_SAVE_CALLER, SELF), TRONA_SLOT_OCCUPIED);
    FAILS(invoke(ROOT, CNODE_SAVE_CALLER, ROOT_SLOTS), TRONA_INVALID_ARGUMENT);
    cap hoard = use_up_global_slots();
    FAILS(invoke(ROOT, CNODE_SAVE_CALLER, EMPTY), TRONA_OUT_OF_MEMORY);
    revoke(hoard);
    reply(0);
    OK(outcome(caller));
}

CASE(save_caller_needs_write) {
    accept_call(new_endpoint());
    NEEDS(RIGHT_WRITE, ROOT, CNODE_SAVE_CALLER, EMPTY);
}

CASE(another_thread_can_use_a_moved_reply_cap) {
    struct thread *caller = accept_call(new_endpoint());
    move_into(ROOT, EMPTY, save_caller());
    OK(outcome(async(SYS_SEND, EMPTY)));
    OK(outcome(caller));
}

CASE(a_saved_reply_outlives_the_server_thread) {
    cap endpoint = new_endpoint();
    struct thread *caller = async(SYS_CALL, endpoint), *server = async(SYS_RECV, endpoint);
    OK(ask(server, SYS_INVOKE, ROOT, CNODE_SAVE_CALLER, EMPTY));
    delete_cap(server->tcb);
    EXPECT(is_blocked(caller));
    OK(sys(SYS_SEND, EMPTY));
    OK(outcome(caller));
}

CASE(a_reply_cap_gives_no_other_power_over_the_caller) {
    accept_call(new_endpoint());
    cap saved = save_caller();
    FAILS(invoke(ROOT, CNODE_COPY, saved, ROOT, EMPTY, RIGHT_REPLY), TRONA_INSUFFICIENT_RIGHTS);
    REFUSED(invoke(saved, TCB_SUSPEND));
    REFUSED(invoke(saved, TCB_GET_SPACE_INFO));
    REFUSED(sys(SYS_CALL, saved));
    FAILS(sys(SYS_SEND_TIMED, saved), TRONA_INVALID_CAPABILITY);
}

CASE(an_ordinary_tcb_cap_is_no_reply_cap) {
    struct thread *caller = accept_call(new_endpoint());
    FAILS(sys(SYS_SEND, caller->tcb), TRONA_INVALID_OPERATION);
    FAILS(sys(SYS_SEND, with_only(caller->tcb, RIGHT_REPLY)), TRONA_INVALID_OPERATION);
    EXPECT(is_blocked(caller));
}

CASE(deleting_a_reply_cap_abandons_the_caller) {
    struct thread *caller = accept_call(new_endpoint());
    delete_cap(save_caller());
    FAILS(outcome(caller), TRONA_CANCELLED);
}

CASE(destroying_the_cnode_of_a_reply_cap_abandons_the_caller) {
    cap cnode = new_cnode(4);
    struct thread *caller = accept_call(new_endpoint());
    OK(invoke(cnode, CNODE_SAVE_CALLER, 3));
    delete_cap(cnode);
    FAILS(outcome(caller), TRONA_CANCELLED);
}

CASE(a_saved_reply_to_a_destroyed_caller_succeeds) {
    struct thread *caller = accept_call(new_endpoint());
    cap saved = save_caller();
    revoke(caller->tcb);
    OK(sys(SYS_SEND, saved, INFO(1, 0)));
    EXPECT(is_empty(saved));
}

CASE(a_stale_reply_cap_does_not_touch_a_later_call) {
    cap endpoint = new_endpoint();
    struct thread *caller = async(SYS_CALL, endpoint);
    cap stale[2];
    for (int i = 0; i < 2; i++) {
        OK(sys(SYS_RECV, endpoint));
        stale[i] = save_caller();
        OK(invoke(caller->tcb, TCB_SUSPEND));
        OK(invoke(caller->tcb, TCB_RESUME));
        FAILS(outcome(caller), TRONA_INTERRUPTED);
        begin(caller, SYS_CALL, endpoint);
    }
    OK(sys(SYS_RECV, endpoint));
    OK(sys(SYS_SEND, stale[0], INFO(1, 0)));
    delete_cap(stale[1]);
    EXPECT(is_blocked(caller));
    reply(INFO(2, 0));
    OK(outcome(caller));
    EQUAL(caller->buffer->label, 2);
}

CASE(a_stale_reply_link_does_not_answer_a_later_call) {
    cap endpoint = new_endpoint(), other = new_endpoint();
    struct thread *caller = accept_call(endpoint);
    OK(invoke(caller->tcb, TCB_SUSPEND));
    OK(invoke(caller->tcb, TCB_RESUME));
    FAILS(outcome(caller), TRONA_INTERRUPTED);
    begin(caller, SYS_CALL, other);
    OK(outcome(async(SYS_RECV, other)));
    async(SYS_SEND, endpoint);
    OK(sys(SYS_REPLY_RECV, endpoint));
    EXPECT(is_blocked(caller));
}
