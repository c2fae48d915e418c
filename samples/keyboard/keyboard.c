/* A PS/2 keyboard driver: prints what is typed, until Escape. */
#include <ctype.h>
#include <stdio.h>
#include <trona.h>

enum { PORTS = 6, INTERRUPT = 7 };
enum { DATA_PORT = 0, STATUS_PORT = 4, HAS_DATA = 0x01 };

/* Scan code set 1. A key's release is its code with the top bit set. */
enum { ESCAPE = 0x01, LEFT_SHIFT = 0x2A, RIGHT_SHIFT = 0x36, RELEASED = 0x80 };
static const char characters[RELEASED] = "\0\0"
                                         "1234567890-=\b\t"
                                         "qwertyuiop[]\n\0"
                                         "asdfghjkl;'`\0\\"
                                         "zxcvbnm,./\0*\0 ";

static trona_cap notification;

static uint8_t next_scan_code(void) {
    uint8_t status, code;
    while (trona_ioport_in8(PORTS, STATUS_PORT, &status), !(status & HAS_DATA)) {
        trona_irq_ack(INTERRUPT);
        trona_wait(notification, NULL);
    }
    trona_ioport_in8(PORTS, DATA_PORT, &code);
    return code;
}

int main(void) {
    if (trona_object_create(OBJ_NOTIFICATION, 0, &notification) ||
        trona_irq_set_notification(INTERRUPT, notification)) {
        puts("This machine has no keyboard.");
        return 1;
    }
    puts("Type in the Display panel. Escape ends.");

    bool shifted = false;
    for (uint8_t code; (code = next_scan_code()) != ESCAPE;) {
        uint8_t key = code & ~RELEASED;
        if (key == LEFT_SHIFT || key == RIGHT_SHIFT)
            shifted = !(code & RELEASED);
        else if (!(code & RELEASED) && characters[key])
            putchar(shifted ? toupper(characters[key]) : characters[key]);
        fflush(stdout);
    }
    return 0;
}
