#include "observe.h"

static NOINLINE size_t copy(char *to, const char *from) {
    size_t length = 0;
    while ((to[length] = from[length]) != '\0')
        length++;
    observe(to);
    return length;
}

int main(void) {
    const char *quoted = "tab\t\"quote\" back\\slash\n";
    const char *accented = "café";
    const char *missing = NULL;
    const char *names[] = {"one", "", "three"};
    char buffer[8] = "";
    char unterminated[3] = {'a', 'b', 'c'};
    size_t length = copy(buffer, "hey");
    observe(names);
    observe(unterminated);
    return length + quoted[0] + accented[0] + !missing;
}
