/* Reads the initrd, a CPIO archive in the newc format. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The part of an archive that is still to be read. The archive starts on a 4-byte boundary. */
struct cpio_cursor {
    const char *next;
    const char *end;
};

struct cpio_entry {
    const char *name; /* Without a leading slash. */
    const void *data;
    size_t size;
    uint32_t mode;
    uint32_t mtime;
};

/* Reads the next entry. False at the end of the archive, or where it is damaged. */
bool cpio_next(struct cpio_cursor *cursor, struct cpio_entry *entry);
