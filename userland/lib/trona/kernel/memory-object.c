#include "../internal.h"
#include <string.h>

int trona_mo_commit(trona_cap mo, uint64_t first_page, uint64_t pages, trona_cap untyped) {
    return trona_do(mo, MO_COMMIT, first_page, pages, untyped, 0);
}

int trona_mo_decommit(trona_cap mo, uint64_t first_page, uint64_t pages, uint64_t *freed) {
    return trona_unpack(trona_invoke(mo, MO_DECOMMIT, first_page, pages, 0, 0), freed);
}

int trona_mo_size(trona_cap mo, uint64_t *pages) {
    return trona_unpack(trona_invoke(mo, MO_GET_SIZE, 0, 0, 0, 0), pages);
}

int trona_mo_clone(trona_cap mo, trona_cap child) {
    return trona_do(mo, MO_CLONE, child, 0, 0, 0);
}

int trona_mo_resize(trona_cap mo, uint64_t pages) {
    return trona_do(mo, MO_RESIZE, pages, 0, 0, 0);
}

int trona_mo_map_count(trona_cap mo, uint64_t page, uint64_t *count) {
    return trona_unpack(trona_invoke(mo, MO_GET_MAP_COUNT, page, 0, 0, 0), count);
}

int trona_mo_update_page_flags(trona_cap mo, uint64_t page, uint64_t set, uint64_t clear,
                               uint64_t *old_flags) {
    return trona_unpack(trona_invoke(mo, MO_UPDATE_PAGE_FLAGS, page, set, clear, 0), old_flags);
}

int trona_mo_has_page(trona_cap mo, uint64_t page, bool *present) {
    struct trona_result result = trona_invoke(mo, MO_HAS_PAGE, page, 0, 0, 0);
    if (present)
        *present = result.value;
    return (int)result.error;
}

/* The data passes through the IPC buffer, over the receive slot, which is put back afterwards. */
static int copy(trona_cap mo, uint64_t label, uint64_t offset, char *bytes, size_t length) {
    struct trona_ipc_buffer *buffer = trona_ipc_buffer();
    if (!buffer)
        return TRONA_BAD_ADDRESS;
    uint64_t receive[] = {buffer->receive_cnode, buffer->receive_index, buffer->receive_depth};
    int error = TRONA_OK;
    for (size_t done = 0; !error && done < length; done += MO_IO_MAX) {
        size_t piece = length - done < MO_IO_MAX ? length - done : MO_IO_MAX;
        if (label == MO_WRITE)
            memcpy(buffer, bytes + done, piece);
        struct trona_result result = trona_invoke(mo, label, offset + done, piece, 0, 0);
        if (label == MO_READ)
            memcpy(bytes + done, buffer, result.value);
        if (result.value < piece)
            error = result.error ? (int)result.error : TRONA_NOT_FOUND;
    }
    trona_set_receive_slot(receive[0], receive[1], receive[2]);
    return error;
}

int trona_mo_read(trona_cap mo, uint64_t offset, void *bytes, size_t length) {
    return copy(mo, MO_READ, offset, bytes, length);
}

int trona_mo_write(trona_cap mo, uint64_t offset, const void *bytes, size_t length) {
    return copy(mo, MO_WRITE, offset, (char *)bytes, length);
}
