/** echo [-n] [WORD...]: prints its arguments, with -n without a newline. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    bool ends_line = argc < 2 || strcmp(argv[1], "-n") != 0;
    for (int i = ends_line ? 1 : 2; i < argc; i++)
        printf("%s%s", argv[i], i + 1 < argc ? " " : "");
    if (ends_line)
        putchar('\n');
    return fflush(stdout) != 0 || ferror(stdout);
}
