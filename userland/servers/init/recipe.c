/* Turns a service's settings into a recipe: its arguments, and which of init's caps it gets. */
#include "service.h"
#include <string.h>

#define INITRD_RIGHTS (RIGHT_READ | RIGHT_EXECUTE | RIGHT_GRANT)
#define RAW_RIGHTS (CLIENT_RIGHTS | RIGHT_GRANT)

#if defined(__x86_64__)
#define DEVICE_FLAGS CAP_TBL_FLAG_IO_PORT
#else
#define DEVICE_FLAGS DEVICE_MEMORY_FLAGS
#endif

/* A role that `Require` can name. Without a provider, the cap is in `grant.source`. */
struct system_role {
    const char *name;
    const char *provider;
    struct grant grant;
};

#define CLIENT_OF(server, id)                                                                      \
    {                                                                                              \
        server, server, {                                                                          \
            .role = id, .flags = CAP_TBL_FLAG_BADGED, .rights = CLIENT_RIGHTS                      \
        }                                                                                          \
    }
#define AUTHORITY_OVER(server, id)                                                                 \
    {                                                                                              \
        server ":authority_raw", server, {                                                         \
            .role = id, .flags = CAP_TBL_FLAG_RAW, .rights = RAW_RIGHTS                            \
        }                                                                                          \
    }
#define DEVICE(name, slot, id, kind, all_rights)                                                   \
    {                                                                                              \
        name, NULL, {                                                                              \
            slot, 0, id, kind | CAP_TBL_FLAG_OPTIONAL, all_rights                                  \
        }                                                                                          \
    }

/* Every service gets the first six. Roles not listed here it gets from its spawner anyway. */
enum { DEFAULT_ROLES = 6 };
static const struct system_role system_roles[] = {
    CLIENT_OF("procmgr", ROLE_PROCMGR_CONTROL),
    CLIENT_OF("mmsrv", ROLE_MMSRV_CLIENT),
    CLIENT_OF("rsrcsrv", ROLE_RSRCSRV_CLIENT),
    CLIENT_OF("namesrv", ROLE_NAMESRV_CLIENT),
    CLIENT_OF("vfs", ROLE_VFS_CLIENT),
    CLIENT_OF("console", ROLE_CONSOLE_CLIENT),
    CLIENT_OF("win32srv", ROLE_WIN32SRV_CLIENT),
    AUTHORITY_OVER("mmsrv", ROLE_MMSRV_AUTHORITY_RAW),
    AUTHORITY_OVER("rsrcsrv", ROLE_RSRCSRV_AUTHORITY_RAW),
    DEVICE("initrd_untyped", CAP_INITRD_UNTYPED, ROLE_INITRD_UNTYPED, DEVICE_MEMORY_FLAGS,
           INITRD_RIGHTS),
    DEVICE("fb_untyped", CAP_FB_UNTYPED, ROLE_FB_UNTYPED, DEVICE_MEMORY_FLAGS, RIGHT_ALL),
    DEVICE("pci_ioport", CAP_PCI_IOPORT, ROLE_PCI_IOPORT, DEVICE_FLAGS, RIGHT_ALL),
    DEVICE("com1_ioport", CAP_COM1_IOPORT, ROLE_COM1_IOPORT, DEVICE_FLAGS, RIGHT_ALL),
};

static const struct system_role *find_system_role(struct text item) {
    for (unsigned index = 0; index < COUNT_OF(system_roles); index++) {
        if (text_is(item, system_roles[index].name))
            return &system_roles[index];
    }
    return NULL;
}

struct service *required_service(struct text item) {
    const struct system_role *role = find_system_role(item);
    if (role)
        return role->provider ? service_named(role->provider) : NULL;
    struct text provider = text_split(&item, ':');
    return item.length > 0 ? service_find(provider) : NULL;
}

static int add_system_role(struct recipe *recipe, const struct system_role *role) {
    struct grant grant = role->grant;
    if (role->provider) {
        const struct service *provider = service_named(role->provider);
        if (!provider || !provider->endpoint)
            return TRONA_OK;
        grant.source = provider->endpoint;
    }
    return recipe_add_grant(recipe, grant);
}

/* System servers know their clients by badge, so their caps always have one. */
static int add_endpoint(struct recipe *recipe, const struct service *provider, uint16_t slot,
                        uint16_t role, bool wants_badge) {
    if (!provider)
        return TRONA_NOT_FOUND;
    uint16_t flags = wants_badge || provider->is_system ? CAP_TBL_FLAG_BADGED : 0;
    return recipe_add_grant(recipe,
                            (struct grant){provider->endpoint, slot, role, flags, CLIENT_RIGHTS});
}

static int add_required(struct recipe *recipe, struct text item, unsigned roles_given) {
    const struct system_role *role = find_system_role(item);
    if (role)
        return role < system_roles + roles_given ? TRONA_OK : add_system_role(recipe, role);
    struct text option = item;
    struct text provider = text_split(&option, ':');
    struct text alias = text_split(&option, ':');
    if (alias.length == 0)
        return TRONA_OK;
    char name[2 * NAME_BYTES];
    text_copy((struct text){item.start, provider.length + 1 + alias.length}, name, sizeof name);
    return add_endpoint(recipe, service_find(provider), 0, trona_local_role(name),
                        text_is(option, "badge"));
}

