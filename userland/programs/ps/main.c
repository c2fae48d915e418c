/** ps: lists the processes. */
#include <stdio.h>
#include <trona/procmgr.h>

enum { KIB = 1024, KIB_PER_PAGE = 4 };

int main(void) {
    static const char *const states[] = {
        [TRONA_PROCESS_ALIVE] = "alive",
        [TRONA_PROCESS_STOPPED] = "stopped",
        [TRONA_PROCESS_ZOMBIE] = "zombie",
    };
    printf("%5s %5s %-7s %7s %8s %8s %8s %s\n", "PID", "PPID", "STATE", "THREADS", "VSZ(KiB)",
           "RSS(KiB)", "TIME(ms)", "NAME");
    struct trona_process_info info;
    for (uint32_t pid = 0; trona_process_info(pid, &info) == TRONA_OK; pid = info.pid + 1)
        printf("%5lu %5lu %-7s %7lu %8lu %8lu %8lu %.*s\n", info.pid, info.parent,
               states[info.state], info.threads, info.reserved_bytes / KIB,
               info.resident_pages * KIB_PER_PAGE, info.user_ticks + info.system_ticks,
               (int)sizeof info.name, info.name);
}
