#pragma once

/** The part of a multibyte character that has been read. All zeros is the initial state. */
typedef struct {
    unsigned __value;
    unsigned char __length, __missing;
} mbstate_t;
