/** kill [-SIGNAL] PID...: sends a signal, by default SIGTERM. */
#include <err.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { STATUS_USAGE = 2 };

static const char *const names[NSIG] = {
    [SIGHUP] = "HUP",   [SIGINT] = "INT",   [SIGQUIT] = "QUIT", [SIGABRT] = "ABRT",
    [SIGKILL] = "KILL", [SIGUSR1] = "USR1", [SIGSEGV] = "SEGV", [SIGUSR2] = "USR2",
    [SIGPIPE] = "PIPE", [SIGALRM] = "ALRM", [SIGTERM] = "TERM", [SIGCHLD] = "CHLD",
    [SIGCONT] = "CONT", [SIGSTOP] = "STOP",
};

static int parse_number(const char *text, long lowest, long highest, const char *meaning) {
    char *end;
    long number = strtol(text, &end, 10);
    if (end == text || *end || number < lowest || number > highest)
        errx(STATUS_USAGE, "%s is not %s", text, meaning);
    return number;
}

static int parse_signal(const char *text) {
    const char *name = strncasecmp(text, "SIG", 3) == 0 ? text + 3 : text;
    for (int number = 1; number < NSIG; number++) {
        if (names[number] && strcasecmp(name, names[number]) == 0)
            return number;
    }
    return parse_number(text, 0, NSIG - 1, "a signal");
}

int main(int argc, char **argv) {
    int first = 1, number = SIGTERM, status = EXIT_SUCCESS;
    if (argc > 1 && argv[1][0] == '-')
        number = parse_signal(argv[first++] + 1);
    if (first >= argc)
        errx(STATUS_USAGE, "usage: kill [-SIGNAL] PID...");
    for (int i = first; i < argc; i++) {
        if (kill(parse_number(argv[i], 1, INT_MAX, "a process id"), number) != 0) {
            warn("%s", argv[i]);
            status = EXIT_FAILURE;
        }
    }
    return status;
}
