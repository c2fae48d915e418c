/* Handing a CPU's timers to another CPU, and taking CPUs out of scheduling. */
#include "harness.h"

#define CURRENT_CPU (-1)
#define ANY_CPU (-1)
#define ABOVE_THE_CLOCK 254

#define timers(action, owner, delegate)                                                            \
    invoke(CAP_IRQ_CONTROL, TIMER_DELEGATE, action, owner, delegate)
#define delegate_to(cpu) timers(TIMER_ACTION_DELEGATE, CURRENT_CPU, cpu)
#define reclaim_from(cpu) timers(TIMER_ACTION_RECLAIM, CURRENT_CPU, cpu)
#define query() timers(TIMER_ACTION_QUERY, CURRENT_CPU, 0)

static void become_manager_of(word cpu) {
    OK(invoke(SELF, TCB_SET_AFFINITY, cpu));
    GIVES(invoke(SELF, TCB_SET_SCHED_POLICY, SCHED_POLICY_OFFLINING, ABOVE_THE_CLOCK), 0);
}

/* A manager may not block while its timers are away, so one on another CPU spins on a command. */
enum command { NONE, QUERY, COME_BACK };
static volatile struct manager {
    word delegate, command, answer;
    bool goes_offline, ready;
} managers[4];

static word manage(word cpu) {
    volatile struct manager *self = &managers[cpu];
    OK(delegate_to(self->delegate));
    if (self->goes_offline)
        GIVES(invoke(CAP_IRQ_CONTROL, CPU_OFFLINE), 0);
    self->ready = true;
    while (self->command != COME_BACK) {
        execute_pairs(10 * MICROSECOND);
        if (self->command == QUERY) {
            self->answer = OK(query());
            self->command = NONE;
        }
    }
    OK(reclaim_from(ANY_CPU));
    if (self->goes_offline)
        GIVES(invoke(CAP_IRQ_CONTROL, CPU_ONLINE), 0);
    return 0;
}

static struct thread *manager_thread(word cpu, word priority) {
    struct thread *thread = pin(new_thread(), cpu);
    OK(invoke(thread->tcb, TCB_SET_SCHED_POLICY, SCHED_POLICY_OFFLINING, priority));
    return thread;
}

static void hand_timers(word cpu, word delegate) {
    managers[cpu].delegate = delegate;
    run(manager_thread(cpu, ABOVE_THE_CLOCK), manage, cpu);
    EXPECT(managers[cpu].ready);
}

static void take_offline(word cpu, word delegate) {
    managers[cpu].goes_offline = true;
    hand_timers(cpu, delegate);
}

static word command(word cpu, enum command what) {
    managers[cpu].command = what;
    settle();
    return managers[cpu].answer;
}

/** A free thread that armed a timer on that CPU. */
static struct thread *sleeper_from(word cpu, word nanoseconds) {
    return pin(begin(pin(new_thread(), cpu), SYS_NANOSLEEP, 0, nanoseconds), AFFINITY_ANY);
}

static void expect_to_wake_on_time(struct thread *sleeper, word due) {
    OK(outcome(sleeper));
    BETWEEN(sleeper->finished_at, due, due + TICK_NS + 200 * MICROSECOND);
}

ONE_CPU_CASE(a_uniprocessor_does_not_support_delegation) {
    become_manager_of(0);
    FAILS(delegate_to(0), TRONA_NOT_SUPPORTED);
    FAILS(reclaim_from(ANY_CPU), TRONA_NOT_SUPPORTED);
    FAILS(query(), TRONA_NOT_SUPPORTED);
    REFUSED(invoke(CAP_IRQ_CONTROL, CPU_OFFLINE));
}

FOUR_CPU_CASE(delegate_query_and_reclaim) {
    become_manager_of(1);
    GIVES(delegate_to(2), 0);
    GIVES(query(), 2);
    GIVES(reclaim_from(2), 0);
    FAILS(reclaim_from(2), TRONA_NOT_FOUND);
}

