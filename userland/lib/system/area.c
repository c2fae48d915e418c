#include <system/area.h>
#include <system/support.h>

int area_map(const struct area *area, trona_cap vspace, trona_cap memory, trona_cap untyped) {
    bool is_stack = area_is_stack(area->flags);
    uint64_t first_filled = is_stack ? area->pages - area->filled_pages : 0;
    uint64_t first_mapped = is_stack ? area->pages - smaller(area->pages, STACK_START_PAGES) : 0;
    int error;
    if ((error = trona_mo_resize(memory, area->pages)) ||
        (error = trona_mo_commit(memory, first_filled, area->filled_pages, untyped)))
        return error;
    return trona_vspace_map_mo(vspace, memory, area->address + first_mapped * PAGE_BYTES,
                               first_mapped, area->pages - first_mapped, area->flags);
}
