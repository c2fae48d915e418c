/* What differs between the architectures, and what the kernel says of the machine. */
#pragma once

#include "syscall.h"

#if defined(__x86_64__)
#include "x86_64/architecture.h"
#else
#include "aarch64/architecture.h"
#endif

struct system_info {
    word uptime_ns, boot_time_ns;
    uint32_t cpu_count, cpus_written;
    word context_switches;
};

struct cpu_times {
    word idle_ns, user_ns, system_ns, reserved;
};

/** The stack pointer with which the kernel started init. */
extern word first_stack_pointer;

/* In each of these three, the first instruction is the one that can fault. */
word load_word(word address);
void store_word(word address, word value);
word illegal_instruction(word unused);

/** The address after the syscall instruction of `system_call`. */
extern const char after_syscall_instruction[];

/** Runs two instructions `count` times. */
void execute_pairs(word count);

/** Stores a word `distance` bytes below the stack pointer, after moving the pointer there. */
word store_on_deeper_stack(word distance);

/* A vector register that the compiler leaves alone in programs this small. */
word set_vector_register(word value);
word get_vector_register(word unused);

/* The words that the TLS base and the ABI thread pointer point at. */
word load_through_tls_base(word unused);
word load_through_abi_tp(word unused);

/** A thread's entry point: stores its stack pointer at the address it is given, and exits. */
void record_stack_and_exit(void);

/** A dispatcher that calls `handle_notification(frame, stack pointer at entry)`. */
void dispatcher_entry(void);
extern void (*handle_notification)(struct notification_frame *frame, word stack_pointer);

/**
 * Makes a syscall with known values in every register that it must preserve.
 * Gives the number of them that changed.
 */
word registers_changed_by(word number, word a0);
