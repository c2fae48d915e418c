#include "shell.h"
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static void move_descriptor(int from, int to) {
    if (from != to) {
        dup2(from, to);
        close(from);
    }
}

static bool redirect(const struct redirection *redirection) {
    int fd = redirection->duplicates ? dup2(atoi(redirection->target), redirection->fd)
                                     : open(redirection->target, redirection->flags, 0666);
    if (fd < 0)
        warn("%s", redirection->target);
    else
        move_descriptor(fd, redirection->fd);
    return fd >= 0;
}

static bool redirect_all(const struct command *command) {
    for (int i = 0; i < command->redirection_count; i++) {
        if (!redirect(&command->redirections[i]))
            return false;
    }
    return true;
}

/** Runs a builtin in the shell's own process, and undoes its redirections afterwards. */
static int run_here(builtin_t *builtin, struct command *command) {
    enum { FIRST_PRIVATE_FD = 10 };
    int saved[MAX_REDIRECTIONS];
    for (int i = 0; i < command->redirection_count; i++)
        saved[i] = fcntl(command->redirections[i].fd, F_DUPFD_CLOEXEC, FIRST_PRIVATE_FD);
    int status =
        redirect_all(command) ? builtin(command->word_count, command->words) : EXIT_FAILURE;
    fflush(stdout);
    for (int i = 0; i < command->redirection_count; i++) {
        if (saved[i] >= 0)
            move_descriptor(saved[i], command->redirections[i].fd);
        else
            close(command->redirections[i].fd);
    }
    return status;
}

static _Noreturn void become(struct command *command) {
    if (!redirect_all(command))
        exit(EXIT_FAILURE);
    char **words = command->words;
    if (!words[0])
        exit(EXIT_SUCCESS);
    builtin_t *builtin = find_builtin(words[0]);
    if (builtin)
        exit(builtin(command->word_count, words));
    // "run NAME" reaches a program even if a builtin has its name.
    if (strcmp(words[0], "run") == 0 && !*++words)
        errx(STATUS_SYNTAX, "usage: run PROGRAM [ARGUMENT...]");
    execvp(words[0], words);
    if (errno == ENOENT)
        errx(STATUS_NOT_FOUND, "%s: command not found", words[0]);
    err(STATUS_CANNOT_RUN, "%s", words[0]);
}

/** Starts a stage that reads `*input`, which then becomes what the next stage is to read. */
static pid_t start_stage(struct command *command, int *input, bool is_last) {
    int ends[2] = {STDIN_FILENO, STDOUT_FILENO};
    pid_t child = is_last || pipe(ends) == 0 ? fork() : -1;
    if (child == 0) {
        if (!is_last)
            close(ends[0]);
        move_descriptor(*input, STDIN_FILENO);
        move_descriptor(ends[1], STDOUT_FILENO);
        become(command);
    }
    if (child < 0)
        warn("cannot start a process");
    if (*input != STDIN_FILENO)
        close(*input);
    if (ends[1] != STDOUT_FILENO)
        close(ends[1]);
    *input = ends[0];
    return child;
}

int wait_for_child(int pid) {
    int status;
    if (waitpid(pid, &status, 0) < 0)
        return -1;
    if (WIFEXITED(status))
        return WEXITSTATUS(status);
    if (WTERMSIG(status) != SIGPIPE)
        psignal(WTERMSIG(status), NULL);
    return STATUS_SIGNAL + WTERMSIG(status);
}

int run_pipeline(struct pipeline *pipeline) {
    struct command *first = &pipeline->stages[0];
    bool in_background = pipeline->connector == IN_BACKGROUND;
    builtin_t *builtin = first->word_count > 0 ? find_builtin(first->words[0]) : NULL;
    if (builtin && pipeline->stage_count == 1 && !in_background)
        return run_here(builtin, first);

    // A background job must not take the input that is meant for the shell.
    int input = in_background ? open("/dev/null", O_RDONLY) : STDIN_FILENO;
    if (input < 0)
        input = STDIN_FILENO;
    pid_t children[MAX_STAGES];
    int count = pipeline->stage_count, status = EXIT_SUCCESS;
    for (int i = 0; i < count; i++)
        children[i] = start_stage(&pipeline->stages[i], &input, i == count - 1);
    if (in_background)
        last_background_pid = children[count - 1];
    for (int i = 0; i < count && !in_background; i++)
        status = children[i] < 0 ? STATUS_CANNOT_RUN : wait_for_child(children[i]);
    return status;
}
