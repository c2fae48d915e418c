/** Decoding of the status from waitpid, system and pclose. */
#pragma once

/** Did the process end by exit? */
#define WIFEXITED(status) (WTERMSIG(status) == 0)
/** The value that it gave to exit. */
#define WEXITSTATUS(status) (((status) >> 8) & 0xFF)
/** Was the process ended by a signal? */
#define WIFSIGNALED(status) (WTERMSIG(status) != 0)
/** The signal that ended it. */
#define WTERMSIG(status) ((status) & 0x7F)
/** Never true: waitpid reports only endings. */
#define WIFSTOPPED(status) (((status) & 0xFF) == 0x7F)
#define WSTOPSIG(status) WEXITSTATUS(status)
/** Never true: waitpid reports only endings. */
#define WIFCONTINUED(status) ((status) == 0xFFFF)
