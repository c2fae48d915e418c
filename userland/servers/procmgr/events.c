/* Tells the file server of forks, execs and ends, without ever waiting for it. */
#include "process.h"
#include <string.h>

enum { MAX_EVENTS = 4096 };

static struct trona_process_event events[MAX_EVENTS];
static unsigned oldest;
static unsigned waiting;
static uint32_t watcher;
static trona_cap watcher_notification;

void event_post(enum trona_process_event_kind kind, const struct process *process) {
    if (!watcher || waiting == MAX_EVENTS)
        return;
    if (waiting == 0)
        oldest = 0;
    events[(oldest + waiting++) % MAX_EVENTS] =
        (struct trona_process_event){kind, process->pid, process->parent};
    trona_signal(watcher_notification, TRONA_WATCH_PROCESSES);
}

int handle_watch(const struct process *process, struct trona_request *request) {
    if (!process->is_service || strcmp(process->recipe.name, "vfs") != 0)
        return TRONA_INSUFFICIENT_RIGHTS;
    trona_cap notification = trona_keep_cap(request, 0);
    if (!notification)
        return TRONA_INVALID_ARGUMENT;
    trona_stage_cap(notification);
    int error = trona_request(trona_mmsrv_ep(), &TRONA_MSG(MM_WATCH_FILES, process->pid));
    trona_cap_release(watcher_notification);
    watcher_notification = notification;
    watcher = process->pid;
    waiting = 0;
    return error;
}

int handle_next_event(const struct process *process, struct trona_request *request) {
    if (process->pid != watcher)
        return TRONA_INSUFFICIENT_RIGHTS;
    if (waiting == 0)
        return TRONA_NOT_FOUND;
    const struct trona_process_event *event = &events[oldest];
    request->reply = TRONA_MSG(TRONA_OK, event->kind, event->pid, event->parent);
    oldest = (oldest + 1) % MAX_EVENTS;
    waiting--;
    return TRONA_OK;
}
