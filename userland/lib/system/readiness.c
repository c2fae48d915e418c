#include <string.h>
#include <system/spawn.h>

enum { WATCH_TCB, WATCH_SC };

/* What the spawner signals to end the wait. Any other bit is the child's. */
#define ENDED (UINT64_C(1) << 63)

/* It has no TLS and no IPC buffer, and needs neither. */
static _Noreturn void await_readiness(struct readiness_watch *watch) {
    uint64_t bits = 0;
    trona_wait(watch->readiness, &bits);
    watch->is_ready = bits & ~ENDED;
    __atomic_store_n(&watch->is_waiting, false, __ATOMIC_RELEASE);
    trona_futex_wake(&watch->is_waiting, 1);
    trona_signal(watch->wake, 1);
    trona_thread_halt();
}

int readiness_watch_start(struct readiness_watch *watch, trona_cap readiness, trona_cap wake,
                          const char *spawner, const char *name) {
    static const struct trona_object_kind kinds[] = {{OBJ_TCB, 0}, {OBJ_SCHED_CONTEXT, 0}};
    watch->is_ready = false;
    watch->readiness = readiness;
    watch->wake = wake;
    int error = trona_res_alloc_batch(0, kinds, COUNT_OF(kinds), watch->thread);
    if (error)
        return error;

    watch->is_waiting = true;
    trona_cap tcb = watch->thread[WATCH_TCB].cap;
    char title[2 * NAME_BYTES];
    strcpy(stpcpy(stpcpy(title, spawner), "/await-"), name);
    trona_debug_name(tcb, title);
    uint64_t stack_pointer = (uint64_t)watch->stack + sizeof watch->stack - ENTRY_STACK_BIAS;
    trona_tcb_configure(tcb, CAP_SELF_VSPACE, CAP_SELF_CSPACE, 0, 0);
    thread_schedule(tcb, watch->thread[WATCH_SC].cap, DEFAULT_TICKS, DEFAULT_TICKS, AFFINITY_ANY);
    return trona_tcb_write_registers(tcb, true, (uint64_t)await_readiness, stack_pointer,
                                     (uint64_t)watch);
}

/* The thread may have been handed the signal and not have run yet, so it has to answer itself. */
bool readiness_watch_has_fired(struct readiness_watch *watch) {
    if (!watch->thread[WATCH_TCB].cap)
        return false;
    trona_signal(watch->readiness, ENDED);
    while (__atomic_load_n(&watch->is_waiting, __ATOMIC_ACQUIRE))
        trona_futex_wait(&watch->is_waiting, true);
    return watch->is_ready;
}

void readiness_watch_stop(struct readiness_watch *watch) {
    for (unsigned index = 0; index < COUNT_OF(watch->thread); index++) {
        if (watch->thread[index].cap)
            trona_res_free(0, watch->thread[index]);
        watch->thread[index].cap = 0;
    }
    watch->is_ready = false;
}