static int add_needed(struct recipe *recipe, struct text item) {
    const struct service *provider = service_find(text_split(&item, ':'));
    uint16_t slot = text_number(text_split(&item, ':'), 0);
    return add_endpoint(recipe, provider, slot, 0, text_is(text_split(&item, ':'), "badge"));
}

static int add_copied(struct recipe *recipe, struct text item) {
    uint64_t source = text_number(text_split(&item, ':'), 0);
    if (source >> INIT_CNODE_BITS)
        return TRONA_INVALID_ARGUMENT;
    uint32_t rights = source == CAP_INITRD_UNTYPED ? INITRD_RIGHTS : RIGHT_ALL;
    return recipe_add_grant(recipe, (struct grant){source, text_number(item, 0), 0, 0, rights});
}

static int add_created(struct recipe *recipe, struct service *service, struct text item) {
    struct trona_resource endpoint;
    int error = service->created_count < MAX_GRANTS
                    ? trona_res_alloc(service->owner, OBJ_ENDPOINT, 0, &endpoint)
                    : TRONA_TOO_LARGE;
    if (error)
        return error;
    service->created[service->created_count++] = endpoint.cap;
    trona_debug_name(endpoint.cap, service->name);
    return recipe_add_grant(recipe,
                            (struct grant){endpoint.cap, text_number(item, 0), 0, 0, RIGHT_ALL});
}

static int add_injected(struct recipe *recipe, const struct service *target) {
    int error = TRONA_OK;
    for (const struct service *other = services; other < services + service_count; other++) {
        for (struct text list = other->values[KEY_INJECT_EP]; !error && list.length > 0;) {
            struct text item = text_split(&list, ' ');
            if (text_is(text_split(&item, ':'), target->name))
                error = add_endpoint(recipe, other, text_number(item, 0), 0, false);
        }
    }
    return error;
}

static int add_grants(struct recipe *recipe, struct service *service) {
    unsigned roles_given = service_is_core(service) ? 0 : DEFAULT_ROLES;
    recipe_add_grant(recipe, (struct grant){service->serving, 0, ROLE_SERVICE_EP, 0, RIGHT_ALL});
    if (service->readiness)
        recipe_add_grant(recipe, (struct grant){service->readiness, 0, ROLE_READINESS_NTFN,
                                                CAP_TBL_FLAG_NOTIFICATION, RIGHT_SEND});
    for (unsigned index = 0; index < roles_given; index++)
        add_system_role(recipe, &system_roles[index]);

    int error = add_injected(recipe, service);
    static const enum key lists[] = {KEY_REQUIRE, KEY_REQUIRES, KEY_NEED_EP, KEY_COPY_CAP,
                                     KEY_CREATE_EP};
    for (const enum key *key = lists; key < lists + COUNT_OF(lists); key++) {
        for (struct text list = service->values[*key]; !error && list.length > 0;) {
            struct text item = text_split(&list, ' ');
            if (*key == KEY_REQUIRE)
                error = add_required(recipe, item, roles_given);
            else if (*key == KEY_COPY_CAP)
                error = add_copied(recipe, item);
            else if (*key == KEY_CREATE_EP)
                error = add_created(recipe, service, item);
            else
                error = add_needed(recipe, item);
        }
    }
    return error;
}

/* Words are parted by blanks, except between double quotes. */
static int add_arguments(struct recipe *recipe, struct text args) {
    static char word[ARGS_BYTES];
    size_t length = 0;
    bool in_word = false, in_quotes = false;
    int error = args.length < sizeof word ? TRONA_OK : TRONA_TOO_LARGE;
    for (size_t index = 0; !error && index <= args.length; index++) {
        char next = index < args.length ? args.start[index] : '\0';
        if (next == '\0' || (!in_quotes && (next == ' ' || next == '\t'))) {
            if (in_word)
                error = recipe_add_argument(recipe, word, length);
            in_word = false;
            length = 0;
            continue;
        }
        in_word = true;
        if (next == '"')
            in_quotes = !in_quotes;
        else
            word[length++] = next;
    }
    return error;
}

int service_recipe(struct service *service, struct recipe *recipe) {
    const struct text *values = service->values;
    recipe_init(recipe, service->name, "");
    text_copy(values[KEY_BINARY], recipe->path, sizeof recipe->path);
    recipe->is_system = service->is_system;
    recipe->is_authority = service_says(service, KEY_ROLE, "authority");
    recipe->map_initrd = service_says(service, KEY_MAP_INITRD, "yes");
    recipe->cnode_bits = text_number(values[KEY_CNODE_BITS], 0);
    recipe->memory_kib = text_number(values[KEY_MEMORY_KB], 0);
    recipe->budget = text_number(values[KEY_BUDGET], DEFAULT_TICKS);
    recipe->period = text_number(values[KEY_PERIOD], DEFAULT_TICKS);
    recipe->cpu = text_number(values[KEY_CPU], AFFINITY_ANY);
    recipe_add_argument(recipe, service->name, strlen(service->name));
    int error = add_arguments(recipe, values[KEY_ARGS]);
    return error ? error : add_grants(recipe, service);
}
