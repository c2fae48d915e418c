/* Faults that reach a handler, and those that have none. */
#include "harness.h"

static cap handler;
static struct thread *faulter;

static struct thread *watched_thread(void) {
    faulter = new_thread();
    handler = watch_faults(faulter);
    return faulter;
}

static void start_faulter(job *function, word argument) {
    run(watched_thread(), function, argument);
}

static void receive_fault(word label) {
    EXPECT(!has_no_sender(handler));
    EQUAL(ipc->label, label);
    EQUAL(ipc->length, 4);
}

static word store_one(word address) {
    store_word(address, 1);
    return 0;
}

CASE(a_read_fault_tells_address_code_and_ip) {
    start_faulter(load_word, VA + 0x128);
    receive_fault(FAULT_VM);
    EQUAL(ipc->mr[0], VA + 0x128);
    EQUAL(ipc->mr[1], READ_OF_ABSENT_PAGE);
    EQUAL(ipc->mr[2], load_word);
    EQUAL(ipc->mr[3], 0);
}

CASE(a_write_fault_tells_whether_the_page_is_present) {
    EQUAL(write_fault(OWN_SPACE, VA), WRITE_TO_ABSENT_PAGE);
    map(OWN_SPACE, new_frame(), VA, RO);
    EQUAL(write_fault(OWN_SPACE, VA), WRITE_FORBIDDEN);
}

CASE(a_fetch_fault_is_marked_twice) {
    start_faulter((job *)VA, 0);
    receive_fault(FAULT_VM);
    EQUAL(ipc->mr[0], VA);
    EQUAL(ipc->mr[1], FETCH_FROM_ABSENT_PAGE);
    EQUAL(ipc->mr[2], VA);
    EQUAL(ipc->mr[3], 1);
}

CASE(address_0_and_the_kernels_half_fault) {
    EQUAL(read_fault(OWN_SPACE, 0), READ_OF_ABSENT_PAGE);
    EXPECT(read_fault(OWN_SPACE, 0xffff800000100008) != NO_FAULT);
}

CASE(an_access_that_runs_into_an_absent_page_faults_there_and_stores_nothing) {
    map(OWN_SPACE, new_frame(), VA, RW);
    start_faulter(store_one, VA + PAGE - 4);
    receive_fault(FAULT_VM);
    EQUAL(ipc->mr[0], VA + PAGE);
    EQUAL(AT(VA + PAGE - 8), 0);
}

CASE(a_reply_retries_the_instruction) {
    start_faulter(load_word, VA);
    receive_fault(FAULT_VM);
    map(OWN_SPACE, frame_holding(42), VA, RO);
    EXPECT(is_blocked(faulter));
    reply(0);
    GIVES(outcome(faulter), 42);
}

CASE(a_reply_that_fixes_nothing_brings_the_same_fault_again) {
    start_faulter(load_word, VA);
    receive_fault(FAULT_VM);
    OK(sys(SYS_REPLY_RECV, handler, INFO(9, 4), 1, 2, 3, 4));
    EQUAL(ipc->label, FAULT_VM);
    EQUAL(ipc->mr[0], VA);
}

CASE(a_fault_and_its_reply_leave_the_faulters_buffer_alone) {
    start_faulter(load_word, VA);
    faulter->buffer->label = faulter->buffer->mr[0] = 77;
    receive_fault(FAULT_VM);
    map(OWN_SPACE, new_frame(), VA, RO);
    reply(INFO(9, 1), 1);
    OK(outcome(faulter));
    EQUAL(faulter->buffer->label, 77);
    EQUAL(faulter->buffer->mr[0], 77);
}

CASE(a_reply_to_a_fault_carries_no_caps) {
    watched_thread();
    receive_caps_at(faulter->buffer, ROOT, EMPTY);
    run(faulter, load_word, VA);
    receive_fault(FAULT_VM);
    ipc->caps[0] = new_frame();
    reply(INFO_WITH_CAPS(0, 0, 1));
    EXPECT(is_empty(EMPTY));
}

