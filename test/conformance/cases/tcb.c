/* Configuring, starting, stopping and destroying threads. */
#include "harness.h"

static volatile word counter;

static bool is_counting(void) {
    settle();
    word before = counter;
    settle();
    return counter != before;
}

/** A thread that counts, a few times a tick. */
static word count_slowly(word unused) {
    for (;; counter++)
        sleep_for(200 * MICROSECOND);
    return unused;
}

static struct thread *counting_thread(void) {
    return run(new_thread(), count_slowly, 0);
}

CASE(a_thread_starts_with_the_ip_sp_and_argument_it_was_given) {
    struct thread *thread = new_thread();
    word stack = thread->stack_top - 0x40;
    GIVES(invoke(thread->tcb, TCB_WRITE_REGISTERS, 0, record_stack_and_exit, stack, &counter), 0);
    settle();
    EQUAL(counter, 0);
    GIVES(invoke(thread->tcb, TCB_RESUME), 0);
    settle();
    EQUAL(counter, stack);
}

CASE(flag_bit_0_of_write_registers_resumes) {
    OK(invoke(new_thread()->tcb, TCB_WRITE_REGISTERS, 1, record_stack_and_exit, 0x1230, &counter));
    settle();
    EQUAL(counter, 0x1230);
}

CASE(read_registers_gives_the_ip) {
    cap tcb = new_tcb();
    OK(invoke(tcb, TCB_WRITE_REGISTERS, 0, 0x7fff12345670));
    GIVES(invoke(tcb, TCB_READ_REGISTERS), 0x7fff12345670);
}

CASE(a_suspended_waiter_is_saved_just_after_its_syscall) {
    struct thread *thread = async(SYS_WAIT, new_notification());
    OK(invoke(thread->tcb, TCB_SUSPEND));
    GIVES(invoke(thread->tcb, TCB_READ_REGISTERS), (word)after_syscall_instruction);
}

CASE(only_an_inactive_thread_can_be_configured_or_have_its_registers_touched) {
    const cap active[] = {SELF, async(SYS_WAIT, new_notification())->tcb};
    for (size_t i = 0; i < COUNT(active); i++) {
        FAILS(invoke(active[i], TCB_CONFIGURE, OWN_SPACE, ROOT), TRONA_BUSY);
        FAILS(invoke(active[i], TCB_READ_REGISTERS), TRONA_BUSY);
        FAILS(invoke(active[i], TCB_WRITE_REGISTERS, 0, load_word), TRONA_BUSY);
    }
}

CASE(new_registers_replace_an_interrupted_wait) {
    struct thread *thread = async(SYS_WAIT, new_notification());
    OK(invoke(thread->tcb, TCB_SUSPEND));
    OK(invoke(thread->tcb, TCB_WRITE_REGISTERS, 1, record_stack_and_exit, 0x1230, &counter));
    settle();
    EQUAL(counter, 0x1230);
}

CASE(a_thread_started_outside_user_space_only_faults) {
    const word addresses[] = {BIT(47), BIT(48) | (word)load_word, 0xffffffff80000000, -4};
    for (size_t i = 0; i < COUNT(addresses); i++) {
        struct thread *thread = new_thread();
        cap handler = watch_faults(thread);
        if (invoke(thread->tcb, TCB_WRITE_REGISTERS, 1, addresses[i], 0, &counter).error)
            continue;
        OK(sys(SYS_RECV, handler));
        EQUAL(ipc->mr[2], addresses[i]);
    }
}

CASE(space_info_of_a_new_thread_is_all_zero) {
    ipc->words[0] = ipc->words[1] = ipc->words[2] = ipc->words[3] = 9;
    GIVES(invoke(new_tcb(), TCB_GET_SPACE_INFO), 0);
    EQUAL(ipc->words[0] | ipc->words[1] | ipc->words[2] | ipc->words[3], 0);
}

CASE(space_info_shows_what_was_set) {
    cap tcb = new_tcb();
    GIVES(invoke(tcb, TCB_SET_SPACE, new_cnode(6), new_vspace(), 64), 0);
    GIVES(invoke(tcb, TCB_SET_IPC_BUFFER, USER_VADDR_END - PAGE), 0);
    OK(invoke(tcb, TCB_GET_SPACE_INFO));
    EQUAL(ipc->words[0], 64);
    EQUAL(ipc->words[1], 6);
    EQUAL(ipc->words[2], USER_VADDR_END - PAGE);
    EQUAL(ipc->words[3], 1);
}

