/* The serial port: a 16550 on x86-64, a PL011 on aarch64. */
#pragma once

#include <stdbool.h>

/* Has the port interrupt while it holds input. */
void uart_start(void);
bool uart_has_input(void);
char uart_read(void);
void uart_write(char byte);
