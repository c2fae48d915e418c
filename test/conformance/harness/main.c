#include "harness.h"

/** The test runner finds this by its text, and fills it in before init starts. */
static volatile struct {
    char name[120];
    word size;
} order = {"(the name of the case to run)", 0};

extern const struct test_case __start_cases[], __stop_cases[];

word first_stack_pointer;

static bool is_chosen(const char *name) {
    for (size_t i = 0; name[i] == order.name[i]; i++) {
        if (name[i] == '\0')
            return true;
    }
    return false;
}

word requested_size(void) {
    return order.size;
}

void run_chosen_case(word stack_pointer) {
    first_stack_pointer = stack_pointer;

    map(OWN_SPACE, new_frame(), IPC_BUFFER_VADDR, RW);
    OK(invoke(SELF, TCB_SET_IPC_BUFFER, IPC_BUFFER_VADDR));

    const struct test_case *chosen = __start_cases;
    while (chosen < __stop_cases && !is_chosen(chosen->name))
        chosen++;
    EXPECT(chosen < __stop_cases);
    chosen->body();
    sys(SYS_SHUTDOWN, 0);
}
