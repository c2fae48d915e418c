/* Signal, Wait, Poll and bound notifications. */
#include "harness.h"

static cap bind_notification(cap tcb) {
    cap notification = new_notification();
    OK(invoke(tcb, TCB_BIND_NOTIFICATION, notification));
    return notification;
}

static void expect_notification_in(volatile struct ipc_buffer *buffer, word bits) {
    EQUAL(buffer->label, 0);
    EQUAL(buffer->length, 0);
    EQUAL(buffer->badge, bits);
}

CASE(poll_gives_0_when_nothing_is_pending) {
    GIVES(sys(SYS_POLL, new_notification()), 0);
}

CASE(signals_accumulate_and_poll_clears_them) {
    cap notification = new_notification();
    GIVES(sys(SYS_SIGNAL, notification, BIT(63) | 3), 0);
    OK(sys(SYS_SIGNAL, notification, BIT(31) | 6));
    GIVES(sys(SYS_POLL, notification), BIT(63) | BIT(31) | 7);
    GIVES(sys(SYS_POLL, notification), 0);
}

CASE(a_signal_adds_the_caps_badge_to_its_bits) {
    cap notification = new_notification();
    OK(sys(SYS_SIGNAL, badged(notification, BIT(40)), 1));
    GIVES(sys(SYS_POLL, notification), BIT(40) | 1);
}

CASE(wait_takes_pending_bits_at_once) {
    cap notification = new_notification();
    OK(sys(SYS_SIGNAL, notification, BIT(32)));
    GIVES(sys(SYS_WAIT, notification), BIT(32));
    GIVES(sys(SYS_POLL, notification), 0);
}

CASE(wait_blocks_until_a_signal) {
    cap notification = new_notification();
    struct thread *waiter = async(SYS_WAIT, notification);
    EXPECT(is_blocked(waiter));
    OK(sys(SYS_SIGNAL, notification, ALL_ONES));
    GIVES(outcome(waiter), ALL_ONES);
    GIVES(sys(SYS_POLL, notification), 0);
}

CASE(a_signal_without_bits_does_not_end_a_wait) {
    cap notification = new_notification();
    struct thread *waiter = async(SYS_WAIT, notification);
    OK(sys(SYS_SIGNAL, notification, 0));
    EXPECT(is_blocked(waiter));
}

CASE(no_bit_is_lost_or_doubled_when_signals_follow_a_wake_up) {
    cap notification = new_notification();
    struct thread *waiter = async(SYS_WAIT, notification);
    OK(sys(SYS_SIGNAL, notification, 1));
    OK(sys(SYS_SIGNAL, notification, 2));
    word taken = OK(outcome(waiter));
    EQUAL(taken + OK(sys(SYS_POLL, notification)), 3);
}

CASE(a_second_waiter_is_refused) {
    cap notification = new_notification();
    struct thread *first = async(SYS_WAIT, notification);
    FAILS(sys(SYS_WAIT, notification), TRONA_BUSY);
    GIVES(sys(SYS_POLL, notification), 0);
    OK(sys(SYS_SIGNAL, notification, 1));
    GIVES(outcome(first), 1);
}

