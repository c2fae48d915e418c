/** free: shows how memory is used, in KiB, from /proc/meminfo. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MEMINFO "/proc/meminfo"

static long field(FILE *meminfo, const char *wanted) {
    char name[32];
    long value;
    rewind(meminfo);
    while (fscanf(meminfo, " %31[^:]: %ld kB", name, &value) == 2) {
        if (strcmp(name, wanted) == 0)
            return value;
    }
    errx(EXIT_FAILURE, MEMINFO " has no %s", wanted);
}

static void print_row(const char *name, long total, long used) {
    printf("%-10s %10ld %10ld %10ld\n", name, total, used, total - used);
}

int main(void) {
    FILE *meminfo = fopen(MEMINFO, "r");
    if (!meminfo)
        err(EXIT_FAILURE, MEMINFO);
    long total = field(meminfo, "MemTotal");
    printf("%-10s %10s %10s %10s\n", "KiB", "total", "used", "free");
    print_row("Mem:", total, total - field(meminfo, "MemFree"));
    print_row("Mappings:", field(meminfo, "CommitLimit"), field(meminfo, "Committed_AS"));
    print_row("Files:", field(meminfo, "RamFsLimit"), field(meminfo, "RamFsUsed"));
}
