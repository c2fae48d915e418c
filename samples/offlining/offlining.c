/* Takes CPU 1 offline for a while. A timer that was set there still fires, on CPU 0. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/neutrino.h>
#include <trona.h>

enum { STAYS = 0, LEAVES = 1, THIS_CPU = -1 };

static void must(int result, const char *what) {
    if (result < 0) {
        printf("cannot %s: %s\n", what, strerror(-result));
        exit(1);
    }
}

static void *sleeper(void *unused) {
    /* A timer belongs to the CPU on which it is set. */
    trona_sleep(10 * TRONA_MILLISECOND);
    puts("the sleeper woke on time");
    return unused;
}

static void go_offline(void) {
    must(TimerDelegate_r(_NTO_TIMER_DELEGATE, THIS_CPU, STAYS), "delegate the timers");
    must(SchedCtl_r(SCHED_PROCESSOR_OFFLINE, NULL, 0), "go offline");
    printf("CPU %d is offline, and CPU %d has its timers\n", LEAVES,
           TimerDelegate_r(_NTO_TIMER_QUERY_DELEGATE, THIS_CPU, 0));
}

static void come_back(void) {
    must(TimerDelegate_r(_NTO_TIMER_RECLAIM, THIS_CPU, STAYS), "reclaim the timers");
    must(SchedCtl_r(SCHED_PROCESSOR_ONLINE, NULL, 0), "come online");
    printf("CPU %d is back\n", LEAVES);
}

int main(void) {
    struct trona_thread *thread;
    struct trona_thread_options options = {.name = "sleeper", .pinned = true, .cpu = LEAVES};
    if (trona_thread_create(&thread, &options, sleeper, NULL)) {
        puts("This needs two CPUs.");
        return 1;
    }
    trona_sleep(2 * TRONA_MILLISECOND);
    trona_tcb_set_affinity(trona_thread_tcb(thread), AFFINITY_ANY);

    /* Only a thread that is pinned there, and that nothing can preempt, may take a CPU away. */
    trona_tcb_set_affinity(CAP_SELF_TCB, LEAVES);
    trona_tcb_set_policy(CAP_SELF_TCB, SCHED_OFFLINING, CLOCK_IST_PRIORITY + 1);
    go_offline();
    /* It may not block before it has reclaimed the timers. A real CPU would power down here. */
    for (uint64_t until = trona_uptime() + 15 * TRONA_MILLISECOND; trona_uptime() < until;)
        continue;
    come_back();
    trona_tcb_set_policy(CAP_SELF_TCB, SCHED_POLICY_EDF, 0);
    return trona_thread_join(thread, NULL);
}
