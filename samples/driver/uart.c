#include "uart.h"
#include <trona.h>

#if defined(__x86_64__)

enum { DATA = 0, INTERRUPT_ENABLE = 1, LINE_STATUS = 5 };
enum { ON_INPUT = 0x01, HAS_INPUT = 0x01, CAN_SEND = 0x20 };

static uint8_t in(unsigned port) {
    uint8_t value = 0;
    trona_ioport_in8(trona_com1_ioport(), port, &value);
    return value;
}

void uart_start(void) {
    trona_ioport_out8(trona_com1_ioport(), INTERRUPT_ENABLE, ON_INPUT);
}

bool uart_has_input(void) {
    return in(LINE_STATUS) & HAS_INPUT;
}

char uart_read(void) {
    return in(DATA);
}

void uart_write(char byte) {
    while (!(in(LINE_STATUS) & CAN_SEND))
        continue;
    trona_ioport_out8(trona_com1_ioport(), DATA, byte);
}

#else

enum { DATA = 0, FLAGS = 0x18 / 4, INTERRUPT_ENABLE = 0x38 / 4 };
enum { ON_INPUT = 0x10, NO_INPUT = 0x10, CANNOT_SEND = 0x20 };

static volatile uint32_t *registers;

void uart_start(void) {
    void *address = NULL;
    trona_device_map(trona_com1_ioport(), 0, 4096, VSPACE_FLAG_WRITABLE | VSPACE_FLAG_CACHE_DISABLE,
                     &address);
    registers = address;
    registers[INTERRUPT_ENABLE] = ON_INPUT;
}

bool uart_has_input(void) {
    return !(registers[FLAGS] & NO_INPUT);
}

char uart_read(void) {
    return registers[DATA];
}

void uart_write(char byte) {
    while (registers[FLAGS] & CANNOT_SEND)
        continue;
    registers[DATA] = byte;
}

#endif
