/** Types and constants that the whole library shares. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <trona/abi.h>

/** A capability address: the number of a slot in the calling thread's CSpace. */
typedef uint64_t trona_cap;

/** What the kernel returns from every syscall. */
struct trona_result {
    uint64_t error; /**< TRONA_OK or an error code. */
    uint64_t value; /**< The result, or 0 on error. */
};

/** Nanoseconds in a millisecond, which is also the scheduler's tick. */
#define TRONA_MILLISECOND UINT64_C(1000000)
/** Nanoseconds in a second. */
#define TRONA_SECOND UINT64_C(1000000000)

/** The number of pages that hold `bytes`. */
static inline uint64_t trona_pages(uint64_t bytes) {
    return bytes / 4096 + (bytes % 4096 != 0);
}

/** `address` rounded down to the start of its page. */
static inline uint64_t trona_page_floor(uint64_t address) {
    return address & ~UINT64_C(4095);
}

/** `address` rounded up to a page boundary. */
static inline uint64_t trona_page_ceil(uint64_t address) {
    return trona_page_floor(address + 4095);
}

/** The name of an error code without its prefix, such as "INSUFFICIENT_RIGHTS". */
const char *trona_error_name(uint64_t error);
