/* Shares out memory, and starts the three servers that all other processes are made by. */
#include "service.h"

enum { SMALLEST_USEFUL_BITS = 17, RSRCSRV_SHARE_BITS = 3, FIRST_FREE_SLOT = 64 };

/* The kernel objects of the three servers and of init come from the first untyped. */
enum { BOOTSTRAP_OBJECT_PAGES = 192 };

/* The servers' pages come from a part of it that no client can use up: a 32nd, or 512 KiB. */
enum { SERVER_SHARE_BITS = 5, SMALLEST_SERVER_BITS = 19 };
static trona_cap server_pages;
static unsigned server_bits;

/* One of init's untypeds. An eighth of it is for kernel objects, and the rest for pages. */
struct share {
    unsigned bits;
    trona_cap eighth;
};

static struct share shares[INIT_UNTYPED_MAX];
static unsigned share_count;

static void divide_memory(void) {
    unsigned bits = 63 - __builtin_clzll(trona_boot_info()->usable_bytes);
    for (; share_count < INIT_UNTYPED_MAX; share_count++) {
        trona_cap untyped = CAP_UNTYPED_START + share_count;
        if ((bits = untyped_size_bits(untyped, bits)) < SMALLEST_USEFUL_BITS)
            break;
        shares[share_count] = (struct share){bits, trona_slot_alloc()};
        must(trona_untyped_retype(untyped, OBJ_UNTYPED, bits - RSRCSRV_SHARE_BITS, 1, 0,
                                  shares[share_count].eighth),
             "divide the memory");
    }
    server_bits = shares[0].bits > SMALLEST_SERVER_BITS + SERVER_SHARE_BITS
                      ? shares[0].bits - SERVER_SHARE_BITS
                      : SMALLEST_SERVER_BITS;
    must(trona_object_create(OBJ_UNTYPED, server_bits, &server_pages), "divide the memory");
}

static int make_objects(const struct child *child, const struct trona_object_kind *kinds,
                        unsigned count, struct trona_resource *objects) {
    (void)child;
    int error = TRONA_OK;
    for (unsigned index = 0; !error && index < count; index++)
        error = trona_object_create(kinds[index].type, kinds[index].size_bits, &objects[index].cap);
    return error;
}

static int begin_memory(const struct child *child, const struct trona_vm_layout *layout) {
    (void)child, (void)layout;
    return TRONA_OK;
}

static int map_area(const struct child *child, const struct area *area, trona_cap *memory) {
    trona_cap original;
    int error;
    if ((error = trona_object_create(OBJ_MEMORY_OBJECT, 0, &original)) ||
        (error = area_map(area, child->vspace, original, server_pages)) || !memory)
        return error;
    *memory = trona_slot_alloc();
    return trona_cnode_copy(CAP_SELF_CSPACE, original, CAP_SELF_CSPACE, *memory, RIGHT_ALL);
}

static const struct provider own_memory = {make_objects, begin_memory, map_area};

static void make_endpoints(void) {
    for (struct service *service = services; service < services + service_count; service++) {
        if (service->type == TYPE_TARGET)
            continue;
        must(trona_object_create(OBJ_ENDPOINT, 0, &service->endpoint), "make an endpoint");
        trona_debug_name(service->endpoint, service->name);
    }
}

static void start_core(struct service *service, struct recipe *recipe, uint32_t pid) {
    struct child *child = &service->child;
    service->pid = pid;
    service->serving = service->endpoint;
    must(service_recipe(service, recipe), "read a system service");
    struct arguments arguments = {recipe->args, recipe->args_size, recipe->argc, 0};
    int error;
    if (!(error = child_create(child, recipe, &own_memory, 0)) &&
        !(error = child_grant(child, recipe, CAP_SELF_CSPACE, pid)) &&
        !(error = child_load(child, recipe, &initrd, recipe->path, &arguments)))
        error = child_prepare(child, recipe);
    must(error, "start a system server");
    child_name(child, service->name);
    trona_tcb_resume(child->tcb);
    service->state = SERVICE_READY;
    service->was_ready = true;
}

