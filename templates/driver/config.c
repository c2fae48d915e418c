#include "config.h"
#include <trona.h>

#if defined(__x86_64__)

/* One port takes the register's address, and another then gives its value. */
uint32_t pci_read(unsigned device, unsigned offset) {
    enum { ADDRESS_PORT = 0, DATA_PORT = 4 };
    uint32_t value = UINT32_MAX;
    trona_ioport_out32(trona_pci_ioport(), ADDRESS_PORT, 1u << 31 | device << 11 | offset);
    trona_ioport_in32(trona_pci_ioport(), DATA_PORT, &value);
    return value;
}

#else

/* The registers are memory, 32 KiB for each device. */
uint32_t pci_read(unsigned device, unsigned offset) {
    static void *bus;
    if (!bus && trona_device_map(trona_pci_ioport(), 0, PCI_DEVICES << 15, 0, &bus))
        return UINT32_MAX;
    return *(volatile uint32_t *)((char *)bus + (device << 15) + offset);
}

#endif
