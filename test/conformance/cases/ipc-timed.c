/* Timed IPC and receiving from several endpoints. */
#include "harness.h"

#define TIMEOUT (10 * MILLISECOND)

/** Lists `count` new endpoints in a buffer and gives the first. */
static cap list_endpoints(volatile struct ipc_buffer *buffer, word count) {
    cap first = new_objects(RAM, OBJ_ENDPOINT, 0, count);
    for (word i = 0; i < count; i++)
        buffer->endpoints[i] = first + i;
    return first;
}

static struct thread *thread_with_timeout(word timeout) {
    struct thread *thread = new_thread();
    thread->buffer->timeout = timeout;
    return thread;
}

static void expect_timeout(word number, word a0) {
    ipc->timeout = TIMEOUT;
    word start = now();
    FAILS(sys(number, a0), TRONA_TIMEOUT);
    BETWEEN(now() - start, TIMEOUT, TIMEOUT + TICK_NS + 10 * MICROSECOND);
}

CASE(a_timed_send_expires_and_leaves_no_message) {
    cap endpoint = new_endpoint();
    expect_timeout(SYS_SEND_TIMED, endpoint);
    EXPECT(is_blocked(async(SYS_RECV, endpoint)));
}

CASE(a_timed_receive_expires_and_leaves_no_receiver) {
    cap endpoint = new_endpoint();
    expect_timeout(SYS_RECV_TIMED, endpoint);
    EXPECT(is_blocked(async(SYS_SEND, endpoint)));
}

CASE(a_timed_send_delivers_to_a_late_receiver) {
    cap endpoint = new_endpoint();
    struct thread *sender = thread_with_timeout(SECOND);
    begin(sender, SYS_SEND_TIMED, badged(endpoint, 2), INFO(3, 4), 1, 2, 3, 4);
    GIVES(sys(SYS_RECV, endpoint), 2);
    EQUAL(ipc->mr[3], 4);
    GIVES(outcome(sender), 0);
}

CASE(a_timed_receive_takes_a_late_message) {
    cap endpoint = new_endpoint();
    struct thread *receiver = begin(thread_with_timeout(SECOND), SYS_RECV_TIMED, endpoint);
    OK(sys(SYS_SEND, badged(endpoint, 2)));
    GIVES(outcome(receiver), 2);
}

CASE(a_zero_timeout_succeeds_only_if_the_partner_is_there) {
    cap endpoint = new_endpoint();
    FAILS(sys(SYS_RECV_TIMED, endpoint), TRONA_TIMEOUT);
    FAILS(sys(SYS_SEND_TIMED, endpoint), TRONA_TIMEOUT);
    async(SYS_SEND, endpoint);
    OK(sys(SYS_RECV_TIMED, endpoint));
    async(SYS_RECV, endpoint);
    OK(sys(SYS_SEND_TIMED, endpoint));
}

CASE(the_largest_timeout_does_not_wrap_around) {
    EXPECT(is_blocked(begin(thread_with_timeout(ALL_ONES), SYS_RECV_TIMED, new_endpoint())));
}

CASE(a_message_cancels_the_timeout) {
    cap endpoint = new_endpoint();
    struct thread *receiver = begin(thread_with_timeout(TIMEOUT), SYS_RECV_TIMED, endpoint);
    OK(sys(SYS_SEND, endpoint));
    OK(outcome(receiver));
    begin(receiver, SYS_RECV, endpoint);
    sleep_for(2 * TIMEOUT);
    EXPECT(is_blocked(receiver));
}

CASE(an_expired_sender_leaves_the_middle_of_the_queue) {
    cap endpoint = new_endpoint();
    async(SYS_SEND, badged(endpoint, 1));
    struct thread *hasty = begin(thread_with_timeout(TIMEOUT), SYS_SEND_TIMED, endpoint);
    async(SYS_SEND, badged(endpoint, 3));
    FAILS(outcome(hasty), TRONA_TIMEOUT);
    GIVES(sys(SYS_RECV, endpoint), 1);
    GIVES(sys(SYS_RECV, endpoint), 3);
}

static word receive_for_a_tick(word endpoint) {
    this_thread()->buffer->timeout = TICK_NS;
    return sys(SYS_RECV_TIMED, endpoint).error;
}

CASE(a_message_that_races_a_timeout_is_delivered_once_or_not_at_all) {
    cap endpoint = new_endpoint();
    struct thread *receiver = new_thread();
    for (word delay = 985; delay < 1005; delay += 2) {
        launch(receiver, receive_for_a_tick, endpoint);
        sleep_for(delay * MICROSECOND);
        ipc->timeout = 2 * TICK_NS;
        word sent = sys(SYS_SEND_TIMED, endpoint).error;
        GIVES(outcome(receiver), sent);
    }
}

