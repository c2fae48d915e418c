/* The notification dispatcher, which diverts a blocked Call, and NotifReturn. */
#include "harness.h"

static cap endpoint, notification;
/** If set, the dispatcher waits for this notification before it returns. */
static cap gate;

static struct notification_frame seen;
static word seen_address, seen_stack_pointer;
static volatile word dispatches;

static void record_and_return(struct notification_frame *frame, word stack_pointer) {
    seen = *frame;
    seen_address = (word)frame;
    seen_stack_pointer = stack_pointer;
    dispatches++;
    set_vector_register(0);
    if (gate)
        OK(sys(SYS_WAIT, gate));
    OK(sys(SYS_NOTIF_RETURN, frame));
}

static struct thread *thread_with_dispatcher(void) {
    struct thread *thread = new_thread();
    endpoint = new_endpoint();
    notification = new_notification();
    handle_notification = record_and_return;
    OK(invoke(thread->tcb, TCB_BIND_NOTIFICATION, notification));
    OK(invoke(thread->tcb, TCB_SET_NOTIFICATION_DISPATCHER, dispatcher_entry));
    return thread;
}

static struct thread *queued_caller(void) {
    struct thread *thread = thread_with_dispatcher();
    return begin(thread, SYS_CALL, endpoint, INFO(7, 2), 70, 71);
}

static struct thread *accepted_caller(void) {
    struct thread *caller = queued_caller();
    OK(sys(SYS_RECV, endpoint));
    return caller;
}

static void interrupt(word bits) {
    OK(sys(SYS_SIGNAL, notification, bits));
    settle();
}

static void open_gate(void) {
    OK(sys(SYS_SIGNAL, gate, 1));
    settle();
}

CASE(the_frame_describes_the_interrupted_call) {
    queued_caller();
    interrupt(BIT(60) | 1);
    EQUAL(dispatches, 1);
    EQUAL(seen.bits, BIT(60) | 1);
    EQUAL(seen.syscall, SYS_CALL);
    EQUAL(seen.cap, endpoint);
    EQUAL(seen.info, INFO(7, 2));
    EQUAL(seen.restart, 0);
    EQUAL(seen.magic, 0x5A1753494746524D);
    EQUAL(seen.has_fpu_state, 1);
    EQUAL(seen.ip, after_syscall_instruction);
}

CASE(the_frame_lies_aligned_below_the_red_zone) {
    queued_caller();
    interrupt(1);
    word highest = seen.sp - RED_ZONE - sizeof seen;
    EQUAL(seen_address, highest - highest % NOTIFICATION_FRAME_ALIGNMENT);
    EQUAL(seen_stack_pointer, seen_address - ENTRY_STACK_OFFSET);
}

static void record_word_under_the_frame(struct notification_frame *frame, word stack_pointer) {
    seen_stack_pointer = stack_pointer == (word)frame ? 0 : AT(stack_pointer);
    dispatches++;
    OK(sys(SYS_NOTIF_RETURN, frame));
}

CASE(a_return_address_on_the_dispatchers_stack_is_0) {
    struct thread *caller = thread_with_dispatcher();
    for (word below = 8; below <= 2 * PAGE; below += 8)
        AT(caller->stack_top - below) = ALL_ONES;
    begin(caller, SYS_CALL, endpoint);
    handle_notification = record_word_under_the_frame;
    interrupt(1);
    EXPECT(dispatches == 1 && seen_stack_pointer == 0);
}

CASE(a_diverted_caller_lends_nothing_until_it_returns) {
    gate = new_notification();
    outrank_everyone();
    struct thread *caller = pin(thread_with_dispatcher(), 0);
    struct thread *server = begin(thread_due_at(800), SYS_RECV, endpoint);
    begin(caller, SYS_CALL, endpoint);
    interrupt(1);
    struct thread *rival = launch(thread_due_at(500), get_vector_register, 0);
    run(server, get_vector_register, 0);
    EXPECT(rival->finished_at < server->finished_at);
    open_gate();
    launch(rival, get_vector_register, 0);
    run(server, get_vector_register, 0);
    EXPECT(server->finished_at < rival->finished_at);
}

CASE(the_dispatcher_takes_the_bits) {
    queued_caller();
    interrupt(1);
    GIVES(sys(SYS_POLL, notification), 0);
}

CASE(a_call_in_its_send_phase_leaves_the_queue_and_is_queued_again) {
    gate = new_notification();
    struct thread *caller = queued_caller();
    interrupt(1);
    EXPECT(has_no_sender(endpoint));
    open_gate();
    OK(sys(SYS_RECV, endpoint));
    EQUAL(ipc->label, 7);
    EQUAL(ipc->mr[1], 71);
    reply(INFO(8, 0));
    GIVES(outcome(caller), 0);
    EQUAL(caller->buffer->label, 8);
}

