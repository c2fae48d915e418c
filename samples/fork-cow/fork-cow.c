/* After fork, two processes share every page until one of them writes to it. */
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAGE = 4096, PAGES = 4 };

static void show(const char *who, char pages[PAGES][PAGE], const int *counter) {
    printf("%s:", who);
    for (int page = 0; page < PAGES; page++)
        printf(" %c", pages[page][0]);
    printf(", counter %d\n", *counter);
}

int main(void) {
    int both = PROT_READ | PROT_WRITE;
    char (*pages)[PAGE] = mmap(NULL, PAGES * PAGE, both, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    int *counter = mmap(NULL, PAGE, both, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED || counter == MAP_FAILED) {
        perror("mmap");
        return 1;
    }
    for (int page = 0; page < PAGES; page++)
        pages[page][0] = 'a' + page;

    pid_t child = fork();
    if (child < 0) {
        perror("fork");
        return 1;
    }
    if (child == 0) {
        show("child at first", pages, counter);
        pages[1][0] = 'X'; /* Faults, and the kernel gives the child a copy of this one page. */
        *counter += 1;     /* A shared page is never copied. */
        show("child after writing", pages, counter);
        return 0;
    }
    waitpid(child, NULL, 0);
    show("parent", pages, counter);
    return 0;
}
