/*
 * The faults that the kernel could not resolve. procmgr calls mmsrv, so mmsrv cannot call it to
 * have a process ended: it queues a report and signals, and procmgr fetches the report.
 */
#include "requests.h"
#include <string.h>

/* One for each process and each thread that procmgr can have. */
enum { MAX_REPORTS = 8192, MAX_STARVED = 64 };

static struct fault_report reports[MAX_REPORTS];
static unsigned oldest;
static unsigned waiting;
static trona_cap procmgr_notification;

static trona_cap starved[MAX_STARVED];
static unsigned starved_count;

static void report(const struct client *client, uint64_t badge, enum fault_kind kind,
                   uint64_t cause, uint64_t address) {
    if (waiting == 0)
        oldest = 0;
    if (waiting < MAX_REPORTS)
        reports[(oldest + waiting++) % MAX_REPORTS] = (struct fault_report){
            client->pid, badge >> FAULT_BADGE_THREAD_SHIFT, kind, cause, address};
    if (procmgr_notification)
        trona_signal(procmgr_notification, 1);
}

static int report_fatal(struct client *client, uint64_t badge, enum fault_kind kind, uint64_t cause,
                        uint64_t address) {
    if (!client->is_doomed)
        report(client, badge, kind, cause, address);
    client->is_doomed = true;
    return TRONA_NO_REPLY;
}

static bool permits(const struct region *region, uint64_t cause) {
    uint32_t needed = VSPACE_FLAG_USER | (cause & VM_FAULT_WRITE ? VSPACE_FLAG_WRITABLE : 0) |
                      (cause & VM_FAULT_FETCH ? VSPACE_FLAG_EXECUTABLE : 0);
    return (region->flags & needed) == needed;
}

/* The process that has most is ended, and not whichever happened to want the next page. */
static int handle_starvation(struct client *client, uint64_t address) {
    struct client *victim = largest_client();
    if (victim && victim != client && starved_count < MAX_STARVED &&
        trona_save_caller(&starved[starved_count]) == TRONA_OK) {
        starved_count++;
        client->fault_page = 0;
        client = victim;
    }
    return report_fatal(client, 0, REPORT_NO_MEMORY, 0, address);
}

void retry_starved_faults(void) {
    while (starved_count > 0)
        trona_reply_to(starved[--starved_count], &TRONA_MSG(TRONA_OK));
}

/* A permitted access faults when its pool and the kernel are out of pages. Others may have some. */
static int handle_page_fault(struct client *client, uint64_t badge, uint64_t address,
                             uint64_t cause) {
    const struct region *region = region_at(client, address);
    if (!region || !permits(region, cause))
        return report_fatal(client, badge, REPORT_BAD_ACCESS, cause, address);

    bool is_repeat = client->fault_page == trona_page_floor(address);
    client->fault_page = trona_page_floor(address);
    client->fault_retries = is_repeat ? client->fault_retries + 1 : 0;
    bool is_short = kernel_free_frames() < KERNEL_FRAME_RESERVE;
    /* Otherwise the page was being mapped anew just then, which deserves one more try. */
    unsigned patience = is_short ? pool_count : !area_is_stack(region->flags);
    if (client->fault_retries >= patience)
        return is_short ? handle_starvation(client, address)
                        : report_fatal(client, badge, REPORT_BAD_ACCESS, cause, address);
    if (is_short && region->backing->pool)
        trona_mo_commit(region->backing->object.cap, 0, 0, pools[client->fault_retries].untyped);
    return TRONA_OK;
}

int handle_fault(struct client *client, const struct trona_request *request) {
    const uint64_t *word = request->msg.regs;
    bool from_procmgr_thread = request->badge >> FAULT_BADGE_THREAD_SHIFT;
    if (request->msg.label == FAULT_THREAD_EXIT) {
        if (!from_procmgr_thread)
            return TRONA_OK;
        report(client, request->badge, REPORT_THREAD_EXIT, 0, 0);
        return TRONA_NO_REPLY;
    }
    if (request->msg.length != MSG_REGISTER_WORDS)
        return TRONA_INVALID_ARGUMENT;
    if (request->msg.label == FAULT_VM)
        return handle_page_fault(client, request->badge, word[0], word[1]);
    if (request->msg.label == FAULT_USER_EXCEPTION)
        return report_fatal(client, request->badge, REPORT_EXCEPTION, word[0], word[2]);
    /* After the reply to a cap fault, the syscall fails and the program goes on. */
    return TRONA_OK;
}

int watch_faults(struct trona_request *request) {
    trona_cap_release(procmgr_notification);
    procmgr_notification = trona_keep_cap(request, 0);
    return procmgr_notification ? TRONA_OK : TRONA_INVALID_ARGUMENT;
}

int next_fault(struct trona_request *request) {
    if (waiting == 0)
        return TRONA_NOT_FOUND;
    struct client *client = client_find(reports[oldest].pid);
    if (client)
        client->is_doomed = false;
    memcpy(request->reply.regs, &reports[oldest], sizeof *reports);
    request->reply.length = sizeof *reports / sizeof(uint64_t);
    oldest = (oldest + 1) % MAX_REPORTS;
    waiting--;
    return TRONA_OK;
}
