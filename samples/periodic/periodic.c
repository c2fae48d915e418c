/* Two periodic tasks and a greedy one share a CPU. Budgets keep the greedy one from hurting them.
 */
#include <stdio.h>
#include <trona.h>

/* All times are in ticks of 1 ms. */
enum { RUN_TIME = 120 };

struct task {
    const char *name;
    unsigned budget, period;
    unsigned work; /* For each job. A job is released in each period, and is due at its end. */
    unsigned finished, late;
    struct trona_thread *thread;
};

static struct task tasks[] = {
    {.name = "fast", .budget = 3, .period = 10, .work = 2},
    {.name = "slow", .budget = 9, .period = 30, .work = 7},
    {.name = "greedy", .budget = 4, .period = 20, .work = 30},
};

static uint64_t start;

static uint64_t now(void) {
    return trona_uptime() / TRONA_MILLISECOND;
}

static void sleep_until(uint64_t tick) {
    uint64_t uptime = trona_uptime();
    if (uptime < tick * TRONA_MILLISECOND)
        trona_sleep(tick * TRONA_MILLISECOND - uptime);
}

static uint64_t ticks_used(void) {
    uint64_t user, system;
    trona_tcb_cpu_times(trona_thread_tcb(trona_thread_self()), &user, &system);
    return user + system;
}

static void *run(void *argument) {
    struct task *task = argument;
    for (uint64_t release = start; release < start + RUN_TIME; release += task->period) {
        sleep_until(release);
        for (uint64_t done = ticks_used() + task->work; ticks_used() < done;) {
            if (now() >= start + RUN_TIME)
                return NULL;
        }
        task->finished++;
        task->late += now() > release + task->period;
    }
    return NULL;
}

int main(void) {
    /* Each task sleeps past the end of its first period, so that all begin a fresh one at once. */
    start = now() + 40;
    for (struct task *task = tasks; task < tasks + 3; task++) {
        struct trona_thread_options options = {
            .name = task->name, .budget = task->budget, .period = task->period, .pinned = true};
        if (trona_thread_create(&task->thread, &options, run, task))
            return 1;
    }
    for (struct task *task = tasks; task < tasks + 3; task++) {
        trona_thread_join(task->thread, NULL);
        printf("%s: finished %u of %u jobs, %u late\n", task->name, task->finished,
               RUN_TIME / task->period, task->late);
    }
    return 0;
}
