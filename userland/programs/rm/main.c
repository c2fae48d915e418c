/** rm PATH...: removes files and empty directories. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    if (argc < 2)
        errx(EXIT_FAILURE, "usage: rm PATH...");
    int status = EXIT_SUCCESS;
    for (int i = 1; i < argc; i++) {
        if (remove(argv[i]) != 0) {
            warn("%s", argv[i]);
            status = EXIT_FAILURE;
        }
    }
    return status;
}
