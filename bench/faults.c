/* Takes page faults, on Linux or Kernite. Each line of output counts those since the line before.
 */
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAGE = 4096, PAGES = 100000 };

static void report(const char *phase) {
    printf("%s %d\n", phase, PAGES);
    fflush(stdout);
}

static void touch(volatile char *memory) {
    for (long page = 0; page < PAGES; page++)
        memory[page * PAGE] = 1;
}

int main(void) {
    int flags = MAP_PRIVATE | MAP_ANONYMOUS;
#ifdef MAP_LAZY
    flags |= MAP_LAZY;
#endif
    char *memory = mmap(NULL, (long)PAGES * PAGE, PROT_READ | PROT_WRITE, flags, -1, 0);
    if (memory == MAP_FAILED)
        return 1;
    report("mapped");
    touch(memory);
    report("demand");

    int status = 1;
    if (fork() != 0)
        return wait(&status) < 0 || status != 0;
    report("forked");
    touch(memory);
    report("copy-on-write");
    return 0;
}
