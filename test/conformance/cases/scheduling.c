/* Scheduling contexts, EDF and budgets, among threads on one CPU. */
#include "harness.h"

/** The digits that threads have appended, in the order in which they ran. */
static volatile word order;
static volatile word counter;

static word append(word digit) {
    order = order * 10 + digit;
    return 0;
}

static struct thread *spinner_with(word budget, word period) {
    return launch(thread_with(budget, period, 0), count_up, (word)&counter);
}

CASE(configure_refuses_budget_0_and_a_period_under_the_budget) {
    cap context = new_context();
    FAILS(invoke(context, SC_CONFIGURE, 0, 10), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(context, SC_CONFIGURE, 0, 0), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(context, SC_CONFIGURE, 10, 9), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(context, SC_CONFIGURE, BIT(60) + 1, BIT(60)), TRONA_INVALID_ARGUMENT);
    GIVES(invoke(context, SC_CONFIGURE, 10, 10), 0);
    OK(invoke(context, SC_CONFIGURE, 10, 0));
}

CASE(neither_side_can_be_bound_twice) {
    cap context = new_context(), tcb = new_tcb();
    GIVES(invoke(context, SC_BIND, tcb), 0);
    FAILS(invoke(context, SC_BIND, new_tcb()), TRONA_INVALID_OPERATION);
    FAILS(invoke(new_context(), SC_BIND, tcb), TRONA_INVALID_OPERATION);
}

CASE(unbind_refuses_an_unbound_context_and_a_ready_or_running_thread) {
    outrank_everyone();
    FAILS(invoke(new_context(), SC_UNBIND), TRONA_INVALID_OPERATION);
    FAILS(invoke(CAP_SELF_SC, SC_UNBIND), TRONA_INVALID_OPERATION);
    FAILS(invoke(launch(new_local_thread(), append, 1)->context, SC_UNBIND),
          TRONA_INVALID_OPERATION);
}

CASE(a_thread_without_a_context_is_ready_but_runs_only_once_it_has_one) {
    struct thread *thread = new_thread();
    GIVES(invoke(thread->context, SC_UNBIND), 0);
    EXPECT(is_blocked(run(thread, append, 1)) && !is_inactive(thread));
    OK(invoke(thread->context, SC_BIND, thread->tcb));
    OK(outcome(thread));
}

CASE(a_thread_unbound_while_it_waits_keeps_its_result_until_it_is_bound) {
    cap notification = new_notification();
    struct thread *waiter = async(SYS_WAIT, notification);
    OK(invoke(waiter->context, SC_UNBIND));
    OK(sys(SYS_SIGNAL, notification, 3));
    EXPECT(is_blocked(waiter));
    OK(invoke(waiter->context, SC_BIND, waiter->tcb));
    GIVES(outcome(waiter), 3);
}

CASE(a_server_without_a_context_does_not_run_on_its_callers) {
    cap endpoint = new_endpoint();
    struct thread *server = begin(new_local_thread(), SYS_RECV, endpoint);
    OK(invoke(server->context, SC_UNBIND));
    begin(new_local_thread(), SYS_CALL, endpoint);
    EXPECT(is_blocked(server));
}

CASE(a_context_gives_no_time_until_it_is_configured) {
    cap context = new_context();
    struct thread *thread = new_thread();
    delete_cap(thread->context);
    OK(invoke(context, SC_BIND, thread->tcb));
    EXPECT(is_blocked(run(thread, append, 1)));
    OK(invoke(context, SC_CONFIGURE, 1, 1));
    OK(outcome(thread));
}

CASE(destroying_a_context_stops_its_thread_until_it_gets_another) {
    outrank_everyone();
    struct thread *thread = run(new_thread(), spin_for, 3 * MILLISECOND);
    delete_cap(thread->context);
    sleep_for(5 * MILLISECOND);
    EXPECT(is_blocked(thread));
    cap context = new_context();
    OK(invoke(context, SC_CONFIGURE, 10, 10));
    OK(invoke(context, SC_BIND, thread->tcb));
    OK(outcome(thread));
}

CASE(each_context_operation_needs_its_right) {
    cap context = new_context(), tcb = new_tcb();
    NEEDS(RIGHT_WRITE, context, SC_CONFIGURE, 1, 1);
    FAILS(invoke(context, SC_BIND, without(tcb, RIGHT_WRITE)), TRONA_INSUFFICIENT_RIGHTS);
    NEEDS(RIGHT_WRITE, context, SC_BIND, tcb);
    NEEDS(RIGHT_WRITE, context, SC_UNBIND);
    NEEDS(RIGHT_READ, context, SC_CONSUMED);
    FAILS(invoke(CAP_SELF_SC, SC_YIELD_TO, without(context, RIGHT_WRITE)),
          TRONA_INSUFFICIENT_RIGHTS);
    NEEDS(RIGHT_WRITE, CAP_SELF_SC, SC_YIELD_TO, context);
}

