#include "proc.h"
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <trona.h>
#include <unistd.h>

enum { MAX_CPUS = 64, KIB = 1024, KIB_PER_PAGE = 4 };

static struct node *proc;

/** Appends one line. If memory is short the text ends early, as a file on a full disk would. */
static __attribute__((format(printf, 2, 3))) void print(struct node *text, const char *format,
                                                        ...) {
    char line[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    node_write(text, text->size, line, strlen(line));
}

static void generate_meminfo(struct node *text, uint32_t pid) {
    (void)pid;
    struct trona_mem_info kernel = {0};
    struct trona_memory_usage mmsrv = {0};
    uint64_t files_limit, files_used;
    trona_mem_info(&kernel);
    trona_memory_usage(&mmsrv);
    quota_usage(&files_limit, &files_used);
    uint64_t unpromised = mmsrv.total > mmsrv.promised ? mmsrv.total - mmsrv.promised : 0;
    const struct {
        const char *name;
        uint64_t pages;
    } rows[] = {
        {"MemTotal:", kernel.total},
        {"MemFree:", kernel.free + unpromised},
        {"MemAvailable:", unpromised},
        {"KernelFree:", kernel.free},
        {"Untyped:", kernel.untyped},
        {"CommitLimit:", mmsrv.total},
        {"Committed_AS:", mmsrv.promised},
        {"MemoryObjects:", kernel.mo_data},
        {"AnonPages:", kernel.anon_private},
        {"Shmem:", kernel.anon_shared},
        {"PageTables:", kernel.page_table},
        {"KernelStack:", kernel.kernel_stack},
        {"Slab:", kernel.kernel_slab},
        {"RamFsLimit:", files_limit / KIB / KIB_PER_PAGE},
        {"RamFsUsed:", trona_pages(files_used)},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        print(text, "%-15s %8lu kB\n", rows[i].name, rows[i].pages * KIB_PER_PAGE);
}

struct cpu_times {
    struct trona_sys_info system;
    struct trona_cpu_info each[MAX_CPUS], total;
};

static void read_cpu_times(struct cpu_times *times) {
    *times = (struct cpu_times){0};
    trona_sys_info(&times->system, times->each, MAX_CPUS);
    for (unsigned cpu = 0; cpu < times->system.cpus_written; cpu++) {
        times->total.user_ns += times->each[cpu].user_ns;
        times->total.system_ns += times->each[cpu].system_ns;
        times->total.idle_ns += times->each[cpu].idle_ns;
    }
}

static void generate_uptime(struct node *text, uint32_t pid) {
    (void)pid;
    struct cpu_times times;
    read_cpu_times(&times);
    print(text, "%.2f %.2f\n", times.system.uptime_ns / 1e9, times.total.idle_ns / 1e9);
}

/** The columns are Linux's: user, nice, system and idle, in ticks. */
static void print_ticks(struct node *text, const struct trona_cpu_info *cpu) {
    print(text, " %lu 0 %lu %lu\n", cpu->user_ns / TRONA_MILLISECOND,
          cpu->system_ns / TRONA_MILLISECOND, cpu->idle_ns / TRONA_MILLISECOND);
}

static void generate_stat(struct node *text, uint32_t pid) {
    (void)pid;
    struct cpu_times times;
    read_cpu_times(&times);
    print(text, "cpu ");
    print_ticks(text, &times.total);
    for (unsigned cpu = 0; cpu < times.system.cpus_written; cpu++) {
        print(text, "cpu%u", cpu);
        print_ticks(text, &times.each[cpu]);
    }
    print(text, "ctxt %lu\n", times.system.context_switches);
    print(text, "btime %lu\n", times.system.boot_time_ns / TRONA_SECOND);
}

static void generate_cpuinfo(struct node *text, uint32_t pid) {
    (void)pid;
    struct utsname names;
    uname(&names);
    for (long cpu = 0; cpu < sysconf(_SC_NPROCESSORS_ONLN); cpu++)
        print(text, "processor\t: %ld\nmodel name\t: %s\n\n", cpu, names.machine);
}

static bool describe(uint32_t pid, struct trona_process_info *info) {
    return trona_process_info(pid, info) == TRONA_OK && info->pid == pid;
}

static void generate_status(struct node *text, uint32_t pid) {
    struct trona_process_info info;
    if (!describe(pid, &info))
        return;
    print(text, "Name:\t%.*s\n", (int)sizeof info.name, info.name);
    print(text, "State:\t%s\n",
          info.state == TRONA_PROCESS_ZOMBIE    ? "Z (zombie)"
          : info.state == TRONA_PROCESS_STOPPED ? "T (stopped)"
                                                : "R (running)");
    print(text, "Pid:\t%lu\nPPid:\t%lu\nThreads:\t%lu\n", info.pid, info.parent, info.threads);
    print(text, "VmSize:\t%8lu kB\n", info.reserved_bytes / KIB);
    print(text, "VmRSS:\t%8lu kB\n", info.resident_pages * KIB_PER_PAGE);
    print(text, "UserTicks:\t%lu\nSystemTicks:\t%lu\n", info.user_ticks, info.system_ticks);
}

static void add_generated(struct node *directory, const char *name,
                          void (*generate)(struct node *, uint32_t), uint32_t pid) {
    struct node *node = directory_create(directory, name, NODE_GENERATED, 0444);
    if (node) {
        node->generated.generate = generate;
        node->generated.pid = pid;
    }
}

void proc_mount(struct node *directory) {
    proc = directory;
    proc->readonly = true;
    proc->permissions = 0555;
    add_generated(proc, "cpuinfo", generate_cpuinfo, 0);
    add_generated(proc, "meminfo", generate_meminfo, 0);
    add_generated(proc, "stat", generate_stat, 0);
    add_generated(proc, "uptime", generate_uptime, 0);
}

/** Adds or removes the directory of process `pid`, according to whether that exists. */
static struct entry *refresh_process(uint32_t pid) {
    char name[16];
    snprintf(name, sizeof name, "%u", pid);
    struct entry *entry = directory_find(proc, name);
    bool exists = describe(pid, &(struct trona_process_info){0});
    if (entry && !exists)
        directory_remove(proc, entry);
    struct node *added =
        exists && !entry ? directory_create(proc, name, NODE_DIRECTORY, 0555) : NULL;
    if (added)
        add_generated(added, "status", generate_status, pid);
    return directory_find(proc, name);
}

struct entry *proc_aware_find(struct node *directory, const char *name, uint32_t pid) {
    if (directory == proc && strcmp(name, "self") == 0)
        return refresh_process(pid);
    if (directory == proc && isdigit(*name))
        refresh_process(atol(name));
    return directory_find(directory, name);
}

void proc_forget(uint32_t pid) {
    char name[16];
    snprintf(name, sizeof name, "%u", pid);
    struct entry *entry = directory_find(proc, name);
    if (entry)
        directory_remove(proc, entry);
}

void proc_refresh(struct node *directory) {
    if (directory != proc)
        return;
    for (struct entry *entry = proc->directory.entries, *next; entry; entry = next) {
        next = entry->next;
        if (isdigit(*entry->name))
            refresh_process(atol(entry->name));
    }
    struct trona_process_info info;
    for (uint32_t pid = 0; trona_process_info(pid, &info) == TRONA_OK; pid = info.pid + 1)
        refresh_process(info.pid);
}
