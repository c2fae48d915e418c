#include "shell.h"
#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int change_directory(int argc, char **argv) {
    const char *path = argc > 1 ? argv[1] : "/";
    if (chdir(path) == 0)
        return EXIT_SUCCESS;
    warn("cd: %s", path);
    return EXIT_FAILURE;
}

static int print_directory(int argc, char **argv) {
    (void)argc;
    (void)argv;
    char path[PATH_MAX];
    if (getcwd(path, sizeof path))
        return puts(path) == EOF;
    warn("pwd");
    return EXIT_FAILURE;
}

static int export(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        char *value = argv[i], *name = strsep(&value, "=");
        if (value && setenv(name, value, true) != 0) {
            warn("export");
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}

static int wait_for_jobs(int argc, char **argv) {
    if (argc > 1) {
        int status = wait_for_child(atoi(argv[1]));
        return status < 0 ? STATUS_NOT_FOUND : status;
    }
    while (wait_for_child(-1) >= 0)
        continue;
    return EXIT_SUCCESS;
}

static int leave(int argc, char **argv) {
    exit(argc > 1 ? atoi(argv[1]) : last_status);
}

static int help(int argc, char **argv) {
    (void)argc;
    (void)argv;
    return puts("[run] PROGRAM [ARGUMENT...]   start a program of /bin; `ls /bin` lists them\n"
                "ls, cat, mkdir, rm, echo      files\n"
                "ps, free, kill, sleep         processes and memory\n"
                "cd, pwd, export, wait, help, exit\n"
                "Syntax: a | b   < > >> 2>&1   a ; b   a && b   a || b   a &   $NAME $? $! $$") ==
           EOF;
}

builtin_t *find_builtin(const char *name) {
    static const struct {
        const char *name;
        builtin_t *run;
    } builtins[] = {
        {"cd", change_directory}, {"exit", leave},          {"export", export},
        {"help", help},           {"pwd", print_directory}, {"wait", wait_for_jobs},
    };
    for (size_t i = 0; i < sizeof builtins / sizeof *builtins; i++) {
        if (strcmp(name, builtins[i].name) == 0)
            return builtins[i].run;
    }
    return NULL;
}
