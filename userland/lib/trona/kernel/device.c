#include "../internal.h"

int trona_irq_control_get(trona_cap control, unsigned irq, trona_cap cnode, uint64_t slot) {
    return trona_do(control, IRQ_CONTROL_GET, irq, cnode, slot, 0);
}

int trona_irq_ack(trona_cap handler) {
    return trona_do(handler, IRQ_HANDLER_ACK, 0, 0, 0, 0);
}

int trona_irq_set_notification(trona_cap handler, trona_cap notification) {
    return trona_do(handler, IRQ_HANDLER_SET_NOTIFICATION, notification, 0, 0, 0);
}

int trona_irq_clear(trona_cap handler) {
    return trona_do(handler, IRQ_HANDLER_CLEAR, 0, 0, 0, 0);
}

int trona_device_untyped_create(trona_cap control, uint64_t physical, unsigned size_bits,
                                trona_cap cnode, uint64_t slot) {
    return trona_do(control, DEVICE_UNTYPED_CREATE, physical, size_bits, cnode, slot);
}

int trona_ioport_create(trona_cap control, unsigned base, unsigned count, trona_cap cnode,
                        uint64_t slot) {
    return trona_do(control, IOPORT_CREATE, base, count, cnode, slot);
}

int trona_ioport_in8(trona_cap ports, unsigned offset, uint8_t *value) {
    struct trona_result result = trona_invoke(ports, IOPORT_IN8, offset, 0, 0, 0);
    if (value)
        *value = result.value;
    return (int)result.error;
}

int trona_ioport_in16(trona_cap ports, unsigned offset, uint16_t *value) {
    struct trona_result result = trona_invoke(ports, IOPORT_IN16, offset, 0, 0, 0);
    if (value)
        *value = result.value;
    return (int)result.error;
}

int trona_ioport_in32(trona_cap ports, unsigned offset, uint32_t *value) {
    struct trona_result result = trona_invoke(ports, IOPORT_IN32, offset, 0, 0, 0);
    if (value)
        *value = result.value;
    return (int)result.error;
}

int trona_ioport_out8(trona_cap ports, unsigned offset, uint8_t value) {
    return trona_do(ports, IOPORT_OUT8, offset, value, 0, 0);
}

int trona_ioport_out16(trona_cap ports, unsigned offset, uint16_t value) {
    return trona_do(ports, IOPORT_OUT16, offset, value, 0, 0);
}

int trona_ioport_out32(trona_cap ports, unsigned offset, uint32_t value) {
    return trona_do(ports, IOPORT_OUT32, offset, value, 0, 0);
}

int trona_vspace_map_device_pages(trona_cap vspace, trona_cap device, uint64_t offset, uint64_t va,
                                  uint64_t pages, uint32_t flags) {
    for (uint64_t done = 0; done < pages; done += DEVICE_RANGE_MAX) {
        uint64_t piece = pages - done < DEVICE_RANGE_MAX ? pages - done : DEVICE_RANGE_MAX;
        uint64_t skip = done * PAGE_BYTES;
        int error =
            trona_vspace_map_device_range(vspace, device, offset + skip, va + skip, piece, flags);
        if (error && done > 0)
            trona_vspace_unmap(vspace, va, done);
        if (error)
            return error;
    }
    return TRONA_OK;
}

int trona_device_map(trona_cap device, uint64_t offset, size_t bytes, uint32_t flags,
                     void **address) {
    if (!device)
        return TRONA_INVALID_CAPABILITY;
    uint64_t va = trona_local_reserve(trona_pages(bytes));
    if (!va)
        return TRONA_OUT_OF_MEMORY;
    int error = trona_vspace_map_device_pages(CAP_SELF_VSPACE, device, offset, va,
                                              trona_pages(bytes), flags | VSPACE_FLAG_USER);
    if (!error && address)
        *address = (void *)va;
    return error;
}

const struct trona_boot_info *trona_boot_info(void) {
    uint64_t ipc_buffer = trona_auxv(AT_TRONA_IPC_BUFFER);
    return (const void *)(ipc_buffer ? ipc_buffer - PAGE_BYTES : BOOTINFO_VADDR);
}