CASE(a_waiting_handler_gets_the_fault_with_the_badge_of_a_cap_since_deleted) {
    cap endpoint = new_endpoint(), minted = badged(endpoint, 31);
    struct thread *pager = async(SYS_RECV, endpoint), *thread = new_thread();
    GIVES(invoke(thread->tcb, TCB_SET_FAULT_HANDLER, minted), 0);
    delete_cap(minted);
    run(thread, load_word, VA);
    GIVES(outcome(pager), 31);
}

CASE(configure_sets_the_fault_handler) {
    cap endpoint = new_endpoint();
    struct thread *thread = new_thread();
    OK(invoke(thread->tcb, TCB_CONFIGURE, OWN_SPACE, ROOT, 0, badged(endpoint, 32)));
    run(thread, load_word, VA);
    GIVES(sys(SYS_RECV, endpoint), 32);
}

CASE(a_fault_handler_is_an_endpoint_with_send) {
    FAILS(invoke(SELF, TCB_SET_FAULT_HANDLER, new_notification()), TRONA_INVALID_OPERATION);
    FAILS(invoke(SELF, TCB_SET_FAULT_HANDLER, EMPTY), TRONA_INVALID_CAPABILITY);
    FAILS(invoke(SELF, TCB_SET_FAULT_HANDLER, without(new_endpoint(), RIGHT_SEND)),
          TRONA_INSUFFICIENT_RIGHTS);
}

CASE(a_thread_without_a_handler_becomes_inactive_at_the_faulting_instruction) {
    struct thread *thread = run(new_thread(), load_word, VA);
    GIVES(invoke(thread->tcb, TCB_READ_REGISTERS), (word)load_word);
    map(OWN_SPACE, frame_holding(42), VA, RO);
    OK(invoke(thread->tcb, TCB_RESUME));
    GIVES(outcome(thread), 42);
}

CASE(handler_0_removes_the_handler) {
    struct thread *thread = new_thread();
    handler = watch_faults(thread);
    OK(invoke(thread->tcb, TCB_SET_FAULT_HANDLER, 0));
    EXPECT(is_inactive(run(thread, load_word, VA)) && has_no_sender(handler));
}

CASE(a_destroyed_endpoint_is_no_handler) {
    struct thread *thread = new_thread();
    delete_cap(watch_faults(thread));
    EXPECT(is_inactive(run(thread, illegal_instruction, 0)));
}

CASE(destroying_the_handler_under_a_queued_fault_does_not_let_the_thread_go_on) {
    start_faulter(load_word, VA);
    delete_cap(handler);
    EXPECT(is_blocked(faulter));
}

CASE(an_abandoned_faulter_stays_blocked) {
    start_faulter(load_word, VA);
    receive_fault(FAULT_VM);
    map(OWN_SPACE, new_frame(), VA, RO);
    EXPECT(has_no_sender(handler));
    EXPECT(is_blocked(faulter) && !is_inactive(faulter));
}

CASE(a_suspended_faulter_retries_when_it_is_resumed) {
    start_faulter(load_word, VA);
    OK(invoke(faulter->tcb, TCB_SUSPEND));
    EXPECT(has_no_sender(handler));
    OK(invoke(faulter->tcb, TCB_RESUME));
    receive_fault(FAULT_VM);
    EQUAL(ipc->mr[0], VA);
}

CASE(a_handler_can_send_the_faulter_elsewhere) {
    static volatile word stack;
    start_faulter(illegal_instruction, 0);
    receive_fault(FAULT_USER_EXCEPTION);
    OK(invoke(faulter->tcb, TCB_SUSPEND));
    OK(invoke(faulter->tcb, TCB_WRITE_REGISTERS, 1, record_stack_and_exit, 0x1230, &stack));
    settle();
    EQUAL(stack, 0x1230);
}

CASE(an_illegal_instruction_is_a_user_exception_with_ip_and_sp) {
    watched_thread();
    OK(invoke(faulter->tcb, TCB_WRITE_REGISTERS, 1, illegal_instruction, 0x7fff12345670));
    for (int attempt = 0; attempt < 2; attempt++) {
        receive_fault(FAULT_USER_EXCEPTION);
        EQUAL(ipc->mr[0], ILLEGAL_INSTRUCTION_EXCEPTION);
        EQUAL(ipc->mr[2], illegal_instruction);
        EQUAL(ipc->mr[3], 0x7fff12345670);
        reply(0);
    }
}