CASE(signal_needs_send_and_wait_and_poll_need_recv) {
    cap notification = new_notification();
    FAILS(sys(SYS_SIGNAL, without(notification, RIGHT_SEND), 1), TRONA_INSUFFICIENT_RIGHTS);
    OK(sys(SYS_SIGNAL, with_only(notification, RIGHT_SEND), 2));
    FAILS(sys(SYS_WAIT, without(notification, RIGHT_RECV)), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(sys(SYS_POLL, without(notification, RIGHT_RECV)), TRONA_INSUFFICIENT_RIGHTS);
    GIVES(sys(SYS_WAIT, with_only(notification, RIGHT_RECV)), 2);
}

CASE(notification_calls_refuse_an_empty_slot_and_other_types) {
    cap endpoint = new_endpoint();
    for (word number = SYS_SIGNAL; number <= SYS_POLL; number++) {
        FAILS(sys(number, EMPTY), TRONA_INVALID_CAPABILITY);
        FAILS(sys(number, endpoint), TRONA_INVALID_OPERATION);
    }
}

CASE(destroying_a_notification_fails_its_waiter) {
    cap notification = new_notification();
    struct thread *waiter = async(SYS_WAIT, notification);
    delete_cap(notification);
    FAILS(outcome(waiter), TRONA_INVALID_CAPABILITY);
}

CASE(a_destroyed_waiter_makes_room_for_another) {
    cap notification = new_notification();
    delete_cap(async(SYS_WAIT, notification)->tcb);
    OK(sys(SYS_SIGNAL, notification, 1));
    GIVES(sys(SYS_WAIT, notification), 1);
}

CASE(recv_takes_pending_bound_bits_as_an_empty_message) {
    cap notification = bind_notification(SELF);
    OK(sys(SYS_SIGNAL, notification, BIT(50)));
    ipc->label = ipc->length = 9;
    GIVES(sys(SYS_RECV, new_endpoint()), BIT(50));
    expect_notification_in(ipc, BIT(50));
    GIVES(sys(SYS_POLL, notification), 0);
}

CASE(a_bound_signal_wakes_a_receiver_and_takes_it_off_the_endpoint) {
    cap endpoint = new_endpoint();
    struct thread *receiver = new_thread();
    cap notification = bind_notification(receiver->tcb);
    receiver->buffer->label = 9;
    begin(receiver, SYS_RECV, endpoint);
    OK(sys(SYS_SIGNAL, notification, 6));
    GIVES(outcome(receiver), 6);
    expect_notification_in(receiver->buffer, 6);
    FAILS(sys(SYS_SEND_TIMED, endpoint), TRONA_TIMEOUT);
}

CASE(a_bound_signal_ends_a_timed_receive) {
    struct thread *receiver = new_thread();
    cap notification = bind_notification(receiver->tcb);
    receiver->buffer->timeout = SECOND;
    begin(receiver, SYS_RECV_TIMED, new_endpoint());
    OK(sys(SYS_SIGNAL, notification, 6));
    GIVES(outcome(receiver), 6);
}

CASE(recv_takes_the_bound_notification_before_a_sender) {
    cap endpoint = new_endpoint();
    async(SYS_SEND, badged(endpoint, 1));
    OK(sys(SYS_SIGNAL, bind_notification(SELF), 2));
    GIVES(sys(SYS_RECV, endpoint), 2);
    GIVES(sys(SYS_RECV, endpoint), 1);
}

CASE(reply_recv_replies_and_then_takes_the_bound_notification) {
    cap endpoint = new_endpoint();
    struct thread *caller = begin(new_local_thread(), SYS_CALL, endpoint);
    OK(sys(SYS_RECV, endpoint));
    OK(sys(SYS_SIGNAL, bind_notification(SELF), 2));
    GIVES(sys(SYS_REPLY_RECV, endpoint), 2);
    OK(outcome(caller));
}

CASE(recv_any_takes_a_sender_before_the_bound_notification) {
    ipc->endpoints[0] = new_endpoint();
    async(SYS_SEND, ipc->endpoints[0], INFO(5, 1));
    OK(sys(SYS_SIGNAL, bind_notification(SELF), 2));
    GIVES(sys(SYS_RECV_ANY, 1), 0);
    GIVES(sys(SYS_RECV_ANY, 1), IPC_RECV_SOURCE_NOTIFICATION);
    expect_notification_in(ipc, 2);
}

CASE(a_bound_signal_wakes_recv_any) {
    struct thread *receiver = new_thread();
    cap notification = bind_notification(receiver->tcb);
    receiver->buffer->endpoints[0] = new_endpoint();
    begin(receiver, SYS_RECV_ANY, 1);
    OK(sys(SYS_SIGNAL, notification, 6));
    GIVES(outcome(receiver), IPC_RECV_SOURCE_NOTIFICATION);
    expect_notification_in(receiver->buffer, 6);
}

CASE(a_direct_waiter_goes_before_the_bound_thread) {
    struct thread *receiver = new_thread();
    cap notification = bind_notification(receiver->tcb);
    begin(receiver, SYS_RECV, new_endpoint());
    struct thread *waiter = async(SYS_WAIT, notification);
    OK(sys(SYS_SIGNAL, notification, 1));
    GIVES(outcome(waiter), 1);
    EXPECT(is_blocked(receiver));
}

CASE(a_bound_signal_does_not_disturb_other_waits) {
    const word waits[][2] = {{SYS_SEND, new_endpoint()},
                             {SYS_CALL, new_endpoint()},
                             {SYS_WAIT, new_notification()},
                             {SYS_NANOSLEEP, 1}};
    for (size_t i = 0; i < COUNT(waits); i++) {
        struct thread *thread = async(waits[i][0], waits[i][1]);
        cap notification = bind_notification(thread->tcb);
        OK(sys(SYS_SIGNAL, notification, 1));
        EXPECT(is_blocked(thread));
        GIVES(sys(SYS_POLL, notification), 1);
    }
}

CASE(bits_signalled_during_a_call_wait_for_the_next_receive) {
    cap endpoint = new_endpoint();
    struct thread *caller = async(SYS_CALL, endpoint);
    OK(sys(SYS_RECV, endpoint));
    OK(sys(SYS_SIGNAL, bind_notification(caller->tcb), 4));
    EXPECT(is_blocked(caller));
    reply(0);
    GIVES(outcome(caller), 0);
    GIVES(ask(caller, SYS_RECV, endpoint), 4);
}

CASE(neither_side_can_be_bound_twice) {
    cap notification = bind_notification(SELF);
    FAILS(invoke(SELF, TCB_BIND_NOTIFICATION, new_notification()), TRONA_ALREADY_BOUND);
    FAILS(invoke(new_tcb(), TCB_BIND_NOTIFICATION, notification), TRONA_ALREADY_BOUND);
    FAILS(invoke(SELF, TCB_BIND_NOTIFICATION, notification), TRONA_ALREADY_BOUND);
}

CASE(an_unbound_notification_no_longer_reaches_recv) {
    cap notification = bind_notification(SELF);
    OK(sys(SYS_SIGNAL, notification, 1));
    GIVES(invoke(SELF, TCB_UNBIND_NOTIFICATION), 0);
    EXPECT(has_no_sender(new_endpoint()));
    GIVES(sys(SYS_POLL, notification), 1);
    OK(invoke(new_tcb(), TCB_BIND_NOTIFICATION, notification));
}

CASE(unbind_needs_a_binding) {
    FAILS(invoke(SELF, TCB_UNBIND_NOTIFICATION), TRONA_INVALID_OPERATION);
}

CASE(binding_needs_configure_and_read_on_the_notification) {
    cap notification = new_notification();
    FAILS(invoke(SELF, TCB_BIND_NOTIFICATION, without(notification, RIGHT_READ)),
          TRONA_INSUFFICIENT_RIGHTS);
    FAILS(invoke(SELF, TCB_BIND_NOTIFICATION, new_endpoint()), TRONA_INVALID_OPERATION);
    NEEDS(RIGHT_CONFIGURE, SELF, TCB_BIND_NOTIFICATION, notification);
    NEEDS(RIGHT_CONFIGURE, SELF, TCB_UNBIND_NOTIFICATION);
}

CASE(destroying_a_bound_notification_unbinds_it_and_the_receiver_waits_on) {
    struct thread *receiver = async(SYS_RECV, new_endpoint());
    delete_cap(bind_notification(receiver->tcb));
    EXPECT(is_blocked(receiver));
    bind_notification(receiver->tcb);
}

CASE(destroying_a_thread_frees_its_notification) {
    cap tcb = new_tcb(), notification = bind_notification(tcb);
    delete_cap(tcb);
    OK(invoke(SELF, TCB_BIND_NOTIFICATION, notification));
}

CASE(a_thread_that_exits_frees_its_notification) {
    struct thread *thread = new_thread();
    cap notification = bind_notification(thread->tcb);
    begin(thread, SYS_THREAD_EXIT);
    OK(invoke(SELF, TCB_BIND_NOTIFICATION, notification));
}
