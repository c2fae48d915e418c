/* File mappings: mmsrv maps the memory, and the file server fetches the job and fills it. */
#include "requests.h"
#include <trona/watch.h>

enum { MAX_JOBS = 256 };

struct job {
    trona_cap caller;
    uint64_t badge, pid, fd, offset, bytes, address;
    struct backing *backing;
};

static struct job jobs[MAX_JOBS];
static unsigned oldest;
static unsigned waiting;
static uint64_t file_server;
static trona_cap file_server_notification;

int map_file(struct client *client, const struct trona_request *request) {
    const uint64_t *word = request->msg.regs;
    struct job job = {0, client->badge, client->pid, word[0], word[1], word[2], 0, NULL};
    uint64_t prot = word[3], flags = word[4];
    struct mapping mapping;
    if (job.offset % PAGE_BYTES || mapping_from_request(&mapping, word[5], job.bytes, prot, flags))
        return TRONA_INVALID_ARGUMENT;
    /* The mapping is a copy, so writes could not reach the file. */
    if (!file_server_notification || (flags & MEMORY_SHARED && prot & MEMORY_WRITE))
        return TRONA_NOT_SUPPORTED;
    if (waiting == MAX_JOBS)
        return TRONA_BUSY;

    mapping.commitment = COMMIT_NOW;
    mapping.in_one_object = true;
    int error = mapping_place(client, &mapping, flags & MEMORY_FIXED);
    if (error)
        return error;
    if ((error = trona_save_caller(&job.caller))) {
        range_unmap(client, mapping.address, mapping.pages);
        return error;
    }
    job.address = mapping.address;
    job.backing = region_at(client, job.address)->backing;
    job.backing->references++;
    job.backing->can_grow = false;
    jobs[(oldest + waiting++) % MAX_JOBS] = job;
    trona_signal(file_server_notification, TRONA_WATCH_FILE_MAPPINGS);
    return TRONA_NO_REPLY;
}

int watch_files(struct trona_request *request) {
    trona_cap_release(file_server_notification);
    file_server = request->msg.regs[0];
    file_server_notification = trona_keep_cap(request, 0);
    return file_server_notification ? TRONA_OK : TRONA_INVALID_ARGUMENT;
}

static int check_job(const struct trona_request *request) {
    if (!file_server || request->badge != file_server)
        return TRONA_INSUFFICIENT_RIGHTS;
    return waiting ? TRONA_OK : TRONA_NOT_FOUND;
}

int next_file_mapping(struct trona_request *request) {
    int error = check_job(request);
    if (error)
        return error;
    const struct job *job = &jobs[oldest];
    request->reply = TRONA_MSG(0, job->pid, job->fd, job->offset, job->bytes);
    return trona_stage_cap(job->backing->object.cap);
}

int finish_file_mapping(const struct trona_request *request) {
    int error = check_job(request);
    if (error)
        return error;
    struct job job = jobs[oldest];
    oldest = (oldest + 1) % MAX_JOBS;
    waiting--;

    uint64_t outcome = request->msg.regs[0];
    struct client *client = client_find(job.badge);
    const struct region *region = client ? region_at(client, job.address) : NULL;
    if (outcome && region && region->backing == job.backing)
        range_unmap(client, job.address, trona_pages(job.bytes));
    backing_release(job.backing);
    trona_reply_to(job.caller, &TRONA_MSG(outcome, outcome ? 0 : job.address));
    return TRONA_OK;
}
