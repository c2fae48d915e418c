/** The console server, which drives the serial port. */
#pragma once

#include <trona/types.h>

/** The terminal's settings, with the flags of POSIX's `struct termios`. */
struct trona_termios {
    uint64_t iflag;
    uint64_t oflag;
    uint64_t cflag;
    uint64_t lflag;
    uint64_t ispeed;
    uint64_t ospeed;
    uint8_t control[32];
};

/** Writes any number of bytes. */
int trona_console_write(const void *bytes, size_t length);

/** The most that one trona_console_read gives. */
#define TRONA_CONSOLE_READ_MAX 248

/** Waits for input, and reads a piece of it. A `length` of 0 means the end of input. */
int trona_console_read(char bytes[TRONA_CONSOLE_READ_MAX], size_t *length);

/** Reads the terminal's settings. */
int trona_console_get_attributes(struct trona_termios *termios);

/** Changes the terminal's settings. `fd` and `action` are as for tcsetattr. */
int trona_console_set_attributes(int fd, int action, const struct trona_termios *termios);