FOUR_CPU_CASE(the_owner_may_be_named_and_query_ignores_the_delegate) {
    become_manager_of(1);
    OK(timers(TIMER_ACTION_DELEGATE, 1, 3));
    GIVES(timers(TIMER_ACTION_QUERY, 1, 99), 3);
    OK(timers(TIMER_ACTION_RECLAIM, 1, ANY_CPU));
}

FOUR_CPU_CASE(there_is_no_delegate_to_find_before_a_delegation) {
    become_manager_of(1);
    FAILS(query(), TRONA_NOT_FOUND);
    FAILS(reclaim_from(ANY_CPU), TRONA_NOT_FOUND);
}

FOUR_CPU_CASE(reclaiming_from_the_wrong_cpu_changes_nothing) {
    become_manager_of(1);
    OK(delegate_to(2));
    REFUSED(reclaim_from(3));
    GIVES(query(), 2);
}

FOUR_CPU_CASE(cpus_that_do_not_exist_are_invalid) {
    become_manager_of(1);
    FAILS(delegate_to(4), TRONA_INVALID_ARGUMENT);
    FAILS(delegate_to(ANY_CPU), TRONA_INVALID_ARGUMENT);
    FAILS(reclaim_from(4), TRONA_INVALID_ARGUMENT);
    FAILS(timers(TIMER_ACTION_DELEGATE, 4, 0), TRONA_INVALID_ARGUMENT);
}

FOUR_CPU_CASE(a_cpu_cannot_be_its_own_delegate) {
    become_manager_of(1);
    REFUSED(delegate_to(1));
}

FOUR_CPU_CASE(an_unknown_action_and_another_cpus_timers_are_bad_requests) {
    become_manager_of(1);
    FAILS(timers(3, CURRENT_CPU, 0), TRONA_BAD_REQUEST);
    FAILS(timers(TIMER_ACTION_DELEGATE, 2, 0), TRONA_BAD_REQUEST);
}

FOUR_CPU_CASE(the_caller_must_be_pinned) {
    become_manager_of(AFFINITY_ANY);
    FAILS(delegate_to(3), TRONA_BAD_REQUEST);
}

FOUR_CPU_CASE(the_caller_must_have_the_offlining_policy) {
    FAILS(delegate_to(1), TRONA_WRONG_POLICY);
    become_manager_of(0);
    OK(invoke(SELF, TCB_SET_SCHED_POLICY, SCHED_POLICY_EDF));
    FAILS(delegate_to(1), TRONA_WRONG_POLICY);
}

FOUR_CPU_CASE(the_caller_must_outrank_the_clock) {
    OK(invoke(SELF, TCB_SET_SCHED_POLICY, SCHED_POLICY_OFFLINING, CLOCK_IST_PRIORITY));
    FAILS(delegate_to(1), TRONA_OUT_OF_RANGE);
}

FOUR_CPU_CASE(the_caller_must_hold_irq_control) {
    become_manager_of(1);
    cap weak = without(CAP_IRQ_CONTROL, RIGHT_CONFIGURE);
    const word labels[] = {TIMER_DELEGATE, CPU_OFFLINE, CPU_ONLINE};
    for (size_t i = 0; i < COUNT(labels); i++) {
        FAILS(invoke(weak, labels[i], TIMER_ACTION_DELEGATE, 1, 0), TRONA_INSUFFICIENT_RIGHTS);
        REFUSED(invoke(CAP_COM1_IRQ, labels[i], TIMER_ACTION_DELEGATE, 1, 0));
    }
}

FOUR_CPU_CASE(a_cpu_whose_timers_are_away_is_refused_as_a_delegate) {
    hand_timers(2, 3);
    become_manager_of(1);
    FAILS(delegate_to(2), TRONA_WOULD_BLOCK);
}

