/* A serial driver that sleeps until an interrupt, and sends each line back in reverse. */
#include "uart.h"
#include <trona.h>

enum { INTERRUPT = 9 };

static trona_cap notification;

static char next_byte(void) {
    while (!uart_has_input()) {
        /* The kernel masks the line when it fires, until the driver has emptied the device. */
        trona_irq_ack(INTERRUPT);
        trona_wait(notification, NULL);
    }
    return uart_read();
}

static int read_line(char *line, int capacity) {
    int length = 0;
    for (char byte; (byte = next_byte()) != '\n' && byte != '\r';) {
        if (length < capacity)
            line[length++] = byte;
    }
    return length;
}

int main(void) {
    if (trona_object_create(OBJ_NOTIFICATION, 0, &notification) ||
        trona_irq_set_notification(INTERRUPT, notification))
        return 1;
    uart_start();

    char line[80];
    for (int length; (length = read_line(line, sizeof line)) > 0;) {
        while (length > 0)
            uart_write(line[--length]);
        uart_write('\r');
        uart_write('\n');
    }
    return 0;
}
