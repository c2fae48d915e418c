#include "check.h"

static void print(const char *text) {
    sys(SYS_DEBUG_PUTSTR, text);
}

static void print_digits(word value, unsigned base) {
    if (value >= base)
        print_digits(value / base, base);
    sys(SYS_DEBUG_PUTCHAR, "0123456789abcdef"[value % base]);
}

static void print_number(const char *before, word value) {
    bool small = value < 4096;
    print(before);
    print(small ? "" : "0x");
    print_digits(value, small ? 10 : 16);
}

static void print_place(const struct place *place) {
    print(place->file);
    print_number(":", place->line);
    print(": ");
    print(place->text);
}

static void fail(void) {
    print("\n");
    sys(SYS_SHUTDOWN, 1);
}

word check_error(const struct place *place, struct result got, word wanted) {
    if (got.error != wanted) {
        print_place(place);
        print_number(": got error ", got.error);
        print_number(", wanted ", wanted);
        fail();
    }
    if (got.error != TRONA_OK && got.value != 0) {
        print_place(place);
        print_number(": got value ", got.value);
        print(" with an error, wanted 0");
        fail();
    }
    return got.value;
}

void check_refused(const struct place *place, struct result got) {
    if (got.error == TRONA_OK) {
        print_place(place);
        print(": got success, wanted an error");
        fail();
    }
    check_error(place, got, got.error);
}

void check_equal(const struct place *place, word got, word wanted) {
    check_range(place, got, wanted, wanted);
}

void check_range(const struct place *place, word got, word least, word most) {
    if (got >= least && got <= most)
        return;
    print_place(place);
    print_number(": got ", got);
    print_number(", wanted ", least);
    if (most != least)
        print_number(" to ", most);
    fail();
}
