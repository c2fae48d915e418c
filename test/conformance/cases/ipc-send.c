/* Send and Recv: the rendezvous, and what a message carries. */
#include "harness.h"

static void fill_message(volatile struct ipc_buffer *buffer, word first) {
    for (word i = 0; i < 32; i++)
        buffer->mr[i] = first + i;
}

/** Sends to a new thread that already waits, and gives that thread's buffer. */
static volatile struct ipc_buffer *deliver(word info) {
    cap endpoint = new_endpoint();
    struct thread *receiver = new_thread();
    fill_message(receiver->buffer, 900);
    begin(receiver, SYS_RECV, endpoint);
    OK(sys(SYS_SEND, endpoint, info, 10, 11, 12, 13));
    OK(outcome(receiver));
    return receiver->buffer;
}

CASE(a_sender_waits_for_a_receiver) {
    cap endpoint = new_endpoint();
    struct thread *sender = async(SYS_SEND, endpoint, INFO(5, 2), 20, 21);
    EXPECT(is_blocked(sender));
    GIVES(sys(SYS_RECV, endpoint), 0);
    GIVES(outcome(sender), 0);
    EQUAL(ipc->label, 5);
    EQUAL(ipc->length, 2);
    EQUAL(ipc->mr[0], 20);
    EQUAL(ipc->mr[1], 21);
}

CASE(a_receiver_waits_for_a_sender) {
    cap endpoint = new_endpoint();
    struct thread *receiver = async(SYS_RECV, endpoint);
    EXPECT(is_blocked(receiver));
    GIVES(sys(SYS_SEND, badged(endpoint, 3), INFO(5, 1), 20), 0);
    GIVES(outcome(receiver), 3);
    EQUAL(receiver->buffer->label, 5);
    EQUAL(receiver->buffer->mr[0], 20);
    EQUAL(receiver->buffer->badge, 3);
}

CASE(the_first_four_words_come_from_registers_and_the_rest_from_the_buffer) {
    fill_message(ipc, 500);
    volatile struct ipc_buffer *received = deliver(INFO(1, 32));
    EQUAL(received->length, 32);
    for (word i = 0; i < 32; i++)
        EQUAL(received->mr[i], i < 4 ? 10 + i : 500 + i);
}

CASE(a_queued_long_message_arrives_whole) {
    cap endpoint = new_endpoint();
    struct thread *sender = new_thread();
    fill_message(sender->buffer, 500);
    begin(sender, SYS_SEND, endpoint, INFO(1, 32), 500, 501, 502, 503);
    OK(sys(SYS_RECV, endpoint));
    for (word i = 0; i < 32; i++)
        EQUAL(ipc->mr[i], 500 + i);
}

CASE(unused_message_registers_are_zeroed) {
    const word lengths[] = {0, 1, 3, 4, 5, 31};
    fill_message(ipc, 500);
    for (size_t i = 0; i < COUNT(lengths); i++) {
        volatile struct ipc_buffer *received = deliver(INFO(1, lengths[i]));
        word set = 0;
        for (word index = 0; index < 32; index++)
            set |= received->mr[index] ? BIT(index) : 0;
        EQUAL(set, BIT(lengths[i]) - 1);
    }
}

CASE(a_length_over_32_is_clamped) {
    ipc->badge = 99;
    volatile struct ipc_buffer *received = deliver(INFO(1, 127));
    EQUAL(received->length, 32);
    EQUAL(received->badge, 0);
}

CASE(a_label_has_40_bits) {
    EQUAL(deliver(INFO(0xfffffffffe, 0))->label, 0xfffffffffe);
    EQUAL(deliver(INFO(BIT(40) | 6, 0))->label, 6);
}

CASE(message_words_keep_all_64_bits) {
    cap endpoint = new_endpoint();
    async(SYS_SEND, endpoint, INFO(1, 4), ALL_ONES, BIT(63) | 1, BIT(53) + 1, BIT(31));
    OK(sys(SYS_RECV, endpoint));
    EQUAL(ipc->mr[0], ALL_ONES);
    EQUAL(ipc->mr[1], BIT(63) | 1);
    EQUAL(ipc->mr[2], BIT(53) + 1);
    EQUAL(ipc->mr[3], BIT(31));
}

CASE(a_message_crosses_address_spaces) {
    cap endpoint = new_endpoint();
    struct thread *receiver = begin(new_thread_in(new_process_space()), SYS_RECV, endpoint);
    ipc->mr[9] = 77;
    OK(sys(SYS_SEND, endpoint, INFO(1, 10)));
    OK(outcome(receiver));
    EQUAL(receiver->buffer->mr[9], 77);
}

CASE(senders_are_served_in_arrival_order_whatever_their_deadlines) {
    cap endpoint = new_endpoint();
    for (word badge = 1; badge <= 4; badge++) {
        struct thread *sender = async(SYS_SEND, badged(endpoint, badge));
        OK(invoke(sender->tcb, TCB_SET_PRIORITY, 10 - badge));
    }
    for (word badge = 1; badge <= 4; badge++)
        GIVES(sys(SYS_RECV, endpoint), badge);
}