static void add_client_role(struct trona_cap_table_builder *roles, uint32_t role,
                            const struct service *server) {
    trona_cap slot = trona_slot_alloc();
    trona_cnode_mint(CAP_SELF_CSPACE, server->endpoint, CAP_SELF_CSPACE, slot, CLIENT_RIGHTS,
                     PID_INIT);
    trona_cap_table_add(roles, role, slot, CAP_TBL_FLAG_BADGED, 0);
}

static void hand_over_memory(void) {
    for (unsigned index = 0; index < share_count; index++) {
        unsigned eighth_bits = shares[index].bits - RSRCSRV_SHARE_BITS;
        trona_stage_cap(shares[index].eighth);
        must(trona_request(trona_rsrcsrv_ep(), &TRONA_MSG(RES_ADOPT_UNTYPED, eighth_bits)),
             "give rsrcsrv its memory");
        uint64_t pages = 7 * (UINT64_C(1) << eighth_bits) / PAGE_BYTES;
        trona_stage_cap(CAP_UNTYPED_START + index);
        if (index == 0)
            pages -=
                smaller(pages, BOOTSTRAP_OBJECT_PAGES + (UINT64_C(1) << server_bits) / PAGE_BYTES);
        must(trona_request(trona_mmsrv_ep(), &TRONA_MSG(MM_ADOPT_UNTYPED, pages)),
             "give mmsrv its memory");
    }
}

static void register_self(struct recipe *recipe) {
    static struct child self = {.cnode = CAP_SELF_CSPACE};
    uint32_t pid = PID_INIT;
    self.signals = own_notification;
    recipe_init(recipe, "init", "/bin/init");
    recipe->is_system = true;
    must(register_process(&self, recipe, &pid), "register with procmgr");
    trona_set_signal_masks(UINT64_C(1) << SIGNAL_CHILD, 0);
}

void bootstrap(void) {
    static const struct {
        const char *name;
        uint32_t pid;
        uint32_t role;
    } core[] = {{"rsrcsrv", PID_RSRCSRV, ROLE_RSRCSRV_CLIENT},
                {"mmsrv", PID_MMSRV, ROLE_MMSRV_CLIENT},
                {"procmgr", PID_PROCMGR, ROLE_PROCMGR_CONTROL}};
    static struct recipe recipes[COUNT_OF(core) + 1];
    static uint64_t role_table[2 + 3 * (COUNT_OF(core) + 1)];

    trona_slot_init(FIRST_FREE_SLOT, trona_cspace_layout()->alloc_limit - FIRST_FREE_SLOT, 0);
    divide_memory();
    make_endpoints();
    must(trona_object_create(OBJ_NOTIFICATION, 0, &own_notification), "make a notification");

    struct trona_cap_table_builder roles = trona_cap_table_begin(role_table, COUNT_OF(core) + 1);
    struct service *servers[COUNT_OF(core)];
    for (unsigned index = 0; index < COUNT_OF(core); index++) {
        servers[index] = service_named(core[index].name);
        must(servers[index] ? TRONA_OK : TRONA_NOT_FOUND, "find the system's service files");
        start_core(servers[index], &recipes[index], core[index].pid);
        add_client_role(&roles, core[index].role, servers[index]);
    }
    const struct service *namesrv = service_named("namesrv");
    if (namesrv && namesrv->is_system)
        add_client_role(&roles, ROLE_NAMESRV_CLIENT, namesrv);
    trona_cap_table_install(roles.table);

    hand_over_memory();
    register_self(&recipes[COUNT_OF(core)]);
    for (unsigned index = 0; index < COUNT_OF(core); index++) {
        struct service *server = servers[index];
        must(register_process(&server->child, &recipes[index], &server->pid), "register a server");
        must(grant_privilege(server), "make a server privileged");
    }
}
