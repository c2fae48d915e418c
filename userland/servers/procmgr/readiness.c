/* A PM_SPAWN that is answered only when the new process says that it is ready. */
#include "process.h"

uint64_t next_ready_by;

static void note_deadline(uint64_t ready_by) {
    if (ready_by && (!next_ready_by || ready_by < next_ready_by))
        next_ready_by = ready_by;
}

int watch_readiness(struct process *process) {
    return readiness_watch_start(&process->watch, process->child.readiness, own_notification,
                                 "procmgr", process->name);
}

int await_ready(struct process *process, uint64_t timeout_ns) {
    int error;
    if ((error = watch_readiness(process)) || (error = trona_save_caller(&process->spawner)))
        return error;
    if (timeout_ns && __builtin_add_overflow(trona_uptime(), timeout_ns, &process->ready_by))
        process->ready_by = 0;
    note_deadline(process->ready_by);
    return TRONA_OK;
}

void answer_spawner(struct process *process, int error) {
    /* A process may say that it is ready and end at once. */
    if (error == TRONA_CANCELLED && readiness_watch_has_fired(&process->watch))
        error = TRONA_OK;
    readiness_watch_stop(&process->watch);
    if (!process->spawner)
        return;
    trona_reply_to(process->spawner, &TRONA_MSG(error, error ? 0 : process->pid));
    process->spawner = 0;
    if (error) {
        /* The spawner never learns the pid, so it could not wait for it. */
        process->parent = PID_INIT;
        process->respawns = false;
    }
}

void check_readiness(void) {
    uint64_t now = trona_uptime();
    next_ready_by = 0;
    for (struct process *process = processes, *next; process; process = next) {
        next = process->next;
        if (!process->spawner)
            continue;
        if (process->watch.is_ready) {
            answer_spawner(process, TRONA_OK);
        } else if (process->ready_by && now >= process->ready_by) {
            answer_spawner(process, TRONA_TIMEOUT);
            process_end(process, SIGNAL_KILL);
        } else {
            note_deadline(process->ready_by);
        }
    }
}