CASE(a_requeued_call_meets_a_receiver_that_came_meanwhile) {
    gate = new_notification();
    queued_caller();
    interrupt(1);
    struct thread *server = async(SYS_RECV, endpoint);
    open_gate();
    OK(outcome(server));
    EQUAL(server->buffer->mr[0], 70);
}

CASE(a_call_that_was_taken_goes_on_waiting_and_is_not_sent_twice) {
    struct thread *caller = accepted_caller();
    cap saved = save_caller();
    interrupt(1);
    EQUAL(dispatches, 1);
    EXPECT(is_blocked(caller) && has_no_sender(endpoint));
    OK(sys(SYS_SEND, saved, INFO(8, 0)));
    OK(outcome(caller));
    EQUAL(caller->buffer->label, 8);
}

CASE(a_reply_that_comes_during_the_dispatcher_is_delivered_afterwards) {
    gate = new_notification();
    struct thread *caller = accepted_caller();
    interrupt(1);
    ipc->mr[9] = 89;
    reply(INFO(8, 10), 80);
    EXPECT(is_blocked(caller));
    open_gate();
    GIVES(outcome(caller), 0);
    EQUAL(caller->buffer->label, 8);
    EQUAL(caller->buffer->mr[0], 80);
    EQUAL(caller->buffer->mr[9], 89);
}

CASE(a_caller_abandoned_during_the_dispatcher_learns_of_it_afterwards) {
    gate = new_notification();
    struct thread *caller = accepted_caller();
    interrupt(1);
    delete_cap(save_caller());
    open_gate();
    FAILS(outcome(caller), TRONA_CANCELLED);
}

CASE(an_endpoint_destroyed_during_the_dispatcher_fails_the_call) {
    gate = new_notification();
    struct thread *caller = queued_caller();
    interrupt(1);
    delete_cap(endpoint);
    open_gate();
    FAILS(outcome(caller), TRONA_INVALID_CAPABILITY);
}

CASE(a_thread_destroyed_in_its_dispatcher_takes_no_reply) {
    gate = new_notification();
    struct thread *caller = accepted_caller();
    cap saved = save_caller();
    interrupt(1);
    delete_cap(caller->tcb);
    OK(sys(SYS_SEND, saved));
}

CASE(one_call_can_be_diverted_again_and_again) {
    struct thread *caller = accepted_caller();
    for (word round = 1; round <= 3; round++) {
        interrupt(round);
        EQUAL(dispatches, round);
        EQUAL(seen.bits, round);
    }
    reply(0);
    OK(outcome(caller));
}

CASE(bits_signalled_during_the_dispatcher_divert_the_resumed_call) {
    gate = new_notification();
    accepted_caller();
    interrupt(1);
    interrupt(2);
    EQUAL(dispatches, 1);
    open_gate();
    EXPECT(dispatches == 2 && seen.bits == 2);
}

static cap helper_endpoint;

static void call_and_return(struct notification_frame *frame, word stack_pointer) {
    (void)stack_pointer;
    this_thread()->buffer->mr[5] = 0xbad;
    OK(sys(SYS_CALL, helper_endpoint, INFO(1, 6)));
    OK(sys(SYS_NOTIF_RETURN, frame));
}

CASE(the_dispatcher_can_make_a_call_of_its_own) {
    helper_endpoint = new_endpoint();
    struct thread *caller = accepted_caller();
    cap outer = save_caller();
    handle_notification = call_and_return;
    interrupt(1);
    OK(sys(SYS_RECV, helper_endpoint));
    OK(sys(SYS_SEND, outer, INFO(8, 0)));
    EXPECT(is_blocked(caller));
    reply(INFO(9, 0));
    OK(outcome(caller));
    EQUAL(caller->buffer->label, 8);
}

CASE(a_requeued_long_message_survives_the_dispatchers_use_of_the_buffer) {
    helper_endpoint = new_endpoint();
    struct thread *caller = thread_with_dispatcher();
    caller->buffer->mr[5] = 55;
    begin(caller, SYS_CALL, endpoint, INFO(7, 6));
    handle_notification = call_and_return;
    interrupt(1);
    OK(sys(SYS_RECV, helper_endpoint));
    OK(sys(SYS_REPLY_RECV, endpoint));
    EQUAL(ipc->mr[5], 55);
}

static word count_registers_changed_by_call(word target) {
    set_vector_register(0x1234);
    word changed = registers_changed_by(SYS_CALL, target);
    return changed + (get_vector_register(0) != 0x1234);
}

