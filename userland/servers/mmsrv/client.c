#include "client.h"

enum { MAX_CLIENTS = 1100, MAX_REGIONS = 32768, POOL_PAGES_PER_REGION = 4 };

static struct client client_storage[MAX_CLIENTS];
static struct record_pool client_records = RECORD_POOL(client_storage);
static struct client *clients;

static struct region region_storage[MAX_REGIONS];
static struct record_pool region_records = RECORD_POOL(region_storage);

struct client *client_find(uint64_t badge) {
    struct client *client = clients;
    while (client && client->badge != badge)
        client = client->next;
    return client;
}

struct client *largest_client(void) {
    struct client *largest = NULL;
    uint64_t most_pages = 0;
    for (struct client *client = clients; client; client = client->next) {
        struct trona_mem_stats stats;
        if (!trona_vspace_mem_stats(client->vspace, &stats) && stats.resident_pages > most_pages) {
            largest = client;
            most_pages = stats.resident_pages;
        }
    }
    return largest;
}

struct client *client_create(uint64_t badge, trona_cap vspace) {
    struct client *client = vspace ? record_take(&client_records) : NULL;
    if (client)
        *client = (struct client){.badge = badge, .pid = badge, .vspace = vspace};
    else
        trona_cap_release(vspace);
    return client;
}

void client_publish(struct client *client) {
    client->next = clients;
    clients = client;
}

static void remove_region(struct region **link) {
    struct region *region = *link;
    *link = region->next;
    if (region->backing->references > 1)
        backing_free_pages(region->backing, region->first_page, region->pages);
    backing_release(region->backing);
    record_give_back(&region_records, region);
}

void client_destroy(struct client *client) {
    for (struct client **link = &clients; *link; link = &(*link)->next) {
        if (*link == client) {
            *link = client->next;
            break;
        }
    }
    while (client->regions) {
        /* Destroying a private backing unmaps it, but a shared one may live on. */
        if (client->regions->backing->is_shared)
            trona_vspace_unmap(client->vspace, client->regions->base, client->regions->pages);
        remove_region(&client->regions);
    }
    while (client->inherited) {
        struct backing *backing = client->inherited;
        client->inherited = backing->next;
        backing_release(backing);
    }
    trona_cap_release(client->vspace);
    record_give_back(&client_records, client);
}

bool range_is_valid(uint64_t address, uint64_t pages) {
    return address % PAGE_BYTES == 0 && address < USER_VADDR_END && pages > 0 &&
           pages <= (USER_VADDR_END - address) / PAGE_BYTES;
}

struct region *region_from(const struct client *client, uint64_t address) {
    struct region *region = client->regions;
    while (region && region_end(region) <= address)
        region = region->next;
    return region;
}

struct region *region_at(const struct client *client, uint64_t address) {
    struct region *region = region_from(client, address);
    return region && region->base <= address ? region : NULL;
}

uint64_t range_find_free(const struct client *client, uint64_t address, uint64_t pages) {
    const struct region *region = region_from(client, address);
    for (; region && region->base < address + pages * PAGE_BYTES; region = region->next)
        address = region_end(region);
    return address;
}

bool range_is_free(const struct client *client, uint64_t address, uint64_t pages) {
    return range_find_free(client, address, pages) == address;
}

bool regions_are_available(enum purpose purpose) {
    uint64_t most = smaller(pool_pages / POOL_PAGES_PER_REGION, MAX_REGIONS - MAX_REGIONS / 8);
    return region_records.in_use < (purpose == FOR_CLIENT ? most : MAX_REGIONS);
}

void region_add(struct client *client, struct region region) {
    struct region **link = &client->regions;
    while (*link && (*link)->base < region.base)
        link = &(*link)->next;
    region.next = *link;
    *link = record_take(&region_records);
    **link = region;
}

uint64_t region_count(void) {
    return region_records.in_use;
}

/* Makes `address` a boundary between regions. This changes nothing that the client can see. */
static bool split_at(struct client *client, uint64_t address) {
    struct region *lower = region_at(client, address);
    if (!lower || lower->base == address)
        return true;
    if (!regions_are_available(FOR_CLIENT))
        return false;
    uint64_t lower_pages = (address - lower->base) / PAGE_BYTES;
    struct region upper = *lower;
    upper.base = address;
    upper.pages -= lower_pages;
    upper.first_page += lower_pages;
    upper.backing->references++;
    lower->pages = lower_pages;
    region_add(client, upper);
    return true;
}

static void merge_neighbours(struct client *client) {
    for (struct region *region = client->regions; region && region->next;) {
        struct region *next = region->next;
        if (next->base == region_end(region) && next->backing == region->backing &&
            next->flags == region->flags &&
            next->first_page == region->first_page + region->pages) {
            region->pages += next->pages;
            region->next = next->next;
            backing_release(next->backing);
            record_give_back(&region_records, next);
        } else {
            region = next;
        }
    }
}

int range_unmap(struct client *client, uint64_t address, uint64_t pages) {
    uint64_t end = address + pages * PAGE_BYTES;
    if (!split_at(client, address) || !split_at(client, end))
        return TRONA_OUT_OF_MEMORY;
    int error = trona_vspace_unmap(client->vspace, address, pages);
    if (error && error != TRONA_NOT_FOUND)
        return error;
    for (struct region **link = &client->regions; *link && (*link)->base < end;) {
        if ((*link)->base >= address)
            remove_region(link);
        else
            link = &(*link)->next;
    }
    return TRONA_OK;
}

int range_protect(struct client *client, uint64_t address, uint64_t pages, uint32_t access) {
    uint64_t end = address + pages * PAGE_BYTES;
    struct trona_result result = {TRONA_OUT_OF_MEMORY, 0};
    if (split_at(client, address) && split_at(client, end))
        result = trona_invoke(client->vspace, VSPACE_PROTECT_RANGE, address, pages, access, 0);
    int error = result.error;
    struct region *region = region_from(client, address);
    for (; !error && region && region->base < end; region = region->next)
        region->flags = (region->flags & ~ACCESS_FLAGS) | access;
    merge_neighbours(client);
    /* As POSIX allows, the pages around a hole have changed all the same. */
    return !error && result.value < pages ? TRONA_NOT_FOUND : error;
}
