/** Command-line options with long names. */
#pragma once

#include <unistd.h>

#define no_argument 0
#define required_argument 1
#define optional_argument 2

/** One long option. A list of them ends with a NULL name. */
struct option {
    const char *name;
    int has_arg; /**< no_argument, required_argument or optional_argument. */
    int *flag;   /**< If set, it receives `val` and getopt_long returns 0. */
    int val;
};

/** getopt that also takes --name and --name=value. `long_index` may be NULL. */
int getopt_long(int argc, char *const argv[], const char *options,
                const struct option *long_options, int *long_index);