FOUR_CPU_CASE(a_delegate_passes_on_all_timers_in_its_care_and_reclaims_only_its_own) {
    hand_timers(2, 3);
    hand_timers(3, 1);
    EQUAL(command(2, QUERY), 1);
    EQUAL(command(3, QUERY), 1);
    command(3, COME_BACK);
    managers[2].answer = 0;
    EQUAL(command(2, QUERY), 1);
}

FOUR_CPU_CASE(a_cpu_goes_offline_only_with_its_timers_away_and_returns_only_with_them_back) {
    become_manager_of(1);
    REFUSED(invoke(CAP_IRQ_CONTROL, CPU_OFFLINE));
    OK(delegate_to(0));
    OK(invoke(CAP_IRQ_CONTROL, CPU_OFFLINE));
    REFUSED(invoke(CAP_IRQ_CONTROL, CPU_ONLINE));
    OK(reclaim_from(0));
    OK(invoke(CAP_IRQ_CONTROL, CPU_ONLINE));
}

FOUR_CPU_CASE(a_sleeper_from_an_offline_cpu_wakes_on_time) {
    word due = now() + 6 * MILLISECOND;
    struct thread *sleeper = sleeper_from(2, 6 * MILLISECOND);
    take_offline(2, 1);
    expect_to_wake_on_time(sleeper, due);
}

FOUR_CPU_CASE(a_sleeper_wakes_on_time_after_two_delegations) {
    word due = now() + 8 * MILLISECOND;
    struct thread *sleeper = sleeper_from(2, 8 * MILLISECOND);
    take_offline(2, 3);
    take_offline(3, 1);
    expect_to_wake_on_time(sleeper, due);
}

FOUR_CPU_CASE(a_sleeper_wakes_on_time_after_its_cpu_has_come_back) {
    word due = now() + 8 * MILLISECOND;
    struct thread *sleeper = sleeper_from(2, 8 * MILLISECOND);
    take_offline(2, 1);
    command(2, COME_BACK);
    expect_to_wake_on_time(sleeper, due);
}

FOUR_CPU_CASE(a_free_thread_leaves_an_offline_cpu) {
    static volatile word counter;
    pin(run(pin(new_thread(), 2), count_up, (word)&counter), AFFINITY_ANY);
    take_offline(2, 1);
    word before = counter;
    settle();
    EXPECT(counter > before);
}

FOUR_CPU_CASE(a_sleeper_pinned_to_an_offline_cpu_wakes_on_time) {
    word due = now() + 6 * MILLISECOND;
    struct thread *sleeper = pin(sleeper_from(2, 6 * MILLISECOND), 2);
    take_offline(2, 1);
    expect_to_wake_on_time(sleeper, due);
}

static volatile word order;

static word append(word digit) {
    order = order * 10 + digit;
    return 0;
}

CASE(the_offlining_policy_is_fifo_by_priority_and_ahead_of_every_deadline) {
    become_manager_of(0);
    launch(thread_due_at(0), append, 4);
    launch(manager_thread(0, 1), append, 2);
    launch(manager_thread(0, 1), append, 3);
    launch(manager_thread(0, 2), append, 1);
    settle();
    EQUAL(order, 1234);
}

CASE(a_policy_needs_configure_and_a_priority_of_1_to_254) {
    cap tcb = new_tcb();
    FAILS(invoke(tcb, TCB_SET_SCHED_POLICY, 2, 1), TRONA_INVALID_ARGUMENT);
    REFUSED(invoke(tcb, TCB_SET_SCHED_POLICY, SCHED_POLICY_OFFLINING, 0));
    REFUSED(invoke(tcb, TCB_SET_SCHED_POLICY, SCHED_POLICY_OFFLINING, 255));
    NEEDS(RIGHT_CONFIGURE, tcb, TCB_SET_SCHED_POLICY, SCHED_POLICY_OFFLINING, 1);
}
