/* Affinity, placement, cross-CPU wake-ups, rebalancing and TLB shootdown. */
#include "harness.h"

static volatile word counters[4];

static word user_time_of(word cpu) {
    struct system_info info;
    struct cpu_times times[4];
    OK(sys(SYS_SYSINFO, &info, times, 4));
    return times[cpu].user_ns;
}

/** The set of CPUs that run user code for most of the next three ticks. */
static word busy_cpus(void) {
    word before[4], busy = 0;
    for (word cpu = 0; cpu < 4; cpu++)
        before[cpu] = user_time_of(cpu);
    sleep_for(3 * MILLISECOND);
    for (word cpu = 0; cpu < 4; cpu++)
        busy |= user_time_of(cpu) - before[cpu] > 3 * MILLISECOND / 2 ? BIT(cpu) : 0;
    return busy;
}

static struct thread *spinner_on(word cpu, word index) {
    return launch(pin(new_thread(), cpu), count_up, (word)&counters[index]);
}

CASE(affinity_names_an_existing_cpu_or_any) {
    cap tcb = new_tcb();
    GIVES(invoke(tcb, TCB_SET_AFFINITY, cpu_count() - 1), 0);
    OK(invoke(tcb, TCB_SET_AFFINITY, 0xFFFFFFFF));
    FAILS(invoke(tcb, TCB_SET_AFFINITY, cpu_count()), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(tcb, TCB_SET_AFFINITY, BIT(32)), TRONA_INVALID_ARGUMENT);
}

FOUR_CPU_CASE(pinned_threads_run_on_their_cpus_in_parallel) {
    spinner_on(1, 0);
    spinner_on(3, 1);
    EQUAL(busy_cpus(), BIT(1) | BIT(3));
}

FOUR_CPU_CASE(a_running_thread_moves_when_its_affinity_changes) {
    struct thread *thread = spinner_on(1, 0);
    settle();
    pin(thread, 2);
    EQUAL(busy_cpus(), BIT(2));
}

FOUR_CPU_CASE(a_thread_can_move_itself_and_keeps_its_registers) {
    set_vector_register(77);
    OK(invoke(SELF, TCB_SET_AFFINITY, 3));
    spin_for(3 * MILLISECOND);
    BETWEEN(user_time_of(3), 2 * MILLISECOND, 4 * MILLISECOND);
    EQUAL(get_vector_register(0), 77);
}

FOUR_CPU_CASE(a_free_thread_wakes_on_the_cpu_it_last_ran_on) {
    struct thread *thread = run(pin(new_thread(), 2), get_vector_register, 0);
    launch(pin(thread, AFFINITY_ANY), count_up, (word)counters);
    EQUAL(busy_cpus(), BIT(2));
}

FOUR_CPU_CASE(free_threads_are_spread_over_idle_cpus) {
    outrank_everyone();
    for (word i = 0; i < 3; i++) {
        struct thread *thread = run(pin(new_thread(), 1), get_vector_register, 0);
        launch(pin(thread, AFFINITY_ANY), count_up, (word)&counters[i]);
    }
    int tries = 0;
    while (__builtin_popcountl(busy_cpus()) < 3 && tries < 40)
        tries++;
    EXPECT(tries < 40);
}

FOUR_CPU_CASE(pinned_threads_are_not_rebalanced) {
    spinner_on(2, 0);
    spinner_on(2, 1);
    sleep_for(25 * MILLISECOND);
    EQUAL(busy_cpus(), BIT(2));
    EXPECT(counters[0] > 0 && counters[1] > 0);
}

static word time_to_wake(struct thread *waiter) {
    cap notification = new_notification();
    begin(waiter, SYS_WAIT, notification);
    word start = now();
    OK(sys(SYS_SIGNAL, notification, 1));
    OK(outcome(waiter));
    return waiter->finished_at - start;
}

FOUR_CPU_CASE(an_idle_cpu_is_woken_without_waiting_for_a_tick) {
    BETWEEN(time_to_wake(pin(new_thread(), 2)), 0, 200 * MICROSECOND);
}

