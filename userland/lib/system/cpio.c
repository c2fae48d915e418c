#include <string.h>
#include <system/cpio.h>

/* After its magic number, a header is a row of eight-digit hexadecimal fields. */
enum { MAGIC_BYTES = 6, FIELD_DIGITS = 8, HEADER_BYTES = 110 };
enum { FIELD_MODE = 1, FIELD_MTIME = 5, FIELD_SIZE = 6, FIELD_NAME_SIZE = 11 };

static uint32_t field(const char *header, unsigned index) {
    const char *digits = header + MAGIC_BYTES + index * FIELD_DIGITS;
    uint32_t value = 0;
#pragma nounroll
    for (unsigned place = 0; place < FIELD_DIGITS; place++)
        value = value << 4 | ((digits[place] & 0xF) + (digits[place] > '9' ? 9 : 0));
    return value;
}

static size_t padded(size_t size) {
    return (size + 3) & ~(size_t)3;
}

bool cpio_next(struct cpio_cursor *cursor, struct cpio_entry *entry) {
    const char *header = cursor->next;
    if (cursor->end - header < HEADER_BYTES || memcmp(header, "070701", MAGIC_BYTES) != 0)
        return false;
    size_t name_end = HEADER_BYTES + (size_t)field(header, FIELD_NAME_SIZE);
    size_t size = field(header, FIELD_SIZE);
    if (padded(name_end) + size > (size_t)(cursor->end - header) || header[name_end - 1] != '\0')
        return false;

    *entry = (struct cpio_entry){
        .name = header + HEADER_BYTES,
        .data = header + padded(name_end),
        .size = size,
        .mode = field(header, FIELD_MODE),
        .mtime = field(header, FIELD_MTIME),
    };
    cursor->next = header + padded(name_end) + padded(size);
    return strcmp(entry->name, "TRAILER!!!") != 0;
}
