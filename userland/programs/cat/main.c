/** cat [FILE...]: copies files to standard output. "-", or no file, is standard input. */
#include <err.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool copy(const char *path) {
    bool is_standard = strcmp(path, "-") == 0;
    int fd = is_standard ? STDIN_FILENO : open(path, O_RDONLY);
    char buffer[4096];
    ssize_t count = -1;
    while (fd >= 0 && (count = read(fd, buffer, sizeof buffer)) > 0) {
        if (write(STDOUT_FILENO, buffer, count) != count)
            err(EXIT_FAILURE, "write error");
    }
    if (count < 0)
        warn("%s", path);
    if (fd >= 0 && !is_standard)
        close(fd);
    return count == 0;
}

int main(int argc, char **argv) {
    bool succeeded = argc > 1 || copy("-");
    for (int i = 1; i < argc; i++)
        succeeded &= copy(argv[i]);
    return succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}