CASE(ready_threads_run_earliest_deadline_first) {
    outrank_everyone();
    launch(thread_due_at(500), append, 3);
    launch(thread_due_at(300), append, 1);
    launch(thread_due_at(400), append, 2);
    settle();
    EQUAL(order, 123);
}

CASE(deadlines_are_compared_in_all_64_bits) {
    outrank_everyone();
    launch(thread_due_at(BIT(63) + 1), append, 3);
    launch(thread_due_at(BIT(63)), append, 2);
    launch(thread_due_at(BIT(32)), append, 1);
    settle();
    EQUAL(order, 123);
}

CASE(equal_deadlines_run_in_the_order_they_became_ready) {
    outrank_everyone();
    for (word digit = 1; digit <= 3; digit++)
        launch(thread_due_at(300), append, digit);
    settle();
    EQUAL(order, 123);
}

CASE(the_first_deadline_is_the_priority_or_else_the_period) {
    outrank_everyone();
    launch(thread_with(1, 20, 300), append, 3);
    launch(thread_with(1, 200, 0), append, 2);
    launch(thread_with(1, 900, 100), append, 1);
    settle();
    EQUAL(order, 123);
}

CASE(the_first_deadline_counts_from_now) {
    outrank_everyone();
    struct thread *earlier = thread_with(1, 900, 100);
    sleep_for(50 * MILLISECOND);
    launch(thread_with(1, 900, 60), append, 2);
    launch(earlier, append, 1);
    settle();
    EQUAL(order, 12);
}

CASE(an_earlier_deadline_preempts_at_once_and_a_later_or_equal_one_does_not) {
    OK(invoke(SELF, TCB_SET_PRIORITY, 300));
    launch(thread_due_at(301), append, 4);
    launch(thread_due_at(300), append, 3);
    EQUAL(order, 0);
    struct thread *earlier = launch(thread_due_at(299), append, 1);
    EXPECT(!earlier->has_job);
}

CASE(raising_a_ready_threads_priority_preempts_the_caller) {
    struct thread *thread = launch(thread_due_at(500), append, 1);
    EQUAL(order, 0);
    GIVES(invoke(thread->tcb, TCB_SET_PRIORITY, 50), 0);
    EQUAL(order, 1);
}

CASE(lowering_ones_own_priority_gives_way) {
    launch(thread_due_at(500), append, 1);
    OK(invoke(SELF, TCB_SET_PRIORITY, 600));
    EQUAL(order, 1);
}

CASE(a_woken_thread_with_an_earlier_deadline_preempts_its_waker) {
    cap notification = new_notification();
    struct thread *waiter = begin(thread_due_at(50), SYS_WAIT, notification);
    OK(sys(SYS_SIGNAL, notification, 1));
    EXPECT(!waiter->has_job);
}

static word append_twice_yielding(word digit) {
    append(digit);
    GIVES(sys(SYS_YIELD), 0);
    return append(digit);
}

CASE(yield_queues_behind_equal_deadlines_and_before_later_ones) {
    outrank_everyone();
    launch(thread_due_at(300), append_twice_yielding, 1);
    launch(thread_due_at(300), append_twice_yielding, 2);
    launch(thread_due_at(301), append_twice_yielding, 3);
    settle();
    EQUAL(order, 121233);
}

CASE(yield_keeps_the_budget) {
    word start = now();
    for (int i = 0; i < 20; i++)
        OK(sys(SYS_YIELD));
    BETWEEN(now() - start, 0, MILLISECOND);
}

CASE(a_thread_gets_its_budget_in_each_period_and_no_more) {
    outrank_everyone();
    struct thread *thread = spinner_with(2, 20);
    sleep_for(15 * MILLISECOND);
    EQUAL(consumed(thread->context), 2);
    word stopped_at = counter;
    sleep_for(2 * MILLISECOND);
    EQUAL(counter, stopped_at);
    sleep_for(38 * MILLISECOND);
    EQUAL(consumed(thread->context), 6);
}

CASE(an_exhausted_thread_is_refilled_at_the_end_of_its_period) {
    outrank_everyone();
    struct thread *thread = thread_with(2, 30, 0);
    word start = now();
    outcome(launch(thread, spin_for, 5 * MILLISECOND));
    BETWEEN(thread->finished_at - start, 29 * MILLISECOND, 31 * MILLISECOND);
}