CASE(each_message_wakes_one_receiver_in_arrival_order) {
    cap endpoint = new_endpoint();
    struct thread *first = async(SYS_RECV, endpoint), *second = async(SYS_RECV, endpoint);
    OK(sys(SYS_SEND, badged(endpoint, 1)));
    GIVES(outcome(first), 1);
    EXPECT(is_blocked(second));
    OK(sys(SYS_SEND, badged(endpoint, 2)));
    GIVES(outcome(second), 2);
}

CASE(endpoints_are_separate) {
    struct thread *receiver = async(SYS_RECV, new_endpoint());
    struct thread *sender = async(SYS_SEND, new_endpoint());
    EXPECT(is_blocked(receiver) && is_blocked(sender));
}

CASE(send_needs_send_and_recv_needs_recv) {
    cap endpoint = new_endpoint();
    FAILS(sys(SYS_SEND, without(endpoint, RIGHT_SEND)), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(sys(SYS_RECV, without(endpoint, RIGHT_RECV)), TRONA_INSUFFICIENT_RIGHTS);
    async(SYS_SEND, with_only(endpoint, RIGHT_SEND));
    OK(sys(SYS_RECV, with_only(endpoint, RIGHT_RECV)));
}

CASE(ipc_refuses_an_empty_slot_and_other_types) {
    const word calls[] = {SYS_SEND, SYS_RECV, SYS_CALL, SYS_REPLY_RECV};
    cap notification = new_notification();
    for (size_t i = 0; i < COUNT(calls); i++) {
        FAILS(sys(calls[i], EMPTY), TRONA_INVALID_CAPABILITY);
        FAILS(sys(calls[i], notification), TRONA_INVALID_OPERATION);
    }
}

CASE(nbsend_is_retired_even_with_a_receiver_waiting) {
    cap endpoint = new_endpoint();
    struct thread *receiver = async(SYS_RECV, endpoint);
    FAILS(sys(SYS_NBSEND, endpoint), TRONA_INVALID_ARGUMENT);
    FAILS(sys(SYS_NBSEND, EMPTY), TRONA_INVALID_ARGUMENT);
    EXPECT(is_blocked(receiver));
}

CASE(a_receiver_without_a_buffer_still_gets_the_badge) {
    cap endpoint = new_endpoint();
    struct thread *sender = async(SYS_SEND, badged(endpoint, 6), INFO(5, 1), 1);
    OK(invoke(SELF, TCB_SET_IPC_BUFFER, 0));
    GIVES(sys(SYS_RECV, endpoint), 6);
    EQUAL(ipc->label, 0);
    OK(outcome(sender));
}

CASE(a_message_is_not_written_to_a_read_only_buffer) {
    cap endpoint = new_endpoint();
    async(SYS_SEND, badged(endpoint, 6), INFO(5, 1), 1);
    OK(invoke(OWN_SPACE, VSPACE_PROTECT, ipc, RO));
    GIVES(sys(SYS_RECV, endpoint), 6);
    EQUAL(ipc->label, 0);
}

CASE(a_buffer_unmapped_during_the_wait_is_not_written) {
    cap endpoint = new_endpoint(), frame = new_frame();
    struct thread *receiver = new_thread();
    map(OWN_SPACE, frame, VA, RW);
    OK(invoke(receiver->tcb, TCB_SET_IPC_BUFFER, VA));
    begin(receiver, SYS_RECV, endpoint);
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA));
    OK(sys(SYS_SEND, endpoint, INFO(5, 0)));
    OK(outcome(receiver));
    EQUAL(first_word_of(frame), 0);
}

CASE(a_buffer_on_a_demand_page_takes_the_message) {
    cap endpoint = new_endpoint();
    async(SYS_SEND, endpoint, INFO(5, 0));
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEMAND, VA, RW));
    OK(invoke(SELF, TCB_SET_IPC_BUFFER, VA));
    OK(sys(SYS_RECV, endpoint));
    EQUAL(AT(VA), 5);
}

CASE(a_message_into_a_copy_on_write_buffer_stays_out_of_the_snapshot) {
    cap endpoint = new_endpoint(), mo = numbered_mo(0);
    map_mo(OWN_SPACE, mo, VA, 1, RW);
    cap snapshot = clone_of(mo);
    async(SYS_SEND, endpoint, INFO(5, 0));
    OK(invoke(SELF, TCB_SET_IPC_BUFFER, VA));
    OK(sys(SYS_RECV, endpoint));
    OK(invoke(SELF, TCB_SET_IPC_BUFFER, ipc));
    EQUAL(AT(VA), 5);
    EQUAL(mo_word(snapshot, 0), 100);
}

CASE(a_sender_without_a_buffer_can_send_four_words) {
    OK(invoke(SELF, TCB_SET_IPC_BUFFER, 0));
    EQUAL(deliver(INFO(1, 4))->mr[3], 13);
}

