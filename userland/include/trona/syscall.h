/** The syscalls that need no capability, and the raw way into the kernel. */
#pragma once

#include <trona/types.h>

/** Enters the kernel with syscall `number` (SYS_...) and six arguments. */
static inline __attribute__((always_inline)) struct trona_result
trona_syscall(uint64_t number, uint64_t a0, uint64_t a1, uint64_t a2, uint64_t a3, uint64_t a4,
              uint64_t a5) {
#if defined(__x86_64__)
    register uint64_t r10 __asm__("r10") = a3;
    register uint64_t r8 __asm__("r8") = a4;
    register uint64_t r9 __asm__("r9") = a5;
    __asm__ volatile("syscall"
                     : "+a"(number), "+d"(a2)
                     : "D"(a0), "S"(a1), "r"(r10), "r"(r8), "r"(r9)
                     : "rcx", "r11", "memory");
    return (struct trona_result){number, a2};
#else
    register uint64_t x8 __asm__("x8") = number;
    register uint64_t x0 __asm__("x0") = a0;
    register uint64_t x1 __asm__("x1") = a1;
    register uint64_t x2 __asm__("x2") = a2;
    register uint64_t x3 __asm__("x3") = a3;
    register uint64_t x4 __asm__("x4") = a4;
    register uint64_t x5 __asm__("x5") = a5;
    __asm__ volatile("svc #0"
                     : "+r"(x0), "+r"(x1)
                     : "r"(x8), "r"(x2), "r"(x3), "r"(x4), "r"(x5)
                     : "memory");
    return (struct trona_result){x0, x1};
#endif
}

/** Invokes operation `label` on the object that `cap` names. */
static inline __attribute__((always_inline)) struct trona_result
trona_invoke(trona_cap cap, uint64_t label, uint64_t a, uint64_t b, uint64_t c, uint64_t d) {
    return trona_syscall(SYS_INVOKE, cap, label, a, b, c, d);
}

/** Lets threads with an equal deadline run first. The caller keeps its budget. */
void trona_yield(void);

/** Sleeps for `ns` nanoseconds of virtual time. */
int trona_sleep(uint64_t ns);

/** Nanoseconds since boot. */
uint64_t trona_uptime(void);

/** Nanoseconds since the Unix epoch. */
uint64_t trona_wall_clock(void);

/** 64 random bits. They depend only on the run's seed. */
uint64_t trona_random(void);

/** Stops the whole machine with an exit status of 0 to 255. */
_Noreturn void trona_shutdown(int status);

/** Makes the calling thread Inactive. Threads of trona_thread_create use trona_thread_exit. */
_Noreturn void trona_thread_halt(void);

/** Sleeps while `*word` is `expected`. TRONA_WOULD_BLOCK if it already differs. */
int trona_futex_wait(const uint32_t *word, uint32_t expected);

/** Like trona_futex_wait, but gives TRONA_TIMEOUT after `timeout_ns`. */
int trona_futex_wait_timed(const uint32_t *word, uint32_t expected, uint64_t timeout_ns);

/** Wakes up to `count` threads that wait on `word`, oldest first. Returns how many it woke. */
uint32_t trona_futex_wake(const uint32_t *word, uint32_t count);

/** Writes one byte to the serial port. */
void trona_debug_put_char(char byte);

/** Writes a string of at most 4096 bytes to the serial port. */
int trona_debug_put_string(const char *text);

/** Writes any number of bytes to the serial port. Up to 4096 go out in one piece. */
int trona_debug_write(const void *bytes, size_t length);

/** Has the kernel print the calling thread's state. */
void trona_debug_dump_state(void);

/** Turns the kernel's text console on the framebuffer on or off. */
int trona_debug_console(bool on);

/** Gives an object the name, of up to 64 bytes, that the debugger shows for it. */
int trona_debug_name(trona_cap cap, const char *name);

/** Writes a line to the system log, which is kept apart from the programs' output. */
void trona_log(const char *line);

/** Facts about the whole machine. */
struct trona_sys_info {
    uint64_t uptime_ns;
    uint64_t boot_time_ns; /**< Since the Unix epoch. */
    uint32_t cpu_count;
    uint32_t cpus_written;
    uint64_t context_switches;
};

/** How one CPU has spent its time. */
struct trona_cpu_info {
    uint64_t idle_ns;
    uint64_t user_ns;
    uint64_t system_ns;
    uint64_t reserved;
};

/** Fills `info`, and up to `capacity` entries of `cpus`, which may be NULL. */
int trona_sys_info(struct trona_sys_info *info, struct trona_cpu_info *cpus, size_t capacity);

/** Who owns physical memory, in pages. */
struct trona_mem_info {
    uint64_t total;
    uint64_t free; /**< Frames that the kernel holds and has not used. */
    uint64_t untyped;
    uint64_t mo_data;
    uint64_t mo_meta;
    uint64_t page_cache;
    uint64_t anon_private;
    uint64_t anon_shared;
    uint64_t file;
    uint64_t page_table;
    uint64_t kernel_stack;
    uint64_t kernel_slab;
    uint64_t emergency;
    uint64_t dirty;
    uint64_t writeback;
    uint64_t active;
    uint64_t inactive;
    uint64_t page_size;   /**< In bytes. */
    uint64_t snapshot_ns; /**< When the counts were taken. */
    uint64_t reserved;
};

/** Fills `info` with the kernel's page counts. */
int trona_mem_info(struct trona_mem_info *info);
