#include "../internal.h"

int trona_res_alloc(uint64_t owner, unsigned type, unsigned size_bits,
                    struct trona_resource *resource) {
    struct trona_msg msg = TRONA_MSG(RES_ALLOC_OBJECT, owner, type, size_bits, 0);
    trona_cap cap;
    int error = trona_request_cap(trona_rsrcsrv_ep(), &msg, &cap);
    if (!error)
        *resource = (struct trona_resource){msg.regs[0], cap};
    return error;
}

int trona_res_alloc_batch(uint64_t owner, const struct trona_object_kind *kinds, unsigned count,
                          struct trona_resource *resources) {
    if (count == 0 || count > MSG_MAX_CAPS)
        return TRONA_INVALID_ARGUMENT;
    struct trona_msg msg = TRONA_MSG(RES_ALLOC_BATCH, owner, count);
    for (unsigned index = 0; index < count; index++)
        msg.regs[msg.length++] = kinds[index].type << 8 | kinds[index].size_bits;
    trona_cap first;
    int error = trona_request_caps(trona_rsrcsrv_ep(), &msg, count, &first);
    for (unsigned index = 0; !error && index < count; index++)
        resources[index] = (struct trona_resource){msg.regs[index], first + index};
    return error;
}

int trona_res_free(uint64_t owner, struct trona_resource resource) {
    int error =
        trona_request(trona_rsrcsrv_ep(), &TRONA_MSG(RES_FREE_HANDLE, owner, resource.handle));
    if (!error)
        trona_cap_release(resource.cap);
    return error;
}

int trona_res_reclaim(uint64_t owner, uint64_t *freed) {
    struct trona_msg msg = TRONA_MSG(RES_RECLAIM_OWNER, owner);
    int error = trona_request(trona_rsrcsrv_ep(), &msg);
    if (!error && freed)
        *freed = msg.regs[1];
    return error;
}

int trona_res_usage(uint64_t owner, uint64_t *bytes, uint64_t *handles) {
    struct trona_msg msg = TRONA_MSG(RES_QUERY_USAGE, owner);
    int error = trona_request(trona_rsrcsrv_ep(), &msg);
    if (!error && bytes)
        *bytes = msg.regs[1];
    if (!error && handles)
        *handles = msg.regs[2];
    return error;
}

int trona_res_set_quota(uint64_t owner, uint64_t max_bytes, uint64_t max_handles) {
    return trona_request(trona_rsrcsrv_ep(),
                         &TRONA_MSG(RES_SET_QUOTA, owner, max_bytes, max_handles));
}
