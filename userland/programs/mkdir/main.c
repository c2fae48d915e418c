/** mkdir DIRECTORY...: creates directories. */
#include <err.h>
#include <stdlib.h>
#include <sys/stat.h>

int main(int argc, char **argv) {
    if (argc < 2)
        errx(EXIT_FAILURE, "usage: mkdir DIRECTORY...");
    for (int i = 1; i < argc; i++) {
        if (mkdir(argv[i], 0777) != 0)
            err(EXIT_FAILURE, "%s", argv[i]);
    }
}
