/** sh [-c COMMANDS | FILE]. With neither, it reads commands from standard input. */
#include "shell.h"
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int last_status, last_background_pid;

static void run_text(const char *text) {
    static struct pipeline pipeline;
    for (enum connector before = THEN; *text; before = pipeline.connector) {
        const char *error = parse_pipeline(&text, &pipeline);
        if (error) {
            warnx("syntax error: %s", error);
            last_status = STATUS_SYNTAX;
            return;
        }
        bool is_skipped = before == (last_status == 0 ? IF_FAILED : IF_SUCCEEDED);
        if (pipeline.stage_count > 0 && !is_skipped)
            last_status = run_pipeline(&pipeline);
    }
}

static void run_lines(FILE *input) {
    char *line = NULL;
    size_t capacity = 0;
    for (;;) {
        bool prompts = input == stdin && isatty(STDIN_FILENO);
        if (prompts)
            fputs("$ ", stderr);
        if (getline(&line, &capacity, input) < 0)
            break;
        run_text(line);
    }
    free(line);
}

int main(int argc, char **argv) {
    if (argc > 1 && strcmp(argv[1], "-c") == 0) {
        if (argc < 3)
            errx(STATUS_SYNTAX, "-c needs the commands to run");
        run_text(argv[2]);
    } else if (argc > 1) {
        FILE *script = fopen(argv[1], "re");
        if (!script)
            err(STATUS_NOT_FOUND, "%s", argv[1]);
        run_lines(script);
    } else {
        // Reading ahead would take input away from the programs that the shell starts.
        setvbuf(stdin, NULL, _IONBF, 0);
        run_lines(stdin);
    }
    return last_status;
}
