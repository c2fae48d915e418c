/* The process table, and the end of a process's life. */
#include "process.h"
#include <string.h>

enum { MAX_PROCESSES = 1024, PID_LIMIT = 1 << 22 };

static struct process storage[MAX_PROCESSES];
static struct record_pool records = RECORD_POOL(storage);
struct process *processes;

struct process *process_find(uint64_t pid) {
    struct process *process = processes;
    while (process && process->pid != pid)
        process = process->next;
    return process;
}

static uint32_t new_pid(void) {
    static uint32_t last = PID_PROCMGR;
    do
        last = last + 1 < PID_LIMIT ? last + 1 : PID_PROCMGR + 1;
    while (process_find(last));
    return last;
}

struct process *process_create(uint32_t pid, uint32_t parent) {
    struct process *process = record_take(&records);
    if (!process)
        return NULL;
    memset(process, 0, offsetof(struct process, child.cap_table));
    process->pid = pid ? pid : new_pid();
    process->parent = parent;
    struct process **link = &processes;
    while (*link && (*link)->pid < process->pid)
        link = &(*link)->next;
    process->next = *link;
    *link = process;
    return process;
}

static void forget(struct process *process) {
    struct process **link = &processes;
    while (*link != process)
        link = &(*link)->next;
    *link = process->next;
    record_give_back(&records, process);
}

void process_drop_callers(struct process *process) {
    for (unsigned index = 0; index < MAX_WAITERS; index++) {
        trona_cap_release(process->waiters[index].caller);
        process->waiters[index].caller = 0;
    }
    for (struct thread *thread = process->threads; thread; thread = thread->next) {
        trona_cap_release(thread->joiner);
        thread->joiner = 0;
    }
}

static void release(struct process *process) {
    threads_set_running(process, false);
    process_drop_callers(process);
    threads_forget(process, &process->threads);
    answer_spawner(process, TRONA_CANCELLED);
    expansion_withdraw(process);
    child_destroy(&process->child);
    trona_request(trona_rsrcsrv_ep(), &TRONA_MSG(RES_REMOVE_OWNER, process->pid));
}

void process_discard(struct process *process) {
    release(process);
    trona_cap_release(process->service_ep);
    forget(process);
}

static bool matches(const struct process *child, const struct process *parent, uint32_t pid) {
    return child->parent == parent->pid && (pid == TRONA_ANY_CHILD || pid == child->pid);
}

/* Reaps a child that `pid` names, into `reply`. TRONA_WOULD_BLOCK if none of them has ended. */
static int reap(const struct process *parent, uint32_t pid, struct trona_msg *reply) {
    int error = TRONA_NOT_FOUND;
    for (struct process *child = processes; child; child = child->next) {
        if (!matches(child, parent, pid))
            continue;
        if (child->state == TRONA_PROCESS_ZOMBIE) {
            *reply = TRONA_MSG(TRONA_OK, child->status, child->pid);
            forget(child);
            return TRONA_OK;
        }
        error = TRONA_WOULD_BLOCK;
    }
    *reply = TRONA_MSG(error);
    return error;
}

static void tell_parent(uint32_t pid) {
    struct process *parent = process_find(pid);
    if (!parent)
        return;
    for (struct waiter *waiter = parent->waiters; waiter < parent->waiters + MAX_WAITERS;
         waiter++) {
        struct trona_msg reply;
        if (waiter->caller && reap(parent, waiter->pid, &reply) != TRONA_WOULD_BLOCK) {
            trona_reply_to(waiter->caller, &reply);
            waiter->caller = 0;
        }
    }
    signal_deliver(parent, SIGNAL_CHILD);
}

void process_end(struct process *process, int status) {
    release(process);
    process->state = TRONA_PROCESS_ZOMBIE;
    process->status = status;
    event_post(TRONA_PROCESS_ENDED, process);
    if (process->respawns && restart_allowed(&process->restarts, process->name, status & 0xFF))
        respawn(process);
    trona_cap_release(process->service_ep);

    bool leaves_orphans = false;
    for (struct process *child = processes; child; child = child->next) {
        if (child->parent == process->pid) {
            child->parent = PID_INIT;
            leaves_orphans = true;
        }
    }
    tell_parent(process->parent);
    if (leaves_orphans)
        tell_parent(PID_INIT);
}

int handle_wait(struct process *process, struct trona_request *request) {
    uint32_t pid = request->msg.regs[0];
    int error = reap(process, pid, &request->reply);
    if (error != TRONA_WOULD_BLOCK)
        return error;
    if (request->msg.regs[1] & WAIT_NO_HANG) {
        request->reply = TRONA_MSG(TRONA_OK, 0, 0);
        return TRONA_OK;
    }
    for (unsigned index = 0; index < MAX_WAITERS; index++) {
        struct waiter *waiter = &process->waiters[index];
        if (!waiter->caller) {
            waiter->pid = pid;
            error = trona_save_caller(&waiter->caller);
            return error ? error : TRONA_NO_REPLY;
        }
    }
    return TRONA_BUSY;
}

int handle_info(struct trona_request *request) {
    const struct process *process = processes;
    while (process && process->pid < request->msg.regs[0])
        process = process->next;
    if (!process)
        return TRONA_NOT_FOUND;

    struct trona_process_info info = {process->pid, process->parent, .state = process->state};
    memcpy(info.name, process->name, sizeof info.name);
    for (const struct thread *thread = process->threads; thread; thread = thread->next) {
        uint64_t user = 0, system = 0;
        trona_tcb_cpu_times(thread->tcb.cap, &user, &system);
        info.user_ticks += user;
        info.system_ticks += system;
        info.threads += !thread->has_ended;
    }
    struct trona_mem_stats stats;
    if (process->child.vspace &&
        trona_vspace_mem_stats(process->child.vspace, &stats) == TRONA_OK) {
        info.reserved_bytes = stats.reserved_bytes;
        info.resident_pages = stats.resident_pages;
    }
    memcpy(request->reply.regs, &info, sizeof info);
    request->reply.length = sizeof info / sizeof(uint64_t);
    return TRONA_OK;
}
