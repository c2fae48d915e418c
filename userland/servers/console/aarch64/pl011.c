#include "../serial.h"
#include <trona/device.h>
#include <trona/roles.h>

/** Indexes of 32-bit registers. */
enum { DATA = 0x00 / 4, FLAGS = 0x18 / 4, INTERRUPT_MASK = 0x38 / 4 };
enum { FLAG_RECEIVER_EMPTY = 0x10, FLAG_TRANSMITTER_FULL = 0x20 };
enum { INTERRUPT_ON_RECEIVE = 0x10, INTERRUPT_ON_RECEIVE_TIMEOUT = 0x40 };
enum { REGISTER_BYTES = 4096 };

static volatile uint32_t *registers;

int serial_attach(void) {
    void *address = NULL;
    uint32_t flags = VSPACE_FLAG_WRITABLE | VSPACE_FLAG_USER | VSPACE_FLAG_CACHE_DISABLE;
    int error = trona_device_map(trona_com1_ioport(), 0, REGISTER_BYTES, flags, &address);
    registers = address;
    return error;
}

void serial_enable_receive_interrupt(void) {
    registers[INTERRUPT_MASK] = INTERRUPT_ON_RECEIVE | INTERRUPT_ON_RECEIVE_TIMEOUT;
}

bool serial_receive(uint8_t *byte) {
    if (registers[FLAGS] & FLAG_RECEIVER_EMPTY)
        return false;
    *byte = registers[DATA];
    return true;
}

void serial_send(const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        while (registers[FLAGS] & FLAG_TRANSMITTER_FULL)
            continue;
        registers[DATA] = (uint8_t)bytes[i];
    }
}
