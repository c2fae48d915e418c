/**
 * The line discipline, between the serial port and the readers.
 *
 * Input starts out as a plain stream: nothing is echoed or changed, and Ctrl-D ends it for good.
 * The host sends 0xFF 0x01 when a person is typing, which turns on echo and editing. 0xFF before
 * any other byte makes that byte plain data.
 */
#pragma once

#include <trona/console.h>

extern struct trona_termios terminal_settings;

/** Replaces the settings. With `discard`, typed input that nobody has read is dropped. */
void terminal_configure(const struct trona_termios *settings, bool discard);

/** Writes to the serial port, with LF as CR LF unless the settings say otherwise. */
void terminal_write(const char *bytes, size_t length);

/** Can it take another byte without loss? */
bool terminal_has_room(void);
void terminal_receive(uint8_t byte);

/** Would a read return now, with data or with the end of the file? */
bool terminal_is_readable(void);
/** Takes up to `limit` bytes; of edited input, at most one line. */
size_t terminal_read(char *bytes, size_t limit);
