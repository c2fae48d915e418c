/* Thread-local storage, laid out as each architecture's ELF ABI has it. */
#include "../internal.h"
#include <string.h>
#include <system/elf.h>

/* The ABI reserves two words at the thread pointer. */
#define CONTROL_BLOCK_BYTES 16

extern const struct elf_header __ehdr_start;

_Thread_local struct trona_thread *trona_current_thread;

static uint64_t align_up(uint64_t value, uint64_t alignment) {
    return (value + alignment - 1) & -alignment;
}

/* There always is one, because of trona_current_thread. */
static const struct elf_segment *find_segment(uint32_t type) {
    const struct elf_segment *segment = elf_segments(&__ehdr_start);
    while (segment->type != type)
        segment++;
    return segment;
}

static uint64_t alignment_of(const struct elf_segment *tls) {
    return tls->alignment > CONTROL_BLOCK_BYTES ? tls->alignment : CONTROL_BLOCK_BYTES;
}

size_t trona_tls_size(void) {
    const struct elf_segment *tls = find_segment(SEGMENT_TLS);
    return tls->memory_size + 3 * alignment_of(tls);
}

/* Where the linker put trona_current_thread, counted from the thread pointer. */
static int64_t current_thread_offset(void) {
    int64_t offset;
#if defined(__x86_64__)
    __asm__("movq $trona_current_thread@tpoff, %0" : "=r"(offset));
#else
    __asm__("movz %0, #:tprel_g1:trona_current_thread\n"
            "movk %0, #:tprel_g0_nc:trona_current_thread"
            : "=r"(offset));
#endif
    return offset;
}

uint64_t trona_tls_create(void *memory, struct trona_thread *thread) {
    const struct elf_segment *tls = find_segment(SEGMENT_TLS);
#if defined(__x86_64__)
    /* The variables lie below the thread pointer, which points to itself. */
    uint64_t size = align_up(tls->memory_size, tls->alignment);
    uint64_t pointer = align_up((uint64_t)memory + size, alignment_of(tls));
    char *variables = (char *)(pointer - size);
    *(uint64_t *)pointer = pointer;
#else
    uint64_t pointer = align_up((uint64_t)memory, alignment_of(tls));
    char *variables = (char *)(pointer + alignment_of(tls));
#endif
    const char *image = (const char *)&__ehdr_start - find_segment(SEGMENT_LOAD)->address;
    memcpy(variables, image + tls->address, tls->file_size);
    memset(variables + tls->file_size, 0, tls->memory_size - tls->file_size);
    *(struct trona_thread **)(pointer + current_thread_offset()) = thread;
    return pointer;
}
