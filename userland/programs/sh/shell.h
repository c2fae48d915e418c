/** A small shell: pipelines with redirections, joined by ; & && and ||. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { MAX_WORDS = 64, MAX_REDIRECTIONS = 4, MAX_STAGES = 8, MAX_TEXT = 4096 };
enum { STATUS_SYNTAX = 2, STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127, STATUS_SIGNAL = 128 };

struct redirection {
    int fd;
    /** Flags for open, unless `target` is the number of a descriptor to duplicate. */
    int flags;
    bool duplicates;
    const char *target;
};

struct command {
    char *words[MAX_WORDS + 1];
    int word_count;
    struct redirection redirections[MAX_REDIRECTIONS];
    int redirection_count;
};

/** What follows a pipeline. */
enum connector { THEN, IN_BACKGROUND, IF_SUCCEEDED, IF_FAILED };

struct pipeline {
    struct command stages[MAX_STAGES];
    /** 0 for a blank line. */
    int stage_count;
    enum connector connector;
    /** The words, after quotes and variables are resolved. */
    char text[MAX_TEXT];
};

/** The values of $? and $!. */
extern int last_status, last_background_pid;

/** Parses one pipeline and moves `*input` past it. Returns what is wrong with it, or NULL. */
const char *parse_pipeline(const char **input, struct pipeline *pipeline);

/** Runs a pipeline and returns its status. */
int run_pipeline(struct pipeline *pipeline);

/** Waits for a child and returns its status as the shell counts it, or -1 if there is none. */
int wait_for_child(int pid);

typedef int builtin_t(int argc, char **argv);

/** The command that the shell itself runs under this name, or NULL. */
builtin_t *find_builtin(const char *name);
