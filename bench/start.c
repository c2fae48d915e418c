/* Runs a workload and prints its checksum, on Linux or, with -DKERNITE, on Kernite. */
#include "workloads/workload.h"

#if defined(__x86_64__)
enum { LINUX_WRITE = 1, LINUX_EXIT = 60 };

static void system_call(long number, long a, long b, long c) {
    __asm__ volatile("syscall" : "+a"(number), "+d"(c) : "D"(a), "S"(b) : "rcx", "r11", "memory");
}

__asm__(".globl _start\n_start: and $-16, %rsp\n call run");
#else
enum { LINUX_WRITE = 64, LINUX_EXIT = 93 };

static void system_call(long number, long a, long b, long c) {
    register long x8 __asm__("x8") = number, x0 __asm__("x0") = a;
    register long x1 __asm__("x1") = b, x2 __asm__("x2") = c;
    __asm__ volatile("svc 0" : "+r"(x0), "+r"(x1) : "r"(x8), "r"(x2) : "memory");
}

__asm__(".globl _start\n_start: bl run");
#endif

enum { KERNITE_PUT_BUFFER = 15, KERNITE_SHUTDOWN = 20 };

void run(void) {
    char line[17] = {[16] = '\n'};
    uint64_t checksum = workload();
    for (int digit = 15; digit >= 0; digit--, checksum >>= 4) {
        line[digit] = "0123456789abcdef"[checksum & 15];
    }
#ifdef KERNITE
    system_call(KERNITE_PUT_BUFFER, (long)line, sizeof line, 0);
    system_call(KERNITE_SHUTDOWN, 0, 0, 0);
#else
    system_call(LINUX_WRITE, 1, (long)line, sizeof line);
    system_call(LINUX_EXIT, 0, 0, 0);
#endif
}

void *memset(void *target, int byte, size_t count) {
    for (size_t i = 0; i < count; i++)
        ((char *)target)[i] = byte;
    return target;
}

void *memcpy(void *target, const void *source, size_t count) {
    for (size_t i = 0; i < count; i++)
        ((char *)target)[i] = ((const char *)source)[i];
    return target;
}