CASE(a_cap_fault_tells_address_cause_ip_and_syscall_and_then_gives_error_1) {
    begin(watched_thread(), SYS_SIGNAL, EMPTY);
    receive_fault(FAULT_CAP);
    EQUAL(ipc->mr[0], EMPTY);
    EQUAL(ipc->mr[1], CAP_FAULT_SLOT_EMPTY);
    BETWEEN(ipc->mr[2], after_syscall_instruction - 4, after_syscall_instruction);
    EQUAL(ipc->mr[3], SYS_SIGNAL);
    copy_into(ROOT, EMPTY, new_notification());
    reply(0);
    FAILS(outcome(faulter), TRONA_INVALID_CAPABILITY);
}

CASE(every_syscall_with_a_cap_in_a0_can_cap_fault) {
    const word calls[] = {SYS_SEND, SYS_RECV,   SYS_CALL,       SYS_REPLY_RECV, SYS_WAIT,
                          SYS_POLL, SYS_INVOKE, SYS_SEND_TIMED, SYS_RECV_TIMED, SYS_DEBUG_NAME};
    watched_thread();
    for (size_t i = 0; i < COUNT(calls); i++) {
        begin(faulter, calls[i], EMPTY);
        receive_fault(FAULT_CAP);
        EQUAL(ipc->mr[3], calls[i]);
        reply(0);
        FAILS(outcome(faulter), TRONA_INVALID_CAPABILITY);
    }
}

CASE(other_caps_wrong_types_and_missing_rights_cause_no_cap_fault) {
    watched_thread()->buffer->endpoints[0] = EMPTY;
    FAILS(ask(faulter, SYS_INVOKE, OWN_SPACE, VSPACE_MAP, EMPTY, VA), TRONA_INVALID_CAPABILITY);
    FAILS(ask(faulter, SYS_RECV_ANY, 1), TRONA_INVALID_CAPABILITY);
    FAILS(ask(faulter, SYS_SEND_TIMED, ROOT), TRONA_INVALID_CAPABILITY);
    FAILS(ask(faulter, SYS_POLL, ROOT), TRONA_INVALID_OPERATION);
    FAILS(ask(faulter, SYS_POLL, with_only(new_notification(), 0)), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(an_exit_is_queued_for_the_handler_and_takes_no_reply) {
    cap endpoint = new_endpoint();
    struct thread *thread = new_thread();
    OK(invoke(thread->tcb, TCB_SET_FAULT_HANDLER, badged(endpoint, 33)));
    EXPECT(is_inactive(begin(thread, SYS_THREAD_EXIT)));
    GIVES(sys(SYS_RECV, endpoint), 33);
    EQUAL(ipc->label, FAULT_THREAD_EXIT);
    EQUAL(ipc->length, 0);
    FAILS(invoke(ROOT, CNODE_SAVE_CALLER, EMPTY), TRONA_NOT_FOUND);
    EXPECT(is_inactive(thread) && has_no_sender(endpoint));
}

CASE(an_exit_wakes_a_waiting_handler) {
    watched_thread();
    struct thread *watcher = async(SYS_RECV, handler);
    begin(faulter, SYS_THREAD_EXIT);
    OK(outcome(watcher));
    EQUAL(watcher->buffer->label, FAULT_THREAD_EXIT);
}

CASE(an_exit_stays_queued_when_the_thread_is_destroyed) {
    delete_cap(begin(watched_thread(), SYS_THREAD_EXIT)->tcb);
    EXPECT(!has_no_sender(handler));
    EQUAL(ipc->label, FAULT_THREAD_EXIT);
}

CASE(a_demand_fault_without_memory_goes_to_the_handler_and_can_be_retried) {
    watched_thread();
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEMAND_RANGE, VA, 64, RW));
    cap hoard = use_up_kernel_frames();
    /* The emergency reserve may serve the first few. */
    word page = 0;
    while (page < 64 && !run(faulter, store_one, VA + page * PAGE)->has_job)
        page++;
    receive_fault(FAULT_VM);
    EQUAL(ipc->mr[0], VA + page * PAGE);
    revoke(hoard);
    reply(0);
    OK(outcome(faulter));
}
