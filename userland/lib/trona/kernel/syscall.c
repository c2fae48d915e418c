#include "../internal.h"
#include <string.h>

static inline __attribute__((always_inline)) struct trona_result enter(uint64_t number, uint64_t a0,
                                                                       uint64_t a1, uint64_t a2) {
    return trona_syscall(number, a0, a1, a2, 0, 0, 0);
}

void trona_yield(void) {
    enter(SYS_YIELD, 0, 0, 0);
}

int trona_sleep(uint64_t ns) {
    return (int)enter(SYS_NANOSLEEP, ns / TRONA_SECOND, ns % TRONA_SECOND, 0).error;
}

uint64_t trona_uptime(void) {
    return enter(SYS_CLOCK_GETTIME, CLOCK_MONOTONIC, 0, 0).value;
}

uint64_t trona_wall_clock(void) {
    return enter(SYS_CLOCK_GETTIME, CLOCK_REALTIME, 0, 0).value;
}

uint64_t trona_random(void) {
    return enter(SYS_GETRANDOM, 0, 0, 0).value;
}

_Noreturn void trona_shutdown(int status) {
    for (;;)
        enter(SYS_SHUTDOWN, status & 0xFF, 0, 0);
}

_Noreturn void trona_thread_halt(void) {
    for (;;)
        enter(SYS_THREAD_EXIT, 0, 0, 0);
}

int trona_futex_wait(const uint32_t *word, uint32_t expected) {
    return (int)enter(SYS_FUTEX, (uint64_t)word, FUTEX_WAIT, expected).error;
}

int trona_futex_wait_timed(const uint32_t *word, uint32_t expected, uint64_t timeout_ns) {
    return trona_unpack(
        trona_syscall(SYS_FUTEX, (uint64_t)word, FUTEX_WAIT_TIMEOUT, expected, 0, timeout_ns, 0),
        NULL);
}

uint32_t trona_futex_wake(const uint32_t *word, uint32_t count) {
    return enter(SYS_FUTEX, (uint64_t)word, FUTEX_WAKE, count).value;
}

void trona_debug_put_char(char byte) {
    enter(SYS_DEBUG_PUTCHAR, (unsigned char)byte, 0, 0);
}

int trona_debug_put_string(const char *text) {
    return (int)enter(SYS_DEBUG_PUTSTR, (uint64_t)text, 0, 0).error;
}

int trona_debug_write(const void *bytes, size_t length) {
    int error = TRONA_OK;
    for (size_t done = 0; !error && done < length; done += DEBUG_TEXT_MAX) {
        size_t piece = length - done < DEBUG_TEXT_MAX ? length - done : DEBUG_TEXT_MAX;
        error = (int)enter(SYS_DEBUG_PUTBUF, (uint64_t)bytes + done, piece, 0).error;
    }
    return error;
}

void trona_debug_dump_state(void) {
    enter(SYS_DEBUG_DUMP_STATE, 0, 0, 0);
}

int trona_debug_console(bool on) {
    return (int)enter(SYS_DEBUG_CONSOLE_CONTROL, on, 0, 0).error;
}

int trona_debug_name(trona_cap cap, const char *name) {
    return (int)enter(SYS_DEBUG_NAME, cap, (uint64_t)name, strnlen(name, DEBUG_NAME_MAX)).error;
}

void trona_log(const char *line) {
    trona_do(CAP_SELF_TCB, TCB_DEBUG_LOG, (uint64_t)line, strnlen(line, DEBUG_TEXT_MAX), 0, 0);
}

int trona_sys_info(struct trona_sys_info *info, struct trona_cpu_info *cpus, size_t capacity) {
    return (int)enter(SYS_SYSINFO, (uint64_t)info, (uint64_t)cpus, capacity).error;
}

int trona_mem_info(struct trona_mem_info *info) {
    return (int)enter(SYS_SYSMEMINFO, (uint64_t)info, 0, 0).error;
}
