#include <trona/types.h>

#define NAMED(name) [TRONA_##name] = #name

const char *trona_error_name(uint64_t error) {
    static const char *const names[] = {
        NAMED(OK),
        NAMED(INVALID_CAPABILITY),
        NAMED(INVALID_OPERATION),
        NAMED(INSUFFICIENT_RIGHTS),
        NAMED(INVALID_ARGUMENT),
        NAMED(OUT_OF_MEMORY),
        NAMED(NOT_FOUND),
        NAMED(BUSY),
        NAMED(ALREADY_EXISTS),
        NAMED(WOULD_BLOCK),
        NAMED(BAD_ADDRESS),
        NAMED(OUT_OF_RANGE),
        NAMED(CANCELLED),
        NAMED(RESTART),
        NAMED(DEADLOCK),
        NAMED(INTERRUPTED),
        NAMED(IN_PROGRESS),
        NAMED(TOO_LARGE),
        NAMED(NOT_SUPPORTED),
        NAMED(READONLY),
        NAMED(NOT_DIRECTORY),
        NAMED(IS_DIRECTORY),
        NAMED(LOOP),
        NAMED(IO_ERROR),
        NAMED(SLOT_OCCUPIED),
        NAMED(ALREADY_MAPPED),
        NAMED(ALREADY_BOUND),
        NAMED(WRONG_POLICY),
        NAMED(BAD_REQUEST),
    };
    if (error < sizeof names / sizeof *names)
        return names[error];
    return error == TRONA_PENDING ? "PENDING" : "UNKNOWN";
}
