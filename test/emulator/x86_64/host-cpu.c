/* Runs test cases on the real processor: reads `struct state` records from stdin, executes each,
 * and writes the resulting records to stdout. Every case ends in a signal, whose handler takes the
 * result from the interrupted context and puts the next case in its place. */
#define _GNU_SOURCE
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <ucontext.h>

#define CODE ((uint8_t *)0x10000000)
#define DATA ((uint8_t *)0x20000000)
#define PAGE 4096
#define FPU_BYTES 416
#define XSAVE_FEATURES 512

struct state {
    uint64_t general[18]; /* rax rbx rcx rdx rsi rdi rbp rsp r8-r15 rip rflags */
    uint32_t vector, error_code;
    uint64_t fault_address;
    uint8_t fpu[FPU_BYTES];
    uint8_t code[256];
    uint8_t data[1024]; /* the end of the data page, with nothing mapped after it */
};

static const int slots[] = {REG_RAX, REG_RBX, REG_RCX, REG_RDX, REG_RSI, REG_RDI,
                            REG_RBP, REG_RSP, REG_R8,  REG_R9,  REG_R10, REG_R11,
                            REG_R12, REG_R13, REG_R14, REG_R15, REG_RIP, REG_EFL};
static struct state state;

static void next_case(int signal, siginfo_t *info, void *context) {
    mcontext_t *cpu = &((ucontext_t *)context)->uc_mcontext;
    uint8_t *data = DATA + PAGE - sizeof state.data;
    if (signal != SIGUSR1) {
        for (int i = 0; i < 18; i++)
            state.general[i] = cpu->gregs[slots[i]];
        state.vector = cpu->gregs[REG_TRAPNO];
        state.error_code = cpu->gregs[REG_ERR];
        state.fault_address = (uint64_t)info->si_addr;
        memcpy(state.fpu, cpu->fpregs, FPU_BYTES);
        memcpy(state.data, data, sizeof state.data);
        fwrite(&state, sizeof state, 1, stdout);
    }
    if (fread(&state, sizeof state, 1, stdin) != 1)
        exit(0);
    for (int i = 0; i < 18; i++)
        cpu->gregs[slots[i]] = state.general[i];
    memcpy(cpu->fpregs, state.fpu, FPU_BYTES);
    ((uint8_t *)cpu->fpregs)[XSAVE_FEATURES] |= 3;
    memcpy(CODE, state.code, sizeof state.code);
    memset(DATA, 0, PAGE);
    memcpy(data, state.data, sizeof state.data);
}

int main(void) {
    static char stack[1 << 18];
    int placement = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED;
    if (mmap(CODE, PAGE, PROT_READ | PROT_WRITE | PROT_EXEC, placement, -1, 0) != CODE)
        return 1;
    if (mmap(DATA, PAGE, PROT_READ | PROT_WRITE, placement, -1, 0) != DATA)
        return 1;
    memset(CODE, 0xcc, PAGE);
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    struct sigaction action = {.sa_sigaction = next_case, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    const int signals[] = {SIGUSR1, SIGTRAP, SIGILL, SIGSEGV, SIGBUS, SIGFPE};
    for (unsigned i = 0; i < sizeof signals / sizeof *signals; i++)
        sigaction(signals[i], &action, NULL);
    raise(SIGUSR1);
    return 1;
}