CASE(receiving_leaves_the_rest_of_the_buffer_alone) {
    cap endpoint = new_endpoint();
    async(SYS_SEND, endpoint, INFO(1, 32));
    receive_caps_at(ipc, ROOT, EMPTY);
    ipc->reserved[0] = ipc->reserved[465] = 7;
    OK(sys(SYS_RECV, endpoint));
    EQUAL(ipc->receive_cnode, ROOT);
    EQUAL(ipc->receive_index, EMPTY);
    EQUAL(ipc->reserved[0] + ipc->reserved[465], 14);
}

CASE(the_exec_label_also_carries_mr0_bytes_of_the_reserved_area) {
    cap endpoint = new_endpoint();
    struct thread *receiver = async(SYS_RECV, endpoint);
    ipc->reserved[0] = ipc->reserved[1] = ipc->reserved[2] = ALL_ONES;
    OK(sys(SYS_SEND, endpoint, INFO(PM_EXEC, 1), 11));
    OK(outcome(receiver));
    EQUAL(receiver->buffer->reserved[0], ALL_ONES);
    EQUAL(receiver->buffer->reserved[1], 0xffffff);
    EQUAL(receiver->buffer->reserved[2], 0);
}

CASE(a_queued_exec_payload_may_fill_the_reserved_area) {
    cap endpoint = new_endpoint();
    struct thread *caller = new_thread();
    caller->buffer->reserved[465] = 42;
    begin(caller, SYS_CALL, endpoint, INFO(PM_EXEC, 1), 3728);
    OK(sys(SYS_RECV, endpoint));
    EQUAL(ipc->reserved[465], 42);
}

CASE(a_short_exec_call_to_a_waiting_local_server_carries_its_payload) {
    cap endpoint = new_endpoint();
    struct thread *server = begin(new_local_thread(), SYS_RECV, endpoint);
    struct thread *caller = new_local_thread();
    caller->buffer->reserved[0] = 42;
    begin(caller, SYS_CALL, endpoint, INFO(PM_EXEC, 1), 8);
    EQUAL(server->buffer->reserved[0], 42);
}

CASE(an_exec_payload_over_3728_bytes_is_refused) {
    cap endpoint = new_endpoint();
    struct thread *receiver = async(SYS_RECV, endpoint);
    FAILS(sys(SYS_SEND, endpoint, INFO(PM_EXEC, 1), 3729), TRONA_INVALID_ARGUMENT);
    FAILS(sys(SYS_CALL, endpoint, INFO(PM_EXEC, 1), PAIR(1, 8)), TRONA_INVALID_ARGUMENT);
    EXPECT(is_blocked(receiver));
}

CASE(other_labels_carry_no_payload) {
    ipc->reserved[0] = 42;
    EQUAL(deliver(INFO(PM_EXEC + 1, 1))->reserved[0], 0);
    EQUAL(deliver(INFO(PAIR(1, PM_EXEC), 1))->reserved[0], 0);
}

CASE(a_reply_with_the_exec_label_carries_no_payload) {
    cap endpoint = new_endpoint();
    struct thread *caller = async(SYS_CALL, endpoint);
    OK(sys(SYS_RECV, endpoint));
    ipc->reserved[0] = 42;
    reply(INFO(PM_EXEC, 1), 8);
    OK(outcome(caller));
    EQUAL(caller->buffer->reserved[0], 0);
}

CASE(destroying_an_endpoint_fails_all_its_receivers) {
    cap endpoint = new_endpoint();
    struct thread *first = async(SYS_RECV, endpoint), *second = async(SYS_RECV, endpoint);
    delete_cap(endpoint);
    FAILS(outcome(first), TRONA_INVALID_CAPABILITY);
    FAILS(outcome(second), TRONA_INVALID_CAPABILITY);
}

CASE(destroying_an_endpoint_fails_its_senders_and_callers) {
    cap endpoint = new_endpoint();
    struct thread *sender = async(SYS_SEND, endpoint), *caller = async(SYS_CALL, endpoint);
    delete_cap(endpoint);
    FAILS(outcome(sender), TRONA_INVALID_CAPABILITY);
    FAILS(outcome(caller), TRONA_INVALID_CAPABILITY);
}

CASE(deleting_one_of_two_caps_wakes_nobody) {
    cap endpoint = new_endpoint(), copy = copy_of(endpoint);
    struct thread *receiver = async(SYS_RECV, endpoint);
    delete_cap(copy);
    EXPECT(is_blocked(receiver));
}

CASE(a_destroyed_sender_leaves_the_queue) {
    cap endpoint = new_endpoint();
    async(SYS_SEND, badged(endpoint, 1));
    struct thread *doomed = async(SYS_SEND, badged(endpoint, 2));
    async(SYS_SEND, badged(endpoint, 3));
    delete_cap(doomed->tcb);
    GIVES(sys(SYS_RECV, endpoint), 1);
    GIVES(sys(SYS_RECV, endpoint), 3);
}

CASE(a_destroyed_receiver_takes_no_message) {
    cap endpoint = new_endpoint();
    struct thread *doomed = async(SYS_RECV, endpoint), *next = async(SYS_RECV, endpoint);
    delete_cap(doomed->tcb);
    OK(sys(SYS_SEND, endpoint));
    OK(outcome(next));
}
