/*
 * Runs instructions from given states, as a Linux program. Each request on stdin is a slot number,
 * a count of words, a count of states, the words and the states. The resulting states go to stdout.
 */
#include <stdint.h>

enum { CODE = 0x1000000, CODE_BYTES = 0x400000, SLOT_BYTES = 64, MEMORY = 0x800100 };
enum { READ = 63, WRITE = 64, EXIT = 93, MMAP = 222, MAX_STATES = 8192 };

struct memory {
    uint64_t quads[16];
};

struct state {
    uint64_t x[32];
    uint32_t nzcv, fpcr, fpsr, unused;
    uint64_t v[64];
    struct memory memory;
};

struct state *current;
uint64_t saved_sp;
static _Alignas(16) struct state states[MAX_STATES];

/* x30 is needed to get in and out of a slot, so it travels in tpidr_el0. */
void enter(uint32_t *slot, struct state *state);
void leave(void);
__asm__(
    "enter: stp x29, x30, [sp, -16]!\n"
    ".irp n,19,20,21,22,23,24,25,26,27,28\n str x\\n, [sp, -16]!\n .endr\n"
    "adrp x2, saved_sp\n mov x3, sp\n str x3, [x2, :lo12:saved_sp]\n"
    "mov x30, x0\n mov x0, x1\n"
    "ldp x1, x2, [x0, 240]\n msr tpidr_el0, x1\n mov sp, x2\n"
    "ldr w1, [x0, 256]\n msr nzcv, x1\n"
    "ldr w1, [x0, 260]\n msr fpcr, x1\n"
    "ldr w1, [x0, 264]\n msr fpsr, x1\n"
    ".macro vectors op\n"
    ".irp n,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31\n"
    "\\op q\\n, [x30, 272 + 16 * \\n]\n .endr\n .endm\n"
    ".macro generals op, base\n"
    ".irp n,29,28,27,26,25,24,23,22,21,20,19,18,17,16,15,14,13,12,11,10,9,8,7,6,5,4,3,2,1,0\n"
    "\\op x\\n, [\\base, 8 * \\n]\n .endr\n .endm\n"
    "mov x1, x30\n mov x30, x0\n vectors ldr\n mov x30, x1\n generals ldr, x0\n br x30\n"

    "leave: adrp x30, current\n ldr x30, [x30, :lo12:current]\n"
    "generals str, x30\n vectors str\n"
    "mrs x1, tpidr_el0\n mov x2, sp\n stp x1, x2, [x30, 240]\n"
    "mrs x1, nzcv\n str w1, [x30, 256]\n"
    "mrs x1, fpcr\n str w1, [x30, 260]\n"
    "mrs x1, fpsr\n str w1, [x30, 264]\n clrex\n"
    "adrp x2, saved_sp\n ldr x3, [x2, :lo12:saved_sp]\n mov sp, x3\n"
    ".irp n,28,27,26,25,24,23,22,21,20,19\n ldr x\\n, [sp], 16\n .endr\n"
    "ldp x29, x30, [sp], 16\n ret\n");

static long system_call(long number, long a, long b, long c, long d) {
    register long x8 __asm__("x8") = number, x0 __asm__("x0") = a, x1 __asm__("x1") = b;
    register long x2 __asm__("x2") = c, x3 __asm__("x3") = d;
    register long x4 __asm__("x4") = -1, x5 __asm__("x5") = 0;
    __asm__ volatile("svc 0"
                     : "+r"(x0)
                     : "r"(x8), "r"(x1), "r"(x2), "r"(x3), "r"(x4), "r"(x5)
                     : "memory");
    return x0;
}

/* Exits at the end of the input. */
static void transfer(long number, void *buffer, long size) {
    for (long done = 0, moved; done < size; done += moved) {
        moved = system_call(number, number == WRITE, (long)buffer + done, size - done, 0);
        if (moved <= 0)
            system_call(EXIT, moved < 0, 0, 0, 0);
    }
}

void _start(void) {
    enum { ANY_ACCESS = 7, FIXED_PRIVATE_ANONYMOUS = 0x32 };
    const uint32_t restore_x30 = 0xd53bd05e, save_x30 = 0xd51bd05e, branch = 0x14000000;
    system_call(MMAP, CODE, CODE_BYTES, ANY_ACCESS, FIXED_PRIVATE_ANONYMOUS);
    system_call(MMAP, MEMORY & -4096, 4096, ANY_ACCESS, FIXED_PRIVATE_ANONYMOUS);
    for (;;) {
        struct {
            uint32_t slot, words, states;
        } request;
        transfer(READ, &request, sizeof request);
        uint32_t words[SLOT_BYTES / 4];
        transfer(READ, words, 4 * request.words);
        transfer(READ, states, sizeof *states * request.states);

        uint32_t *slot = (uint32_t *)(CODE + (uintptr_t)SLOT_BYTES * request.slot), *next = slot;
        *next++ = restore_x30;
        for (uint32_t i = 0; i < request.words; i++)
            *next++ = words[i];
        *next++ = save_x30;
        *next = branch | (((uintptr_t)leave - (uintptr_t)next) / 4 & 0x3ffffff);

        for (current = states; current < states + request.states; current++) {
            *(struct memory *)MEMORY = current->memory;
            enter(slot, current);
            current->memory = *(struct memory *)MEMORY;
        }
        transfer(WRITE, states, sizeof *states * request.states);
    }
}
