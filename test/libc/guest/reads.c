/* Shows what each read of the console returns. The line "raw" turns editing and echo off. */
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

int main(void) {
    printf("terminal: %d\n", isatty(STDIN_FILENO));
    char bytes[100];
    for (int ends = 0; ends < 2;) {
        int count = read(STDIN_FILENO, bytes, sizeof bytes);
        printf("<%.*s>", count, bytes);
        fflush(stdout);
        ends += count == 0;
        if (count == 4 && memcmp(bytes, "raw\n", 4) == 0) {
            struct termios settings;
            tcgetattr(STDIN_FILENO, &settings);
            cfmakeraw(&settings);
            tcsetattr(STDIN_FILENO, TCSANOW, &settings);
        }
    }
}
