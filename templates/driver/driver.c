/* Drives the machine's PCI device, which works out factorials and interrupts when it is done. */
#include "config.h"
#include <stdio.h>
#include <stdlib.h>
#include <trona.h>

#define DEVICE_AND_VENDOR 0x11E81234

/* Its registers, as indexes of 32-bit words. */
enum { FACTORIAL = 0x08 / 4, STATUS = 0x20 / 4, RAISED = 0x24 / 4, ACKNOWLEDGE = 0x64 / 4 };
enum { STATUS_INTERRUPT_WHEN_DONE = 0x80 };

static volatile uint32_t *registers;
static trona_cap interrupt;
static trona_cap notification;

static void must(int error, const char *what) {
    if (error) {
        printf("cannot %s: %s\n", what, trona_error_name(error));
        exit(1);
    }
}

static unsigned find_device(void) {
    unsigned device = 0;
    while (device < PCI_DEVICES && pci_read(device, PCI_ID) != DEVICE_AND_VENDOR)
        device++;
    must(device < PCI_DEVICES ? TRONA_OK : TRONA_NOT_FOUND, "find the device");
    return device;
}

static void map_registers(unsigned device) {
    uint64_t physical = pci_read(device, PCI_BAR0) & ~0xFu;
    trona_cap memory = trona_slot_alloc();
    must(trona_device_untyped_create(CAP_IRQ_CONTROL, physical, 12, CAP_SELF_CSPACE, memory),
         "get the device's memory");
    void *address;
    must(trona_device_map(memory, 0, 4096, VSPACE_FLAG_WRITABLE | VSPACE_FLAG_CACHE_DISABLE,
                          &address),
         "map the registers");
    registers = address;
}

static void connect_interrupt(unsigned device) {
    unsigned line = pci_read(device, PCI_INTERRUPT_LINE) & 0xFF;
    interrupt = trona_slot_alloc();
    must(trona_irq_control_get(CAP_IRQ_CONTROL, line, CAP_SELF_CSPACE, interrupt), "get the line");
    must(trona_object_create(OBJ_NOTIFICATION, 0, &notification), "make a notification");
    must(trona_irq_set_notification(interrupt, notification), "connect the interrupt");
    must(trona_irq_ack(interrupt), "unmask the interrupt");
    registers[STATUS] = STATUS_INTERRUPT_WHEN_DONE;
}

static uint32_t factorial(uint32_t number) {
    registers[FACTORIAL] = number;
    must(trona_wait(notification, NULL), "wait for the interrupt");
    /* Quieten the device first: a line that is unmasked while it is raised fires again. */
    registers[ACKNOWLEDGE] = registers[RAISED];
    must(trona_irq_ack(interrupt), "unmask the interrupt");
    return registers[FACTORIAL];
}

int main(void) {
    unsigned device = find_device();
    map_registers(device);
    connect_interrupt(device);
    for (uint32_t number = 4; number <= 12; number += 4)
        printf("%u! = %u\n", number, factorial(number));
    return 0;
}
