/* Becomes the shell, so the machine runs until the shell exits. */
#include <stdio.h>
#include <unistd.h>

int main(void) {
    puts("Kernite shell. `help` lists the commands, and Ctrl-D leaves.");
    execl("/bin/sh", "sh", NULL);
    perror("/bin/sh");
    return 1;
}
