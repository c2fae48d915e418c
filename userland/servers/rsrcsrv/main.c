/* The resource server: makes kernel objects for its clients, within their quotas. */
#include "objects.h"

enum { LARGEST_UNTYPED_BITS = 40 };

/* The objects whose caps are in the reply that is on its way. */
static struct object *fresh[MSG_MAX_CAPS];
static unsigned fresh_count;

static bool is_privileged(uint64_t badge) {
    if (badge == PID_INIT || badge == BADGE_AUTHORITY)
        return true;
    const struct owner *owner = owner_find(badge);
    return owner && owner->is_privileged;
}

static void destroy_fresh(void) {
    while (fresh_count > 0)
        object_destroy(fresh[--fresh_count]);
}

static int make_fresh(const struct trona_request *request, uint64_t owner_id, uint64_t type,
                      uint64_t size_bits) {
    struct owner *owner = owner_find_or_add(owner_id);
    if (!owner)
        return TRONA_OUT_OF_MEMORY;
    int error =
        object_create(owner, type, size_bits, is_privileged(request->badge), &fresh[fresh_count]);
    if (error)
        destroy_fresh();
    else
        fresh_count++;
    return error;
}

static int reply_with_fresh(struct trona_request *request) {
    for (unsigned index = 0; index < fresh_count; index++) {
        trona_reply_word(request, object_handle(fresh[index]));
        trona_stage_cap(fresh[index]->cap);
    }
    return trona_reply_word(request, 0);
}

static int alloc_object(struct trona_request *request, uint64_t owner_id) {
    int error = make_fresh(request, owner_id, request->msg.regs[1], request->msg.regs[2]);
    return error ? error : reply_with_fresh(request);
}

static int alloc_batch(struct trona_request *request, uint64_t owner_id) {
    uint64_t count = request->msg.regs[1];
    if (count == 0 || count > MSG_MAX_CAPS)
        return TRONA_INVALID_ARGUMENT;
    for (unsigned index = 0; index < count; index++) {
        uint64_t kind = request->msg.regs[2 + index];
        int error = make_fresh(request, owner_id, kind >> 8, kind & 0xFF);
        if (error)
            return error;
    }
    return reply_with_fresh(request);
}

static int free_handle(const struct trona_request *request, const struct owner *owner) {
    struct object *object = object_find(owner, request->msg.regs[1]);
    if (!object)
        return TRONA_NOT_FOUND;
    object_destroy(object);
    return TRONA_OK;
}

static bool loosens(uint64_t old_limit, uint64_t new_limit) {
    return old_limit && (new_limit == 0 || new_limit > old_limit);
}

static int set_quota(const struct trona_request *request, uint64_t owner_id) {
    uint64_t max_bytes = request->msg.regs[1] & ~QUOTA_PRIVILEGED;
    uint64_t max_handles = request->msg.regs[2] & ~QUOTA_PRIVILEGED;
    bool grants_privilege = (request->msg.regs[1] | request->msg.regs[2]) & QUOTA_PRIVILEGED;
    if (grants_privilege && request->badge != PID_INIT)
        return TRONA_INSUFFICIENT_RIGHTS;
    struct owner *owner = owner_find_or_add(owner_id);
    if (!owner)
        return TRONA_OUT_OF_MEMORY;
    if (!is_privileged(request->badge) &&
        (loosens(owner->max_bytes, max_bytes) || loosens(owner->max_handles, max_handles)))
        return TRONA_INSUFFICIENT_RIGHTS;
    owner->max_bytes = max_bytes;
    owner->max_handles = max_handles;
    owner->is_privileged |= grants_privilege;
    return TRONA_OK;
}

/* MR0, if it is given, bounds the size in bits and saves probing for it. */
static int adopt_untyped(struct trona_request *request) {
    if (request->badge != PID_INIT)
        return TRONA_INSUFFICIENT_RIGHTS;
    uint64_t bound = request->msg.regs[0] ? request->msg.regs[0] : LARGEST_UNTYPED_BITS;
    unsigned order = request->caps[0] ? untyped_size_bits(request->caps[0], bound) : 0;
    return order ? blocks_adopt(trona_keep_cap(request, 0), order) : TRONA_INVALID_ARGUMENT;
}

static int handle_for_owner(struct trona_request *request) {
    uint64_t owner_id = request->msg.regs[0] ? request->msg.regs[0] : request->badge;
    if (owner_id != request->badge && !is_privileged(request->badge))
        return TRONA_INSUFFICIENT_RIGHTS;
    struct owner *owner = owner_find(owner_id);

    switch (request->msg.label) {
    case RES_ALLOC_OBJECT:
        return alloc_object(request, owner_id);
    case RES_ALLOC_BATCH:
        return alloc_batch(request, owner_id);
    case RES_FREE_HANDLE:
        return free_handle(request, owner);
    case RES_RECLAIM_OWNER:
        request->reply = TRONA_MSG(0, 0, owner ? owner_reclaim(owner) : 0);
        return TRONA_OK;
    case RES_QUERY_USAGE:
        request->reply = TRONA_MSG(0, 0, owner ? owner->bytes : 0, owner ? owner->handles : 0);
        return TRONA_OK;
    case RES_SET_QUOTA:
        return set_quota(request, owner_id);
    default:
        if (!is_privileged(request->badge))
            return TRONA_INSUFFICIENT_RIGHTS;
        if (owner)
            owner_remove(owner);
        return TRONA_OK;
    }
}

static int handle(struct trona_request *request) {
    uint64_t label = request->msg.label;
    fresh_count = 0;
    if (label == RES_ADOPT_UNTYPED)
        return adopt_untyped(request);
    if ((label >= RES_ALLOC_OBJECT && label <= RES_SET_QUOTA) || label == RES_REMOVE_OWNER)
        return handle_for_owner(request);
    return TRONA_INVALID_OPERATION;
}

int main(void) {
    return trona_serve(&(struct trona_server){.handle = handle, .undelivered = destroy_fresh});
}
