/* Expectations. One that does not hold prints its place and both values, and ends the run. */
#pragma once

#include "syscall.h"

struct place {
    const char *file;
    int line;
    const char *text;
};

#define PLACE(text) (&(const struct place){__FILE__, __LINE__, text})

/** The call succeeds. Yields its value. */
#define OK(call) check_error(PLACE(#call), call, TRONA_OK)
/** The call succeeds with this value. */
#define GIVES(call, value) check_equal(PLACE(#call), check_error(PLACE(#call), call, 0), value)
/** The call fails with this error, and value 0. */
#define FAILS(call, error) check_error(PLACE(#call), call, error)
/** The call fails, where the design leaves the code open. */
#define REFUSED(call) check_refused(PLACE(#call), call)

#define EXPECT(condition) check_equal(PLACE(#condition), !!(condition), true)
#define EQUAL(got, wanted) check_equal(PLACE(#got), (word)(got), (word)(wanted))
#define BETWEEN(got, least, most) check_range(PLACE(#got), (word)(got), (word)(least), (word)(most))

word check_error(const struct place *place, struct result got, word wanted);
void check_refused(const struct place *place, struct result got);
void check_equal(const struct place *place, word got, word wanted);
void check_range(const struct place *place, word got, word least, word most);
