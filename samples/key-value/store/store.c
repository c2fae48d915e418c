/* A server that tells its clients apart by badge, and puts off the replies it cannot give yet. */
#include "../store.h"
#include <stdio.h>
#include <string.h>
#include <trona.h>

enum { MAX_ENTRIES = 16, MAX_WAITERS = 4 };

struct entry {
    char key[STORE_MAX_KEY];
    uint64_t value;
    uint64_t owner; /* The badge of the client that set it, or 0 while it has no value. */
    trona_cap waiters[MAX_WAITERS];
    int waiter_count;
};

static struct entry entries[MAX_ENTRIES];

/* Finds or adds the entry for the key at word `index` of a request. */
static int look_up(const struct trona_msg *msg, size_t index, struct entry **found) {
    char key[STORE_MAX_KEY];
    if (trona_msg_get_string(msg, index, key, sizeof key) != TRONA_OK || key[0] == '\0')
        return TRONA_INVALID_ARGUMENT;
    for (struct entry *entry = entries; entry < entries + MAX_ENTRIES; entry++) {
        if (entry->key[0] == '\0')
            strcpy(entry->key, key);
        if (strcmp(entry->key, key) == 0) {
            *found = entry;
            return TRONA_OK;
        }
    }
    return TRONA_OUT_OF_MEMORY;
}

static int set(struct entry *entry, const struct trona_request *request) {
    if (entry->owner != 0 && entry->owner != request->badge)
        return TRONA_INSUFFICIENT_RIGHTS;
    entry->owner = request->badge;
    entry->value = request->msg.regs[0];
    printf("store: %s is set, %d waiting\n", entry->key, entry->waiter_count);
    while (entry->waiter_count > 0)
        trona_reply_to(entry->waiters[--entry->waiter_count], &TRONA_MSG(TRONA_OK, entry->value));
    return TRONA_OK;
}

static int get(struct entry *entry, struct trona_request *request) {
    if (entry->owner != 0)
        return trona_reply_word(request, entry->value);
    if (entry->waiter_count == MAX_WAITERS)
        return TRONA_BUSY;
    /* The right to answer this call becomes a cap, and the server is free for the next one. */
    int error = trona_save_caller(&entry->waiters[entry->waiter_count]);
    if (error != TRONA_OK)
        return error;
    entry->waiter_count++;
    printf("store: %s has no value yet\n", entry->key);
    return TRONA_NO_REPLY;
}

static int handle(struct trona_request *request) {
    bool sets = request->msg.label == STORE_SET;
    if (!sets && request->msg.label != STORE_GET)
        return TRONA_INVALID_OPERATION;
    struct entry *entry;
    int error = look_up(&request->msg, sets ? 1 : 0, &entry);
    if (error != TRONA_OK)
        return error;
    return sets ? set(entry, request) : get(entry, request);
}

int main(void) {
    return trona_serve(&(struct trona_server){.handle = handle});
}
