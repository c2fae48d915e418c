#include <trona/roles.h>

size_t trona_cap_table_size(uint32_t count) {
    return sizeof(struct trona_cap_table) + count * sizeof(struct trona_cap_entry);
}

struct trona_cap_table_builder trona_cap_table_begin(void *memory, uint32_t capacity) {
    struct trona_cap_table *table = memory;
    *table = (struct trona_cap_table){
        .magic = TRONA_CAP_TABLE_MAGIC,
        .version = TRONA_CAP_TABLE_VERSION,
    };
    return (struct trona_cap_table_builder){table, capacity};
}

int trona_cap_table_add(struct trona_cap_table_builder *builder, uint32_t role, trona_cap slot,
                        uint32_t flags, uint32_t rights) {
    struct trona_cap_table *table = builder->table;
    if (trona_cap_table_find(table, role))
        return TRONA_ALREADY_EXISTS;
    if (table->count == builder->capacity)
        return TRONA_OUT_OF_MEMORY;
    table->entries[table->count++] =
        (struct trona_cap_entry){.role = role, .flags = flags, .rights = rights, .slot = slot};
    return TRONA_OK;
}

trona_cap trona_cap_table_find(const struct trona_cap_table *table, uint32_t role) {
    if (!table || table->magic != TRONA_CAP_TABLE_MAGIC ||
        table->version != TRONA_CAP_TABLE_VERSION)
        return 0;
    for (uint32_t row = 0; row < table->count; row++) {
        if (table->entries[row].role == role)
            return table->entries[row].slot;
    }
    return 0;
}