CASE(configure_sets_the_cspace_depth_to_0) {
    cap tcb = new_tcb();
    OK(invoke(tcb, TCB_SET_SPACE, ROOT, OWN_SPACE, 20));
    GIVES(invoke(tcb, TCB_CONFIGURE, OWN_SPACE, ROOT, VA), 0);
    OK(invoke(tcb, TCB_GET_SPACE_INFO));
    EQUAL(ipc->words[0], 0);
    EQUAL(ipc->words[2], VA);
}

CASE(configure_checks_every_argument_before_it_changes_anything) {
    cap tcb = new_tcb(), unsendable = without(new_endpoint(), RIGHT_SEND);
    FAILS(invoke(tcb, TCB_CONFIGURE, ROOT, OWN_SPACE), TRONA_INVALID_OPERATION);
    FAILS(invoke(tcb, TCB_CONFIGURE, OWN_SPACE, EMPTY), TRONA_INVALID_CAPABILITY);
    FAILS(invoke(tcb, TCB_CONFIGURE, OWN_SPACE, ROOT, VA + 8), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(tcb, TCB_CONFIGURE, OWN_SPACE, ROOT, VA, ROOT), TRONA_INVALID_OPERATION);
    FAILS(invoke(tcb, TCB_CONFIGURE, OWN_SPACE, ROOT, VA, unsendable), TRONA_INSUFFICIENT_RIGHTS);
    OK(invoke(tcb, TCB_GET_SPACE_INFO));
    EQUAL(ipc->words[1] | ipc->words[2] | ipc->words[3], 0);
}

