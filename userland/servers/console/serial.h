/** The serial port's driver: a 16550 on x86-64, a PL011 on aarch64. */
#pragma once

#include <trona/types.h>

/** Gets access to the port without touching it. Returns an error code. */
int serial_attach(void);

/** Has the port interrupt while received bytes are waiting. */
void serial_enable_receive_interrupt(void);

/** Takes a received byte. False if there is none. */
bool serial_receive(uint8_t *byte);

void serial_send(const char *bytes, size_t length);