CASE(an_exhausted_thread_gives_way_to_a_later_deadline) {
    outrank_everyone();
    spinner_with(2, 50);
    struct thread *later = launch(thread_due_at(500), append, 1);
    outcome(later);
    BETWEEN(later->finished_at, MILLISECOND, 4 * MILLISECOND);
}

CASE(configure_refills_an_exhausted_context) {
    outrank_everyone();
    struct thread *thread = spinner_with(1, 1000);
    sleep_for(3 * MILLISECOND);
    OK(invoke(thread->context, SC_CONFIGURE, 2, 1000));
    sleep_for(5 * MILLISECOND);
    EQUAL(consumed(thread->context), 3);
}

CASE(suspending_and_resuming_does_not_refill) {
    outrank_everyone();
    struct thread *thread = spinner_with(1, 1000);
    sleep_for(3 * MILLISECOND);
    OK(invoke(thread->tcb, TCB_SUSPEND));
    OK(invoke(thread->tcb, TCB_RESUME));
    sleep_for(3 * MILLISECOND);
    EQUAL(consumed(thread->context), 1);
}

CASE(a_thread_that_wakes_after_its_period_gets_a_new_deadline) {
    outrank_everyone();
    struct thread *late = run(thread_with(5, 20, 0), append, 0);
    sleep_for(100 * MILLISECOND);
    launch(late, append, 2);
    launch(thread_with(5, 25, 0), append, 3);
    launch(thread_with(5, 15, 0), append, 1);
    settle();
    EQUAL(order, 123);
}

CASE(a_thread_still_running_when_its_period_ends_gets_a_new_deadline) {
    outrank_everyone();
    struct thread *late = thread_with(4, 6, 0);
    sleep_for(3 * MILLISECOND);
    launch(late, count_up, (word)&counter);
    struct thread *next = launch(thread_due_at(9), append, 1);
    outcome(next);
    BETWEEN(next->finished_at, 6 * MILLISECOND, 7 * MILLISECOND);
}

CASE(two_threads_with_full_budgets_share_a_cpu_in_turns) {
    outrank_everyone();
    struct thread *first = spinner_with(2, 2), *second = spinner_with(2, 2);
    sleep_for(16 * MILLISECOND);
    BETWEEN(consumed(first->context), 6, 10);
    BETWEEN(consumed(first->context) + consumed(second->context), 15, 17);
}

CASE(edf_meets_every_deadline_of_a_full_load) {
    outrank_everyone();
    struct thread *fast = spinner_with(2, 4), *slow = spinner_with(3, 6);
    sleep_for(24 * MILLISECOND);
    BETWEEN(consumed(fast->context), 11, 13);
    BETWEEN(consumed(slow->context), 11, 13);
}

CASE(a_background_thread_runs_last_and_without_limit) {
    outrank_everyone();
    struct thread *background = spinner_with(1, 0);
    launch(thread_due_at(BIT(63)), append, 1);
    sleep_for(5 * MILLISECOND);
    EQUAL(order, 1);
    BETWEEN(consumed(background->context), 4, 6);
}

CASE(yield_to_hands_over_the_remaining_budget) {
    struct thread *receiver = thread_with(1, 1000, 0), *giver = thread_with(4, 1000, 0);
    outrank_everyone();
    begin(giver, SYS_INVOKE, giver->context, SC_YIELD_TO, receiver->context);
    launch(receiver, count_up, (word)&counter);
    sleep_for(10 * MILLISECOND);
    EQUAL(consumed(receiver->context), 5);
    EXPECT(is_blocked(giver));
}

CASE(a_blocked_thread_uses_no_time) {
    struct thread *sleeper = async(SYS_NANOSLEEP, 1);
    sleep_for(20 * MILLISECOND);
    GIVES(invoke(sleeper->context, SC_CONSUMED), 0);
}

CASE(computing_counts_as_user_time) {
    struct thread *thread = new_thread();
    outcome(launch(thread, spin_for, 5 * MILLISECOND));
    GIVES(invoke(thread->tcb, TCB_GET_CPU_TIMES), 0);
    BETWEEN(ipc->words[0], 4, 6);
    BETWEEN(ipc->words[1], 0, 1);
    BETWEEN(consumed(thread->context), 4, 6);
}

CASE(syscalls_count_as_system_time) {
    while (now() < 3 * MILLISECOND + 100 * MICROSECOND)
        continue;
    OK(invoke(SELF, TCB_GET_CPU_TIMES));
    BETWEEN(ipc->words[0], 0, 1);
    BETWEEN(ipc->words[1], 2, 3);
}
