/* The relocations of a static position-independent program, all of which add the load bias. */
#include "image.h"

enum {
    DYNAMIC_RELA = 7,
    DYNAMIC_RELA_SIZE = 8,
    DYNAMIC_TEXT_RELOCATIONS = 22,
    DYNAMIC_FLAGS = 30,
    DYNAMIC_RELR_SIZE = 35,
    DYNAMIC_RELR = 36,
};
enum { FLAG_TEXT_RELOCATIONS = 4, RELOCATION_NONE = 0, RELR_BITMAP_WORDS = 63 };

struct dynamic_entry {
    uint64_t tag;
    uint64_t value;
};

struct relocation {
    uint64_t address;
    uint32_t type;
    uint32_t symbol;
    uint64_t addend;
};

struct target {
    const struct image *image;
    const struct area *area;
    trona_cap memory;
};

static const struct dynamic_entry *find_dynamic(const struct image *image, uint64_t tag) {
    if (image->header->type != ELF_POSITION_INDEPENDENT)
        return NULL;
    for (unsigned index = 0; index < image->header->segment_count; index++) {
        const struct elf_segment *segment = &image->segments[index];
        if (segment->type != SEGMENT_DYNAMIC)
            continue;
        const struct dynamic_entry *entry = (const void *)(image->bytes + segment->offset);
        const struct dynamic_entry *limit = entry + segment->file_size / sizeof *entry;
        for (; entry < limit && entry->tag != 0; entry++) {
            if (entry->tag == tag)
                return entry;
        }
    }
    return NULL;
}

/* A table that the dynamic section points to. `size` is 0 if there is none. */
static const void *find_table(const struct image *image, uint64_t address_tag, uint64_t size_tag,
                              uint64_t *size) {
    const struct dynamic_entry *address = find_dynamic(image, address_tag);
    const struct dynamic_entry *bytes = find_dynamic(image, size_tag);
    *size = address && bytes ? bytes->value : 0;
    return *size ? image_bytes_at(image, address->value, *size) : NULL;
}

bool image_relocates_text(const struct image *image) {
    const struct dynamic_entry *flags = find_dynamic(image, DYNAMIC_FLAGS);
    return (flags && flags->value & FLAG_TEXT_RELOCATIONS) ||
           find_dynamic(image, DYNAMIC_TEXT_RELOCATIONS);
}

static int patch(const struct target *target, uint64_t address, uint64_t addend) {
    uint64_t offset = address + target->image->bias - target->area->address;
    uint64_t value = addend + target->image->bias;
    if (offset >= target->area->filled_pages * PAGE_BYTES)
        return TRONA_OK;
    return trona_mo_write(target->memory, offset, &value, sizeof value);
}

static int apply_explicit(const struct target *target) {
    uint64_t size;
    const struct relocation *table =
        find_table(target->image, DYNAMIC_RELA, DYNAMIC_RELA_SIZE, &size);
    int error = size && !table ? TRONA_INVALID_ARGUMENT : TRONA_OK;
    for (uint64_t index = 0; !error && index < size / sizeof *table; index++) {
        if (table[index].type == RELOCATION_RELATIVE) {
            error = patch(target, table[index].address, table[index].addend);
        } else if (table[index].type != RELOCATION_NONE) {
            system_log("cannot load a program with a relocation of type %u: link it statically",
                       table[index].type);
            error = TRONA_INVALID_ARGUMENT;
        }
    }
    return error;
}

static int patch_in_place(const struct target *target, uint64_t address) {
    const uint64_t *addend = image_bytes_at(target->image, address, sizeof *addend);
    return addend ? patch(target, address, *addend) : TRONA_INVALID_ARGUMENT;
}

/* In the packed form, an even word is an address, and an odd one a bitmap of the words after it. */
static int apply_packed(const struct target *target) {
    uint64_t size;
    const uint64_t *table = find_table(target->image, DYNAMIC_RELR, DYNAMIC_RELR_SIZE, &size);
    int error = size && !table ? TRONA_INVALID_ARGUMENT : TRONA_OK;
    uint64_t next = 0;
    for (uint64_t index = 0; !error && index < size / sizeof *table; index++) {
        bool is_bitmap = table[index] & 1;
        uint64_t first = is_bitmap ? next : table[index];
        for (uint64_t bits = is_bitmap ? table[index] >> 1 : 1; !error && bits; bits &= bits - 1)
            error = patch_in_place(target, first + __builtin_ctzll(bits) * sizeof *table);
        next = first + (is_bitmap ? RELR_BITMAP_WORDS : 1) * sizeof *table;
    }
    return error;
}

int image_relocate(const struct image *image, const struct area *area, trona_cap memory) {
    struct target target = {image, area, memory};
    int error = apply_explicit(&target);
    return error ? error : apply_packed(&target);
}
