#include <stdarg.h>
#include <stdio.h>
#include <system/support.h>

enum { LOG_LINE_BYTES = 256, MOST_SHORT_RUNS = 1000, MOST_QUICK_CRASHES = 32 };
#define SHORT_RUN TRONA_SECOND

void system_log(const char *format, ...) {
    char line[LOG_LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    trona_log(line);
}

void *record_take(struct record_pool *pool) {
    void *record = pool->free_list;
    if (record)
        pool->free_list = *(void **)record;
    else if (pool->touched < pool->capacity)
        record = pool->records + pool->touched++ * pool->record_size;
    pool->in_use += record != NULL;
    return record;
}

void record_give_back(struct record_pool *pool, void *record) {
    *(void **)record = pool->free_list;
    pool->free_list = record;
    pool->in_use--;
}

/* The kernel does not tell an untyped's size, but it refuses a piece that is too large. */
unsigned untyped_size_bits(trona_cap untyped, unsigned at_most) {
    trona_cap probe = trona_slot_alloc();
    int error = TRONA_OUT_OF_MEMORY;
    unsigned bits = at_most + 1;
    while (error == TRONA_OUT_OF_MEMORY && bits > OBJ_FRAME_MIN_BITS)
        error = trona_untyped_retype(untyped, OBJ_UNTYPED, --bits, 1, 0, probe);
    trona_cap_release(probe);
    return error || trona_untyped_reset(untyped) ? 0 : bits;
}

bool restart_allowed(struct restart_limit *limit, const char *name, bool crashed) {
    uint64_t now = trona_uptime();
    limit->short_runs = now - limit->started_at < SHORT_RUN ? limit->short_runs + 1 : 0;
    limit->started_at = now;
    if (limit->short_runs < (crashed ? MOST_QUICK_CRASHES : MOST_SHORT_RUNS))
        return true;
    system_log("%s ended within a second %u times running, and is not started again", name,
               limit->short_runs);
    return false;
}
