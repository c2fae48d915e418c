/* The usual source of a new process's objects and memory: rsrcsrv and mmsrv. */
#include <system/spawn.h>

static int make_objects(const struct child *child, const struct trona_object_kind *kinds,
                        unsigned count, struct trona_resource *objects) {
    return trona_res_alloc_batch(child->owner, kinds, count, objects);
}

static int begin_memory(const struct child *child, const struct trona_vm_layout *layout) {
    trona_stage_cap(child->vspace);
    return trona_request(trona_mmsrv_ep(),
                         &TRONA_MSG(MM_REGISTER, child->memory_badge, layout->heap_base,
                                    layout->mmap_base, child->memory_badge));
}

static int map_area(const struct child *child, const struct area *area, trona_cap *memory) {
    struct trona_msg msg = TRONA_MSG(MM_MAP_AREA, child->memory_badge, area->address, area->pages,
                                     area->filled_pages, area->flags);
    return area->filled_pages ? trona_request_cap(trona_mmsrv_ep(), &msg, memory)
                              : trona_request(trona_mmsrv_ep(), &msg);
}

const struct provider system_servers = {make_objects, begin_memory, map_area};