CASE(a_threads_spaces_need_read) {
    cap tcb = new_tcb(), space = without(OWN_SPACE, RIGHT_READ), root = without(ROOT, RIGHT_READ);
    FAILS(invoke(tcb, TCB_CONFIGURE, space, ROOT), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(invoke(tcb, TCB_CONFIGURE, OWN_SPACE, root), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(invoke(tcb, TCB_SET_SPACE, ROOT, space), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(invoke(tcb, TCB_SET_SPACE, root, OWN_SPACE), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(a_cspace_depth_over_64_is_refused) {
    FAILS(invoke(new_tcb(), TCB_SET_SPACE, ROOT, OWN_SPACE, 65), TRONA_INVALID_ARGUMENT);
}

CASE(the_ipc_buffer_is_an_aligned_user_page) {
    FAILS(invoke(SELF, TCB_SET_IPC_BUFFER, VA + 8), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(SELF, TCB_SET_IPC_BUFFER, USER_VADDR_END), TRONA_INVALID_ARGUMENT);
}

static word switch_space_and_load(word space) {
    invoke(this_thread()->tcb, TCB_SET_SPACE, ROOT, space);
    return load_word(VA);
}

CASE(a_running_thread_changes_vspace_at_once) {
    cap space = new_process_space();
    map(space, frame_holding(1), VA, RO);
    map(OWN_SPACE, frame_holding(2), VA, RO);
    GIVES(outcome(launch(new_thread_in(space), switch_space_and_load, OWN_SPACE)), 2);
}

CASE(each_tcb_operation_needs_its_right) {
    struct thread *thread = new_thread();
    cap tcb = thread->tcb;
    NEEDS(RIGHT_CONFIGURE, tcb, TCB_CONFIGURE, OWN_SPACE, ROOT);
    NEEDS(RIGHT_CONFIGURE, tcb, TCB_SET_SPACE, ROOT, OWN_SPACE);
    NEEDS(RIGHT_CONFIGURE, tcb, TCB_SET_AFFINITY, 0);
    NEEDS(RIGHT_CONFIGURE, tcb, TCB_SET_PRIORITY, 500);
    NEEDS(RIGHT_CONFIGURE, tcb, TCB_SET_IPC_BUFFER, 0);
    NEEDS(RIGHT_CONFIGURE, tcb, TCB_SET_FAULT_HANDLER, 0);
    NEEDS(RIGHT_READ, tcb, TCB_READ_REGISTERS);
    NEEDS(RIGHT_READ, tcb, TCB_GET_SPACE_INFO);
    NEEDS(RIGHT_READ, tcb, TCB_GET_CPU_TIMES);
    NEEDS(RIGHT_WRITE, tcb, TCB_WRITE_REGISTERS, 0, record_stack_and_exit, 0, &counter);
    NEEDS(RIGHT_WRITE, tcb, TCB_COPY_FPU, SELF);
    NEEDS(RIGHT_WRITE, tcb, TCB_SET_TLS_BASE, VA);
    NEEDS(RIGHT_WRITE, tcb, TCB_SET_ABI_TP, VA);
    NEEDS(RIGHT_RESUME, tcb, TCB_RESUME);
    NEEDS(RIGHT_SUSPEND, tcb, TCB_SUSPEND);
}

CASE(suspend_stops_a_thread_until_it_is_resumed) {
    outrank_everyone();
    struct thread *thread = run(new_thread(), count_up, (word)&counter);
    GIVES(invoke(thread->tcb, TCB_SUSPEND), 0);
    EXPECT(is_inactive(thread) && !is_counting());
    OK(invoke(thread->tcb, TCB_RESUME));
    EXPECT(is_counting());
}

CASE(a_thread_can_suspend_itself) {
    struct thread *thread = new_thread();
    EXPECT(is_blocked(begin(thread, SYS_INVOKE, thread->tcb, TCB_SUSPEND)));
    OK(invoke(thread->tcb, TCB_RESUME));
    OK(outcome(thread));
}

CASE(suspending_twice_needs_one_resume) {
    struct thread *thread = async(SYS_NANOSLEEP, 1);
    OK(invoke(thread->tcb, TCB_SUSPEND));
    OK(invoke(thread->tcb, TCB_SUSPEND));
    OK(invoke(thread->tcb, TCB_RESUME));
    FAILS(outcome(thread), TRONA_INTERRUPTED);
}

CASE(resume_does_not_end_a_wait) {
    struct thread *waiter = async(SYS_WAIT, new_notification());
    OK(invoke(waiter->tcb, TCB_RESUME));
    OK(invoke(SELF, TCB_RESUME));
    EXPECT(is_blocked(waiter));
}

CASE(suspend_cancels_every_kind_of_wait) {
    const word futex = (word)&counter;
    const word waits[][5] = {
        {SYS_SEND, new_endpoint()},       {SYS_RECV, new_endpoint()},
        {SYS_CALL, new_endpoint()},       {SYS_SEND_TIMED, new_endpoint()},
        {SYS_RECV_TIMED, new_endpoint()}, {SYS_RECV_ANY, 1},
        {SYS_WAIT, new_notification()},   {SYS_NANOSLEEP, 1},
        {SYS_FUTEX, futex, FUTEX_WAIT},   {SYS_FUTEX, futex, FUTEX_WAIT_TIMEOUT, SECOND},
    };
    struct thread *thread = new_thread();
    thread->buffer->timeout = SECOND;
    thread->buffer->endpoints[0] = new_endpoint();
    for (size_t i = 0; i < COUNT(waits); i++) {
        begin(thread, waits[i][0], waits[i][1], waits[i][2], 0, 0, waits[i][3]);
        OK(invoke(thread->tcb, TCB_SUSPEND));
        EXPECT(is_blocked(thread));
        OK(invoke(thread->tcb, TCB_RESUME));
        FAILS(outcome(thread), TRONA_INTERRUPTED);
    }
}

CASE(a_suspended_senders_message_is_withdrawn) {
    cap endpoint = new_endpoint();
    OK(invoke(async(SYS_SEND, endpoint)->tcb, TCB_SUSPEND));
    EXPECT(has_no_sender(endpoint));
}

CASE(a_suspended_sleeper_is_not_woken_by_its_timer) {
    struct thread *sleeper = async(SYS_NANOSLEEP, 0, 5 * MILLISECOND);
    OK(invoke(sleeper->tcb, TCB_SUSPEND));
    sleep_for(10 * MILLISECOND);
    EXPECT(is_blocked(sleeper));
}

CASE(a_wait_that_has_ended_keeps_its_result_through_a_suspension) {
    cap notification = new_notification();
    struct thread *waiter = begin(new_local_thread(), SYS_WAIT, notification);
    OK(invoke(SELF, TCB_SET_PRIORITY, 0));
    OK(sys(SYS_SIGNAL, notification, 5));
    OK(invoke(waiter->tcb, TCB_SUSPEND));
    OK(invoke(waiter->tcb, TCB_RESUME));
    GIVES(outcome(waiter), 5);
}

CASE(a_thread_that_exits_is_inactive_and_can_be_started_afresh) {
    struct thread *thread = async(SYS_THREAD_EXIT);
    EXPECT(is_blocked(thread) && is_inactive(thread));
    OK(invoke(thread->tcb, TCB_WRITE_REGISTERS, 1, record_stack_and_exit, 0x1230, &counter));
    settle();
    EQUAL(counter, 0x1230);
}

CASE(deleting_the_last_cap_stops_a_running_thread) {
    outrank_everyone();
    delete_cap(run(new_thread(), count_up, (word)&counter)->tcb);
    EXPECT(!is_counting());
}

CASE(deleting_the_last_cap_stops_a_sleeping_thread) {
    delete_cap(counting_thread()->tcb);
    EXPECT(!is_counting());
}

CASE(a_thread_can_delete_its_own_last_cap) {
    struct thread *thread = new_thread();
    EXPECT(is_blocked(begin(thread, SYS_INVOKE, ROOT, CNODE_DELETE, thread->tcb)));
    EXPECT(is_empty(thread->tcb));
    OK(invoke(thread->context, SC_BIND, new_tcb()));
}

CASE(a_destroyed_running_thread_gives_its_memory_back) {
    outrank_everyone();
    cap untyped = new_untyped(16), tcb = new_object(untyped, OBJ_TCB, 0);
    struct thread *donor = new_thread();
    OK(invoke(donor->context, SC_UNBIND));
    OK(invoke(donor->context, SC_BIND, tcb));
    OK(invoke(tcb, TCB_CONFIGURE, OWN_SPACE, ROOT));
    OK(invoke(tcb, TCB_SET_AFFINITY, cpu_count() - 1));
    OK(invoke(tcb, TCB_WRITE_REGISTERS, 1, count_up, donor->stack_top, &counter));
    EXPECT(is_counting());
    delete_cap(tcb);
    settle();
    EXPECT(is_unused(untyped));
}

CASE(a_thread_whose_cspace_is_destroyed_becomes_inactive) {
    cap cspace = new_cnode(4);
    struct thread *thread = counting_thread();
    OK(invoke(thread->tcb, TCB_SET_SPACE, cspace, OWN_SPACE));
    EXPECT(is_counting());
    delete_cap(cspace);
    EXPECT(is_inactive(thread) && !is_counting());
}

CASE(a_waiting_thread_whose_vspace_is_destroyed_becomes_inactive) {
    cap space = new_process_space(), endpoint = new_endpoint();
    struct thread *thread = begin(new_thread_in(space), SYS_SEND, endpoint);
    delete_cap(space);
    EXPECT(is_inactive(thread) && has_no_sender(endpoint));
    OK(invoke(thread->tcb, TCB_GET_SPACE_INFO));
    EQUAL(ipc->words[3], 0);
}

CASE(a_running_thread_whose_vspace_is_destroyed_becomes_inactive) {
    outrank_everyone();
    cap space = new_process_space(), frame = new_frame();
    map(space, frame, VA, RW);
    struct thread *thread = run(new_thread_in(space), count_up, VA);
    delete_cap(space);
    word count = first_word_of(frame);
    settle();
    EXPECT(is_inactive(thread) && count > 0);
    EQUAL(first_word_of(frame), count);
}

CASE(a_thread_can_destroy_its_own_vspace) {
    cap space = new_process_space();
    struct thread *thread = begin(new_thread_in(space), SYS_INVOKE, ROOT, CNODE_DELETE, space);
    EXPECT(is_empty(space) && is_inactive(thread));
}

CASE(a_thread_without_spaces_does_no_harm_when_resumed) {
    cap tcb = new_tcb(), context = new_context();
    OK(invoke(context, SC_CONFIGURE, 10, 10));
    OK(invoke(context, SC_BIND, tcb));
    invoke(tcb, TCB_WRITE_REGISTERS, 1, record_stack_and_exit, 0x1230, &counter);
    settle();
    EQUAL(counter, 0);
}
