/* A program in the initrd, on its way into an address space. */
#pragma once

#include <system/elf.h>
#include <system/spawn.h>

struct image {
    const struct initrd *initrd;
    const char *bytes;
    size_t size;
    const struct elf_header *header;
    const struct elf_segment *segments;
    uint64_t bias;  /* What is added to each address in the file. */
    uint64_t start; /* The range that its segments cover, with the bias. */
    uint64_t end;
};

/* Finds and checks a program. A name without a slash is looked for in /bin too. */
int image_open(struct image *image, const struct initrd *initrd, const char *path);

/* Maps the segments. */
int image_load(const struct image *image, const struct child *child);

/* The `size` bytes of the file that are loaded at the unbiased `address`, or NULL. */
const void *image_bytes_at(const struct image *image, uint64_t address, uint64_t size);

/* Where the program headers are loaded, or 0. */
uint64_t image_headers_address(const struct image *image);

/* Whether a static PIE has relocations in its read-only segments. */
bool image_relocates_text(const struct image *image);

/* Applies those of a static PIE's relocations that fall in the filled pages of `area`. */
int image_relocate(const struct image *image, const struct area *area, trona_cap memory);

/* Maps the stack, with what a process finds on it, and sets the child's stack pointer. */
int stack_build(struct child *child, const struct image *image,
                const struct trona_vm_layout *layout, const struct arguments *arguments);
