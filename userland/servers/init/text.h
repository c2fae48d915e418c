/* Pieces of a service file, which stays where it is in the initrd. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct text {
    const char *start;
    size_t length;
};

/* Removes and returns what precedes the first `separator`, or else all of the text. */
struct text text_split(struct text *text, char separator);

bool text_is(struct text text, const char *string);

/* Removes and returns the digits at the start. */
uint64_t text_take_number(struct text *text);

/* The number that the text is, or `fallback` if it is empty. */
uint64_t text_number(struct text text, uint64_t fallback);

/* Copies as much as fits, with a terminator. */
void text_copy(struct text text, char *string, size_t capacity);
