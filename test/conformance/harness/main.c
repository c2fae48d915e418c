#include "harness.h"

/** The test runner writes the case's name over this text before init starts. */
static volatile char chosen_case[128] = "(the name of the case to run)";

extern const struct test_case __start_cases[], __stop_cases[];

word first_stack_pointer;

static bool is_chosen(const char *name) {
    for (size_t i = 0; name[i] == chosen_case[i]; i++) {
        if (name[i] == '\0')
            return true;
    }
    return false;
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
