/* Cases whose effect shows outside the machine. output.test.ts has what each must produce. */
#include "harness.h"

CASE(put_char) {
    GIVES(sys(SYS_DEBUG_PUTCHAR, 'a'), 0);
    OK(sys(SYS_DEBUG_PUTCHAR, 0x100 | 'b'));
}

CASE(put_str) {
    GIVES(sys(SYS_DEBUG_PUTSTR, "one\ntwo\0three"), 0);
}

CASE(put_buf) {
    GIVES(sys(SYS_DEBUG_PUTBUF, "a\0bc", 3), 0);
    OK(sys(SYS_DEBUG_PUTBUF, "d", 0));
}

CASE(longest_texts) {
    static char text[4097];
    for (word i = 0; i < 4096; i++)
        text[i] = 'x';
    OK(sys(SYS_DEBUG_PUTSTR, text));
    OK(sys(SYS_DEBUG_PUTBUF, text, 4096));
}

CASE(text_at_the_end_of_a_mapping) {
    map(OWN_SPACE, new_frame(), VA, RW);
    char *text = (char *)(VA + PAGE - 2);
    text[0] = 'z';
    OK(sys(SYS_DEBUG_PUTSTR, text));
}

#define SCREEN_PAGES (640 * 480 * 4 / PAGE)

static word sum_of_pixels(void) {
    word sum = 0;
    for (word offset = 0; offset < SCREEN_PAGES * PAGE; offset += 8)
        sum += AT(VA + offset);
    return sum;
}

CASE(console_off) {
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEVICE_RANGE, CAP_FB_UNTYPED, 0, VA, PAIR(SCREEN_PAGES, RO)));
    GIVES(sys(SYS_DEBUG_CONSOLE_CONTROL, 0), 0);
    word before = sum_of_pixels();
    OK(sys(SYS_DEBUG_PUTSTR, "off "));
    EQUAL(sum_of_pixels(), before);
    GIVES(sys(SYS_DEBUG_CONSOLE_CONTROL, 1), 0);
    OK(sys(SYS_DEBUG_PUTSTR, "on"));
    EXPECT(sum_of_pixels() != before);
}

CASE(debug_log) {
    GIVES(invoke(with_only(SELF, 0), TCB_DEBUG_LOG, "for the log only", 11), 0);
}

CASE(dump_state) {
    GIVES(sys(SYS_DEBUG_DUMP_STATE, 0x1234abcd5678), 0);
}

CASE(unhandled_fault) {
    struct thread *thread = new_thread();
    OK(sys(SYS_DEBUG_NAME, thread->tcb, "stray", 5));
    EXPECT(is_inactive(run(thread, load_word, 0x1234abcd5678)));
}

CASE(shutdown_by_a_thread_without_caps) {
    struct thread *thread = new_thread();
    OK(invoke(thread->tcb, TCB_SET_SPACE, new_cnode(4), OWN_SPACE));
    begin(thread, SYS_SHUTDOWN, 255);
}

static word shut_down_later(word status) {
    settle();
    return sys(SYS_SHUTDOWN, status).error;
}

CASE(init_exits_first) {
    launch(new_thread(), shut_down_later, 7);
    sys(SYS_THREAD_EXIT);
}
