/* Cases that must fail, to show that the harness notices. harness.test.ts has their messages. */
#include "harness.h"

CASE(unequal_values) {
    EQUAL(BIT(40), 2);
}

CASE(value_out_of_range) {
    BETWEEN(5, 6, 7);
}

CASE(false_condition) {
    EXPECT(is_empty(SELF));
}

CASE(unexpected_error) {
    OK(sys(SYS_POLL, EMPTY));
}

CASE(wrong_error) {
    FAILS(sys(SYS_POLL, EMPTY), TRONA_BUSY);
}

CASE(unexpected_success) {
    REFUSED(sys(SYS_YIELD));
}

CASE(wrong_value) {
    GIVES(sys(SYS_YIELD), 1);
}

static word expect_one(word value) {
    EQUAL(value, 1);
    return 0;
}

CASE(failure_in_a_helper) {
    run(new_thread(), expect_one, 2);
}

CASE(helper_that_never_finishes) {
    outcome(async(SYS_WAIT, new_notification()));
}

CASE(unexpected_fault) {
    peek(OWN_SPACE, VA);
}

CASE(blocked_for_ever) {
    sys(SYS_WAIT, new_notification());
}

CASE(crash) {
    load_word(VA);
}
