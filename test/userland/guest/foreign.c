/* A program that knows the ABI and nothing of the library. WAY_OUT picks how it ends. */
typedef unsigned long word;

#if defined(__x86_64__)
#define ENTRY_ALIGNMENT 8
__asm__(".globl _start\n_start: mov %rsp, %rdi\njmp start");
static word kernel(word number, word a0, word a1, word a2) {
    __asm__ volatile("syscall"
                     : "+a"(number), "+d"(a2)
                     : "D"(a0), "S"(a1)
                     : "rcx", "r11", "memory");
    return number;
}
#else
#define ENTRY_ALIGNMENT 0
__asm__(".globl _start\n_start: mov x0, sp\nb start");
static word kernel(word number, word a0, word a1, word a2) {
    register word x8 __asm__("x8") = number, x0 __asm__("x0") = a0, x1 __asm__("x1") = a1,
                     x2 __asm__("x2") = a2;
    __asm__ volatile("svc #0" : "+r"(x0), "+r"(x1) : "r"(x8), "r"(x2) : "memory");
    return x0;
}
#endif

extern char _start[];
static word *auxv;

/* In a position-independent build, these pointers are relocations; enough for a packed bitmap. */
static const char *texts[80] = {"relocated", [1 ... 78] = "-", " too\n"};
static char zeroes[3 << 20];

static word tag(word wanted) {
    word *pair = auxv;
    while (pair[0] && pair[0] != wanted)
        pair += 2;
    return pair[1];
}

static word role(unsigned wanted) {
    const unsigned *table = (const unsigned *)tag(0x101C);
    for (unsigned row = 0; table[0] == 0x43544153 && table[1] == 1 && row < table[2]; row++) {
        if (table[4 + 6 * row] == wanted)
            return *(const word *)&table[4 + 6 * row + 4];
    }
    return 0;
}

static void say(const char *text) {
    kernel(14, (word)text, 0, 0);
}

static void expect(int holds, const char *what) {
    if (!holds)
        say(what);
}

void start(word *stack) {
    auxv = stack + 1 + stack[0] + 1;
    while (*auxv++)
        continue;
    word *buffer = (word *)tag(0x100C);
    expect((word)stack % 16 == ENTRY_ALIGNMENT, "alignment\n");
    expect(stack[0] == 2 && *(char *)stack[2] == 'x', "arguments\n");
    expect((word)stack >> 12 == tag(0x101C) >> 12 && (word)stack >> 12 == tag(0x1005) >> 12,
           "top page\n");
    expect(tag(9) == (word)_start && tag(6) == 4096 && tag(4) == 56 && tag(0x1001) == 1, "auxv\n");
    expect(*(unsigned *)tag(3) == 6, "program headers\n");
    expect(tag(0x100A) == role(17) && tag(0x100E) == role(18), "slots\n");
    expect(buffer[-512] == 0x534C5459424F4F54, "boot info\n");
    expect(((word)buffer == 0x200000) == (BASE != 0x200000), "IPC buffer\n");
    expect((word)_start - BASE < 0x30000, "base\n");
    expect(zeroes[sizeof zeroes - 1]++ == 0, "bss\n");
    expect(kernel(2, role(1), 4 << 12, 0) == 0 && buffer[0] == 0 && buffer[2] > 1, "getpid\n");
    say(texts[0]);
    say(texts[79]);

    if (WAY_OUT == 2)
        kernel(2, role(1), 2 << 12 | 1, 42);
    kernel(WAY_OUT, 43, 0, 0);
}
