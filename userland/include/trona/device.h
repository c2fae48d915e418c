/** Interrupts, I/O ports and device memory. `control` is the IRQ control cap, init's slot 11. */
#pragma once

#include <trona/types.h>

/** Makes a handler cap for `irq`. The interrupt stays masked until the first trona_irq_ack. */
int trona_irq_control_get(trona_cap control, unsigned irq, trona_cap cnode, uint64_t slot);

/** Unmasks the interrupt. A driver does so after each one that it has served. */
int trona_irq_ack(trona_cap handler);

/** Has the interrupt signal `notification`. */
int trona_irq_set_notification(trona_cap handler, trona_cap notification);

/** Parts the interrupt from its notification. */
int trona_irq_clear(trona_cap handler);

/** Makes a device untyped for 2^`size_bits` bytes of physical addresses outside RAM. */
int trona_device_untyped_create(trona_cap control, uint64_t physical, unsigned size_bits,
                                trona_cap cnode, uint64_t slot);

/** Makes a cap for `count` I/O ports from `base` on. */
int trona_ioport_create(trona_cap control, unsigned base, unsigned count, trona_cap cnode,
                        uint64_t slot);

/** Reads a byte from the port at `offset` from the cap's base. Needs READ. */
int trona_ioport_in8(trona_cap ports, unsigned offset, uint8_t *value);

/** Reads 16 bits from a port. Needs READ. */
int trona_ioport_in16(trona_cap ports, unsigned offset, uint16_t *value);

/** Reads 32 bits from a port. Needs READ. */
int trona_ioport_in32(trona_cap ports, unsigned offset, uint32_t *value);

/** Writes a byte to the port at `offset` from the cap's base. Needs WRITE. */
int trona_ioport_out8(trona_cap ports, unsigned offset, uint8_t value);

/** Writes 16 bits to a port. Needs WRITE. */
int trona_ioport_out16(trona_cap ports, unsigned offset, uint16_t value);

/** Writes 32 bits to a port. Needs WRITE. */
int trona_ioport_out32(trona_cap ports, unsigned offset, uint32_t value);

/** Maps `bytes` of a device untyped, from the page-aligned `offset` on, at an unused address. */
int trona_device_map(trona_cap device, uint64_t offset, size_t bytes, uint32_t flags,
                     void **address);

/** What the kernel tells the system about the machine. */
struct trona_boot_info {
    uint64_t magic;
    uint64_t initrd_address; /**< In the init task's address space. */
    uint64_t initrd_size;
    uint64_t framebuffer_physical; /**< 0 if there is no framebuffer. */
    uint32_t width;
    uint32_t height;
    uint32_t pitch; /**< Bytes from one row of pixels to the next. */
    uint8_t bits_per_pixel;
    struct {
        uint8_t position;
        uint8_t size;
    } red, green, blue;
    uint64_t usable_bytes;
};

/** The boot info page, which every process has mapped. */
const struct trona_boot_info *trona_boot_info(void);
