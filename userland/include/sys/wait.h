/** Waiting for child processes. */
#pragma once

#include <bits/wait-status.h>
#include <signal.h>
#include <sys/types.h>

/** Return 0 instead of waiting. */
#define WNOHANG 1
#define WUNTRACED 2
#define WCONTINUED 8

/** Waits for child `pid` to end, or for any if it is -1. Returns its pid. */
pid_t waitpid(pid_t pid, int *status, int options);
/** Waits for any child to end. Returns its pid. */
pid_t wait(int *status);