CASE(notif_return_restores_general_and_vector_registers) {
    struct thread *caller = thread_with_dispatcher();
    run(caller, count_registers_changed_by_call, endpoint);
    OK(sys(SYS_RECV, endpoint));
    interrupt(1);
    EQUAL(dispatches, 1);
    reply(0);
    GIVES(outcome(caller), 0);
}

CASE(a_receive_is_not_diverted) {
    struct thread *receiver = thread_with_dispatcher();
    begin(receiver, SYS_RECV, endpoint);
    interrupt(4);
    GIVES(outcome(receiver), 4);
    EQUAL(dispatches, 0);
}

CASE(a_send_and_a_sleep_are_not_diverted) {
    struct thread *sender = thread_with_dispatcher();
    begin(sender, SYS_SEND, endpoint);
    interrupt(4);
    begin(thread_with_dispatcher(), SYS_NANOSLEEP, 1);
    interrupt(4);
    EQUAL(dispatches, 0);
}

CASE(a_thread_that_waits_for_its_fault_handler_is_not_diverted) {
    struct thread *thread = thread_with_dispatcher();
    cap handler = watch_faults(thread);
    run(thread, load_word, VA);
    interrupt(1);
    OK(sys(SYS_RECV, handler));
    interrupt(1);
    EQUAL(dispatches, 0);
}

CASE(dispatcher_0_turns_diversion_off) {
    GIVES(invoke(queued_caller()->tcb, TCB_SET_NOTIFICATION_DISPATCHER, 0), 0);
    interrupt(1);
    EQUAL(dispatches, 0);
    GIVES(sys(SYS_POLL, notification), 1);
}

CASE(setting_the_dispatcher_needs_configure_and_a_user_address) {
    REFUSED(invoke(SELF, TCB_SET_NOTIFICATION_DISPATCHER, 0xffff800000000000));
    NEEDS(RIGHT_CONFIGURE, SELF, TCB_SET_NOTIFICATION_DISPATCHER, dispatcher_entry);
}

CASE(notif_return_refuses_an_unmapped_frame) {
    FAILS(sys(SYS_NOTIF_RETURN, VA), TRONA_BAD_ADDRESS);
}

CASE(notif_return_refuses_a_wrong_magic) {
    map(OWN_SPACE, new_frame(), VA, RW);
    FAILS(sys(SYS_NOTIF_RETURN, VA), TRONA_INVALID_ARGUMENT);
}

static void point_the_frame_elsewhere(struct notification_frame *frame, word stack_pointer) {
    (void)stack_pointer;
    frame->cap = helper_endpoint;
    sys(SYS_NOTIF_RETURN, frame);
    sys(SYS_THREAD_EXIT);
}

CASE(an_edited_frame_cannot_call_without_the_right) {
    cap target = new_endpoint();
    helper_endpoint = without(target, RIGHT_CALL);
    queued_caller();
    handle_notification = point_the_frame_elsewhere;
    interrupt(1);
    EXPECT(has_no_sender(target));
}

static void spoil_flags_and_fpu_state(struct notification_frame *frame, word stack_pointer) {
    (void)stack_pointer;
    frame->flags = ALL_ONES;
    for (size_t i = 0; i < sizeof frame->fpu_state; i++)
        frame->fpu_state[i] = 0xff;
    sys(SYS_NOTIF_RETURN, frame);
}

CASE(an_edited_frame_gives_no_privilege) {
    struct thread *caller = accepted_caller();
    handle_notification = spoil_flags_and_fpu_state;
    interrupt(1);
    reply(0);
    map(OWN_SPACE, new_frame(), VA, VSPACE_FLAG_WRITABLE);
    EXPECT(is_inactive(run(caller, load_word, VA)));
}

static struct result interrupt_with_read_only_stack(struct thread *caller) {
    word stack_page = (caller->stack_top - 1) & -PAGE;
    /* Only the frame may meet the read-only page, so the thread is held until it is writable. */
    cap handler = watch_faults(caller);
    OK(invoke(OWN_SPACE, VSPACE_PROTECT, stack_page, RO));
    interrupt(1);
    OK(invoke(OWN_SPACE, VSPACE_PROTECT, stack_page, RW));
    if (!has_no_sender(handler))
        reply(0);
    EQUAL(dispatches, 0);
    return outcome(caller);
}

CASE(an_unwritable_frame_restarts_a_call_that_was_not_taken) {
    FAILS(interrupt_with_read_only_stack(queued_caller()), TRONA_RESTART);
    EXPECT(has_no_sender(endpoint));
}

CASE(an_unwritable_frame_interrupts_a_call_that_was_taken) {
    FAILS(interrupt_with_read_only_stack(accepted_caller()), TRONA_INTERRUPTED);
}