FOUR_CPU_CASE(an_earlier_deadline_preempts_another_cpu_without_waiting_for_a_tick) {
    launch(pin(thread_due_at(900), 2), count_up, (word)counters);
    BETWEEN(time_to_wake(pin(thread_due_at(500), 2)), 0, 200 * MICROSECOND);
}

FOUR_CPU_CASE(a_loan_preempts_on_the_servers_cpu) {
    cap endpoint = new_endpoint();
    struct thread *server = begin(pin(thread_due_at(900), 2), SYS_RECV, endpoint);
    run(pin(thread_due_at(500), 2), count_up, (word)counters);
    begin(thread_due_at(200), SYS_CALL, endpoint);
    EXPECT(!is_blocked(server));
}

static word add_atomically(word times) {
    while (times-- > 0)
        __atomic_fetch_add(counters, 1, __ATOMIC_RELAXED);
    return 0;
}

FOUR_CPU_CASE(atomic_additions_from_every_cpu_are_all_counted) {
    struct thread *threads[] = {new_thread(), new_thread(), new_thread()};
    for (size_t i = 0; i < COUNT(threads); i++)
        launch(threads[i], add_atomically, 30000);
    add_atomically(30000);
    for (size_t i = 0; i < COUNT(threads); i++)
        outcome(threads[i]);
    EQUAL(counters[0], 120000);
}

static word publish_the_time(word rounds) {
    word backwards = 0;
    while (rounds-- > 0) {
        word latest = counters[0], time = now();
        backwards += time < latest;
        counters[0] = time;
    }
    return backwards;
}

FOUR_CPU_CASE(the_clock_never_runs_backwards_between_cpus) {
    struct thread *first = new_thread(), *second = new_thread();
    launch(first, publish_the_time, 300);
    launch(second, publish_the_time, 300);
    GIVES(outcome(first), 0);
    GIVES(outcome(second), 0);
}

static cap handler;

/** A 16-page MO at VA, whose first page a thread on another CPU keeps writing. */
static cap mo_under_constant_writes(void) {
    cap mo = numbered_mo(4);
    map_mo(OWN_SPACE, mo, VA, 16, RW);
    struct thread *writer = pin(new_thread(), 3);
    handler = watch_faults(writer);
    run(writer, count_up, VA);
    return mo;
}

static void expect_the_writer_to_fault(void) {
    EXPECT(!has_no_sender(handler));
    EQUAL(ipc->label, FAULT_VM);
    EQUAL(ipc->mr[0], VA);
}

FOUR_CPU_CASE(unmapping_a_page_reaches_other_cpus) {
    cap mo = mo_under_constant_writes();
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA, 1));
    word last = mo_word(mo, 0);
    expect_the_writer_to_fault();
    EQUAL(mo_word(mo, 0), last);
}

FOUR_CPU_CASE(unmapping_a_long_range_reaches_other_cpus) {
    mo_under_constant_writes();
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA, 16));
    expect_the_writer_to_fault();
}

FOUR_CPU_CASE(write_protection_reaches_other_cpus) {
    mo_under_constant_writes();
    OK(invoke(OWN_SPACE, VSPACE_PROTECT, VA, RO));
    word last = AT(VA);
    expect_the_writer_to_fault();
    EQUAL(AT(VA), last);
}

FOUR_CPU_CASE(destroying_a_memory_object_reaches_other_cpus) {
    delete_cap(mo_under_constant_writes());
    expect_the_writer_to_fault();
}

FOUR_CPU_CASE(a_snapshot_is_safe_from_a_writer_on_another_cpu) {
    cap snapshot = clone_of(mo_under_constant_writes());
    word frozen = mo_word(snapshot, 0);
    settle();
    EQUAL(mo_word(snapshot, 0), frozen);
    EXPECT(AT(VA) > frozen);
}

static word wait_for_a_change(word va) {
    for (word first = AT(va); AT(va) == first;)
        execute_pairs(MICROSECOND);
    return AT(va);
}

FOUR_CPU_CASE(a_copy_made_on_write_replaces_the_page_on_other_cpus) {
    map_mo(OWN_SPACE, clone_of(numbered_mo(0)), VA, 1, RW);
    struct thread *reader = run(new_thread(), wait_for_a_change, VA);
    AT(VA) = 7;
    GIVES(outcome(reader), 7);
}
