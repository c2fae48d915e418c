/** What start-up fills in. It is apart from start.c for programs that bring their own _start. */
#include "descriptor.h"
#include <string.h>

static char *empty_environment[] = {NULL};

PUBLIC char **environ = empty_environment;
char **__arguments;
unsigned __fd_maybe_redirected;

const char *__program_name(void) {
    if (!__arguments || !__arguments[0])
        return "init";
    const char *slash = strrchr(__arguments[0], '/');
    return slash ? slash + 1 : __arguments[0];
}
