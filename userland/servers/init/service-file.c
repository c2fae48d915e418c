/*
 * Reads the service files in the initrd. The build has checked them and given them one spelling:
 * a `Key=value` on each line, lists on one line, and no architecture suffixes.
 */
#include "service.h"
#include <string.h>
#include <system/cpio.h>

#define DEFAULT_TIMEOUT (10 * TRONA_SECOND)

struct service services[MAX_SERVICES];
unsigned service_count;

static const char *const key_names[KEY_COUNT] = {
    [KEY_NAME] = "Name",
    [KEY_BINARY] = "Binary",
    [KEY_TYPE] = "Type",
    [KEY_RESTART] = "Restart",
    [KEY_ARGS] = "Args",
    [KEY_TIMEOUT_START_SEC] = "TimeoutStartSec",
    [KEY_TIMEOUT_SEC] = "TimeoutSec",
    [KEY_MEMORY_KB] = "MemoryKB",
    [KEY_CNODE_BITS] = "CNodeBits",
    [KEY_MAP_INITRD] = "MapInitrd",
    [KEY_PRE_PROCMGR] = "PreProcmgr",
    [KEY_ACTIVATION] = "Activation",
    [KEY_ROLE] = "Role",
    [KEY_AFTER] = "After",
    [KEY_BEFORE] = "Before",
    [KEY_REQUIRES] = "Requires",
    [KEY_REQUIRE] = "Require",
    [KEY_NEED_EP] = "NeedEP",
    [KEY_COPY_CAP] = "CopyCap",
    [KEY_INJECT_EP] = "InjectEP",
    [KEY_CREATE_EP] = "CreateEP",
    [KEY_BOOTSTRAP_PRIVILEGED] = "BootstrapPrivileged",
    [KEY_BUDGET] = "Budget",
    [KEY_PERIOD] = "Period",
    [KEY_CPU] = "Cpu",
};

static void parse(struct service *service, struct text file) {
    while (file.length > 0) {
        struct text value = text_split(&file, '\n');
        struct text key = text_split(&value, '=');
        for (unsigned index = 0; value.length > 0 && index < KEY_COUNT; index++) {
            if (key.start[0] == key_names[index][0] && text_is(key, key_names[index]))
                service->values[index] = value;
        }
    }
    text_copy(service->values[KEY_NAME], service->name, sizeof service->name);
    if (service_says(service, KEY_TYPE, "notify"))
        service->type = TYPE_NOTIFY;
    else if (service_says(service, KEY_TYPE, "target"))
        service->type = TYPE_TARGET;
}

void services_read(void) {
    struct cpio_cursor cursor = {initrd.bytes, initrd.bytes + initrd.size};
    struct cpio_entry entry;
    while (cpio_next(&cursor, &entry)) {
        const char *suffix = strrchr(entry.name, '.');
        bool is_system = strncmp(entry.name, "system/", strlen("system/")) == 0;
        if (!suffix || strcmp(suffix, ".service") != 0)
            continue;
        must(service_count < MAX_SERVICES ? TRONA_OK : TRONA_TOO_LARGE, "hold over 256 services");
        struct service *service = &services[service_count++];
        service->is_system = is_system;
        parse(service, (struct text){entry.data, entry.size});
    }
}

struct service *service_find(struct text name) {
    for (struct service *service = services; service < services + service_count; service++) {
        if (text_is(name, service->name))
            return service;
    }
    return NULL;
}

struct service *service_named(const char *name) {
    return service_find((struct text){name, strlen(name)});
}

bool service_is_core(const struct service *service) {
    return service->is_system && service_says(service, KEY_ROLE, "authority");
}

bool service_starts_before_procmgr(const struct service *service) {
    return service_says(service, KEY_PRE_PROCMGR, "yes") ||
           service_says(service, KEY_ROLE, "authority");
}

uint64_t service_timeout(const struct service *service) {
    static const struct {
        const char *name;
        uint64_t ns;
    } units[] = {{"us", 1000},        {"ms", TRONA_MILLISECOND},  {"", TRONA_SECOND},
                 {"s", TRONA_SECOND}, {"min", 60 * TRONA_SECOND}, {"h", 3600 * TRONA_SECOND}};
    struct text value = service->values[KEY_TIMEOUT_START_SEC];
    if (value.length == 0)
        value = service->values[KEY_TIMEOUT_SEC];
    if (value.length == 0)
        return DEFAULT_TIMEOUT;
    uint64_t count = text_take_number(&value);
    for (unsigned index = 0; index < COUNT_OF(units); index++) {
        if (text_is(value, units[index].name) && count <= INT64_MAX / units[index].ns)
            return count * units[index].ns;
    }
    return 0;
}
