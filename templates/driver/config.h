/* PCI configuration space. */
#pragma once

#include <stdint.h>

enum { PCI_DEVICES = 32, PCI_ID = 0x00, PCI_BAR0 = 0x10, PCI_INTERRUPT_LINE = 0x3C };

/* Reads the register at `offset` of function 0 of a device on bus 0. All ones if there is none. */
uint32_t pci_read(unsigned device, unsigned offset);
