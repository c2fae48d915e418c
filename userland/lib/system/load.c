/* A new process's address space. */
#include "image.h"

static int map_fixed_regions(const struct child *child, const struct initrd *initrd,
                             const struct trona_vm_layout *layout) {
    struct area ipc_buffer = {layout->ipc_buffer.base, 1, 0, AREA_READ_WRITE};
    int error;
    if ((error = trona_vspace_share_ro_page(CAP_SELF_VSPACE, (uint64_t)trona_boot_info(),
                                            child->vspace, layout->boot_info.base)) ||
        (error = child->provider->map_area(child, &ipc_buffer, NULL)))
        return error;
    return trona_vspace_map_device_pages(child->vspace, initrd->untyped, 0, layout->initrd.base,
                                         layout->initrd.size / PAGE_BYTES, VSPACE_FLAG_USER);
}

int child_load(struct child *child, const struct recipe *recipe, const struct initrd *initrd,
               const char *path, const struct arguments *arguments) {
    struct image image;
    int error = image_open(&image, initrd, path);
    if (error)
        return error;
    struct trona_vm_layout layout = trona_plan_vm(&(struct trona_vm_request){
        .image_base = image.start,
        .image_size = image.end - image.start,
        .initrd_size = recipe->map_initrd ? initrd->size : 0,
    });
    const char *problem = trona_check_vm(&layout);
    if (problem) {
        system_log("cannot load %s: %s", path, problem);
        return TRONA_TOO_LARGE;
    }

    child->entry = image.header->entry + image.bias;
    child->ipc_buffer = layout.ipc_buffer.base;
    if ((error = child->provider->begin_memory(child, &layout)) ||
        (error = image_load(&image, child)) || (error = map_fixed_regions(child, initrd, &layout)))
        return error;
    return stack_build(child, &image, &layout, arguments);
}