CASE(timed_calls_give_invalid_capability_for_other_types) {
    cap notification = new_notification();
    FAILS(sys(SYS_SEND_TIMED, notification), TRONA_INVALID_CAPABILITY);
    FAILS(sys(SYS_RECV_TIMED, notification), TRONA_INVALID_CAPABILITY);
}

CASE(timed_calls_need_the_same_rights) {
    cap endpoint = new_endpoint();
    FAILS(sys(SYS_SEND_TIMED, without(endpoint, RIGHT_SEND)), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(sys(SYS_RECV_TIMED, without(endpoint, RIGHT_RECV)), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(destroying_the_endpoint_ends_a_timed_wait_and_its_timer) {
    cap endpoint = new_endpoint();
    struct thread *receiver = begin(thread_with_timeout(TIMEOUT), SYS_RECV_TIMED, endpoint);
    delete_cap(endpoint);
    FAILS(outcome(receiver), TRONA_INVALID_CAPABILITY);
    begin(receiver, SYS_WAIT, new_notification());
    sleep_for(2 * TIMEOUT);
    EXPECT(is_blocked(receiver));
}

CASE(recv_any_gives_the_index_and_puts_the_badge_in_the_buffer) {
    cap first = list_endpoints(ipc, 3);
    async(SYS_SEND, badged(first + 2, 40), INFO(6, 1), 7);
    GIVES(sys(SYS_RECV_ANY, 3), 2);
    EQUAL(ipc->badge, 40);
    EQUAL(ipc->label, 6);
    EQUAL(ipc->mr[0], 7);
}

CASE(recv_any_takes_the_lowest_ready_index_first) {
    cap first = new_objects(RAM, OBJ_ENDPOINT, 0, 3);
    for (word i = 0; i < 3; i++) {
        ipc->endpoints[2 - i] = first + i;
        async(SYS_SEND, first + i);
    }
    for (word index = 0; index < 3; index++)
        GIVES(sys(SYS_RECV_ANY, 3), index);
}

CASE(recv_any_waits_on_32_endpoints_and_leaves_the_others_when_woken) {
    struct thread *receiver = new_thread();
    cap first = list_endpoints(receiver->buffer, 32);
    EXPECT(is_blocked(begin(receiver, SYS_RECV_ANY, 32)));
    OK(sys(SYS_SEND, first + 31));
    GIVES(outcome(receiver), 31);
    FAILS(sys(SYS_SEND_TIMED, first), TRONA_TIMEOUT);
}

CASE(recv_any_queues_in_turn_with_plain_receivers) {
    struct thread *any = new_thread();
    cap shared = list_endpoints(any->buffer, 2) + 1;
    struct thread *before = async(SYS_RECV, shared);
    begin(any, SYS_RECV_ANY, 2);
    struct thread *after = async(SYS_RECV, shared);
    OK(sys(SYS_SEND, shared));
    EXPECT(!is_blocked(before) && is_blocked(any));
    OK(sys(SYS_SEND, shared));
    EXPECT(!is_blocked(any) && is_blocked(after));
}

CASE(recv_any_takes_1_to_32_endpoints) {
    list_endpoints(ipc, 32);
    const word calls[] = {SYS_RECV_ANY, SYS_REPLY_RECV_ANY, SYS_RECV_ANY_TIMED,
                          SYS_REPLY_RECV_ANY_TIMED};
    for (size_t i = 0; i < COUNT(calls); i++) {
        FAILS(sys(calls[i], 0), TRONA_INVALID_ARGUMENT);
        FAILS(sys(calls[i], 33), TRONA_INVALID_ARGUMENT);
        FAILS(sys(calls[i], PAIR(1, 1)), TRONA_INVALID_ARGUMENT);
    }
}

CASE(recv_any_refuses_an_endpoint_listed_twice_even_through_two_caps) {
    cap first = list_endpoints(ipc, 3);
    ipc->endpoints[2] = first;
    FAILS(sys(SYS_RECV_ANY, 3), TRONA_INVALID_ARGUMENT);
    ipc->endpoints[2] = copy_of(first);
    FAILS(sys(SYS_RECV_ANY, 3), TRONA_INVALID_ARGUMENT);
}

CASE(recv_any_needs_a_buffer) {
    OK(invoke(SELF, TCB_SET_IPC_BUFFER, 0));
    FAILS(sys(SYS_RECV_ANY, 1), TRONA_BAD_ADDRESS);
}

CASE(recv_any_checks_every_cap_before_it_takes_a_message) {
    cap first = list_endpoints(ipc, 2);
    struct thread *sender = async(SYS_SEND, first);
    ipc->endpoints[1] = without(first + 1, RIGHT_RECV);
    FAILS(sys(SYS_RECV_ANY, 2), TRONA_INSUFFICIENT_RIGHTS);
    ipc->endpoints[1] = EMPTY;
    FAILS(sys(SYS_RECV_ANY, 2), TRONA_INVALID_CAPABILITY);
    ipc->endpoints[1] = new_notification();
    FAILS(sys(SYS_RECV_ANY, 2), TRONA_INVALID_OPERATION);
    EXPECT(is_blocked(sender));
}

CASE(recv_any_fails_when_all_its_endpoints_are_destroyed) {
    struct thread *receiver = new_thread();
    cap first = list_endpoints(receiver->buffer, 2);
    begin(receiver, SYS_RECV_ANY, 2);
    delete_cap(first);
    delete_cap(first + 1);
    FAILS(outcome(receiver), TRONA_INVALID_CAPABILITY);
}

CASE(recv_any_fails_when_one_endpoint_is_destroyed_and_leaves_the_others) {
    struct thread *receiver = new_thread();
    cap first = list_endpoints(receiver->buffer, 2);
    begin(receiver, SYS_RECV_ANY, 2);
    delete_cap(first + 1);
    FAILS(outcome(receiver), TRONA_INVALID_CAPABILITY);
    FAILS(sys(SYS_SEND_TIMED, first), TRONA_TIMEOUT);
}

CASE(a_thread_destroyed_in_recv_any_leaves_every_queue) {
    struct thread *receiver = new_thread();
    cap first = list_endpoints(receiver->buffer, 2);
    delete_cap(begin(receiver, SYS_RECV_ANY, 2)->tcb);
    FAILS(sys(SYS_SEND_TIMED, first), TRONA_TIMEOUT);
    FAILS(sys(SYS_SEND_TIMED, first + 1), TRONA_TIMEOUT);
}

CASE(recv_any_takes_caps) {
    struct thread *receiver = new_thread();
    cap first = list_endpoints(receiver->buffer, 2);
    receive_caps_at(receiver->buffer, ROOT, EMPTY);
    begin(receiver, SYS_RECV_ANY, 2);
    ipc->caps[0] = new_notification();
    OK(sys(SYS_SEND, first + 1, INFO_WITH_CAPS(1, 0, 1)));
    OK(sys(SYS_POLL, EMPTY));
}

CASE(recv_any_abandons_an_unanswered_caller) {
    cap first = list_endpoints(ipc, 2);
    struct thread *caller = async(SYS_CALL, first);
    async(SYS_SEND, first + 1);
    GIVES(sys(SYS_RECV_ANY, 2), 0);
    GIVES(sys(SYS_RECV_ANY, 2), 1);
    FAILS(outcome(caller), TRONA_CANCELLED);
}

static word answer_with_the_source(word count) {
    for (word source = 0;;)
        source = OK(sys(SYS_REPLY_RECV_ANY, count, INFO(source, 0)));
}

CASE(reply_recv_any_serves_calls_on_each_endpoint) {
    struct thread *server = new_local_thread();
    cap first = list_endpoints(server->buffer, 3);
    run(server, answer_with_the_source, 3);
    for (word round = 0; round < 6; round++) {
        OK(sys(SYS_CALL, first + round % 3));
        EQUAL(ipc->label, round % 3);
    }
}

CASE(reply_recv_any_with_a_bad_list_does_not_reply) {
    struct thread *caller = async(SYS_CALL, list_endpoints(ipc, 1));
    OK(sys(SYS_RECV_ANY, 1));
    ipc->endpoints[0] = EMPTY;
    FAILS(sys(SYS_REPLY_RECV_ANY, 1), TRONA_INVALID_CAPABILITY);
    EXPECT(is_blocked(caller));
}

CASE(a_timed_recv_any_expires_and_leaves_every_queue) {
    cap first = list_endpoints(ipc, 2);
    expect_timeout(SYS_RECV_ANY_TIMED, 2);
    EXPECT(is_blocked(async(SYS_SEND, first)) && is_blocked(async(SYS_SEND, first + 1)));
}

CASE(a_timed_recv_any_takes_a_late_message) {
    struct thread *receiver = thread_with_timeout(SECOND);
    cap first = list_endpoints(receiver->buffer, 2);
    begin(receiver, SYS_RECV_ANY_TIMED, 2);
    OK(sys(SYS_SEND, first + 1));
    GIVES(outcome(receiver), 1);
}

CASE(a_reply_stays_sent_when_the_timed_receive_after_it_expires) {
    struct thread *caller = async(SYS_CALL, list_endpoints(ipc, 1));
    OK(sys(SYS_RECV_ANY, 1));
    expect_timeout(SYS_REPLY_RECV_ANY_TIMED, 1);
    OK(outcome(caller));
}
