/* A new process's kernel objects and CSpace. */
#include <string.h>
#include <system/spawn.h>

enum { FIXED_SLOTS = 64, FIRST_ROLE_SLOT = 32 };

uint64_t new_owner(uint32_t spawner_pid) {
    static uint64_t serial;
    return (uint64_t)spawner_pid << 48 | ++serial;
}

/* The smallest CNode, from the size asked for, that holds the fixed slots and some free ones. */
static struct trona_cspace_layout plan_cspace(const struct recipe *recipe) {
    enum trona_cspace_profile profile =
        recipe->is_authority ? TRONA_PROFILE_BOOTSTRAP_AUTHORITY : TRONA_PROFILE_DEFAULT_SERVICE;
    unsigned bits = recipe->cnode_bits ? recipe->cnode_bits : OBJ_CNODE_DEFAULT_BITS;
    struct trona_cspace_layout layout = {0};
    for (; !layout.version && bits <= OBJ_CNODE_MAX_BITS; bits++) {
        uint64_t receive_base = trona_plan_cspace(bits, 0, profile, true).recv_base;
        uint64_t first_free = 0;
        for (unsigned index = 0; index < recipe->grant_count; index++) {
            uint64_t slot = recipe->grants[index].slot;
            if (slot >= first_free && (slot < receive_base || slot >> bits))
                first_free = slot + 1;
        }
        layout = trona_plan_cspace(bits, first_free, profile, true);
    }
    return layout;
}

static unsigned untyped_bits(const struct recipe *recipe) {
    return recipe->memory_kib ? bits_to_hold(recipe->memory_kib * UINT64_C(1024))
                              : DEFAULT_UNTYPED_BITS;
}

/* A process that asks for more untyped memory than there is gets less, and the log says so. */
static int make_extras(struct child *child, const struct recipe *recipe) {
    unsigned wanted = untyped_bits(recipe);
    struct trona_object_kind kinds[] = {
        {OBJ_UNTYPED, wanted}, {OBJ_NOTIFICATION, 0}, {OBJ_NOTIFICATION, 0}};
    struct trona_resource made[COUNT_OF(kinds)];
    int error;
    while ((error = child->provider->make_objects(child, kinds, COUNT_OF(kinds), made))) {
        if (error != TRONA_OUT_OF_MEMORY || kinds[0].size_bits <= DEFAULT_UNTYPED_BITS)
            return error;
        kinds[0].size_bits--;
    }
    if (kinds[0].size_bits < wanted)
        system_log("%s gets an untyped of %lu KiB instead of %u; give the machine more memory",
                   recipe->name, (UINT64_C(1) << kinds[0].size_bits) / 1024, recipe->memory_kib);
    child->untyped = made[0].cap;
    child->signals = made[1].cap;
    child->readiness = made[2].cap;
    return TRONA_OK;
}

static int make_objects(struct child *child, const struct recipe *recipe) {
    const struct trona_object_kind core[] = {{OBJ_TCB, 0},
                                             {OBJ_VSPACE, 0},
                                             {OBJ_CNODE, child->cspace.cnode_bits},
                                             {OBJ_SCHED_CONTEXT, 0}};
    struct trona_resource made[MSG_MAX_CAPS];

    int error = child->provider->make_objects(child, core, COUNT_OF(core), made);
    if (error)
        return error;
    child->tcb = made[0].cap;
    child->vspace = made[1].cap;
    child->cnode = made[2].cap;
    child->sc = made[3].cap;
    return make_extras(child, recipe);
}

/* Slots 32 to 63, and then 17 to 31. It depends only on the recipe, so a fork gets the same. */
trona_cap child_take_role_slot(struct child *child) {
    uint64_t free = ~child->taken_slots & UINT64_MAX << (CAP_UNTYPED_START + 1);
    uint64_t preferred = free & UINT64_MAX << FIRST_ROLE_SLOT;
    if (!free)
        return 0;
    unsigned slot = __builtin_ctzll(preferred ? preferred : free);
    child->taken_slots |= UINT64_C(1) << slot;
    return slot;
}

static int list_role(struct child *child, struct grant grant, trona_cap slot) {
    uint32_t rights = CAP_TBL_RIGHT_READ;
    if (grant.rights & (RIGHT_WRITE | RIGHT_SEND))
        rights |= CAP_TBL_RIGHT_WRITE;
    if (grant.rights & RIGHT_GRANT)
        rights |= CAP_TBL_RIGHT_GRANT;
    if (grant.flags & CAP_TBL_FLAG_BADGED)
        rights |= CAP_TBL_RIGHT_BADGE;
    if (grant.flags & (DEVICE_MEMORY_FLAGS | CAP_TBL_FLAG_IO_PORT))
        rights |= CAP_TBL_RIGHT_DEVICE | CAP_TBL_RIGHT_INVOKE;
    struct trona_cap_table_builder builder = {(void *)child->cap_table, MAX_ROLES};
    return trona_cap_table_add(&builder, grant.role, slot, grant.flags, rights);
}

int child_give(struct child *child, trona_cap cnode, trona_cap source, struct grant grant,
               uint32_t pid) {
    trona_cap slot = grant.slot ? grant.slot : child_take_role_slot(child);
    if (!slot)
        return TRONA_TOO_LARGE;
    int error = grant.flags & CAP_TBL_FLAG_BADGED
                    ? trona_cnode_mint(cnode, source, child->cnode, slot, grant.rights, pid)
                    : trona_cnode_copy(cnode, source, child->cnode, slot, grant.rights);
    return error || !grant.role ? error : list_role(child, grant, slot);
}

static int give_role(struct child *child, trona_cap cap, uint16_t role, uint16_t flags,
                     uint32_t rights) {
    struct grant grant = {.role = role, .flags = flags, .rights = rights};
    return child_give(child, CAP_SELF_CSPACE, cap, grant, 0);
}

static int give_slot(const struct child *child, trona_cap cap, trona_cap slot) {
    return trona_cnode_copy(CAP_SELF_CSPACE, cap, child->cnode, slot, RIGHT_ALL);
}

int child_create(struct child *child, const struct recipe *recipe, const struct provider *provider,
                 uint64_t owner) {
    memset(child, 0, offsetof(struct child, cap_table));
    child->provider = provider;
    child->owner = owner;
    child->cspace = plan_cspace(recipe);
    if (!child->cspace.version)
        return TRONA_INVALID_ARGUMENT;
    trona_cap_table_begin(child->cap_table, MAX_ROLES);
    bool readiness_is_granted = false;
    for (unsigned index = 0; index < recipe->grant_count; index++) {
        if (recipe->grants[index].slot < FIXED_SLOTS)
            child->taken_slots |= UINT64_C(1) << recipe->grants[index].slot;
        readiness_is_granted |= recipe->grants[index].role == ROLE_READINESS_NTFN;
    }

    int error;
    if ((error = make_objects(child, recipe)) ||
        (error = trona_tcb_configure(child->tcb, child->vspace, child->cnode, 0, 0)) ||
        (error = give_slot(child, child->tcb, CAP_SELF_TCB)) ||
        (error = give_slot(child, child->vspace, CAP_SELF_VSPACE)) ||
        (error = give_slot(child, child->cnode, CAP_SELF_CSPACE)) ||
        (error = give_role(child, child->sc, ROLE_SC_CAP, 0, RIGHT_READ)) ||
        (error = give_role(child, child->signals, ROLE_SIGNAL_NTFN, CAP_TBL_FLAG_NOTIFICATION,
                           RIGHT_ALL)))
        return error;
    if (!(child->taken_slots >> CAP_UNTYPED_START & 1))
        error = give_slot(child, child->untyped, CAP_UNTYPED_START);
    if (!error && !readiness_is_granted)
        error = give_role(child, child->readiness, ROLE_READINESS_NTFN, CAP_TBL_FLAG_NOTIFICATION,
                          RIGHT_SEND);
    if (error || provider != &system_servers)
        return error;
    child->expansion_slot = child_take_role_slot(child);
    struct grant expansion = {.role = ROLE_CSPACE_NTFN,
                              .flags = CAP_TBL_FLAG_NOTIFICATION | CAP_TBL_FLAG_BADGED,
                              .rights = RIGHT_SEND};
    return list_role(child, expansion, child->expansion_slot);
}

int child_grant(struct child *child, const struct recipe *recipe, trona_cap init_cnode,
                uint32_t pid) {
    for (unsigned index = 0; index < recipe->grant_count; index++) {
        struct grant grant = recipe->grants[index];
        grant.slot = grant.slot ? grant.slot : child_take_role_slot(child);
        int error = child_give(child, init_cnode, grant.source, grant, pid);
        /* The role of a server that has ended names an empty slot, so calls to it fail. */
        if (error == TRONA_NOT_FOUND)
            error = grant.role && !(grant.flags & CAP_TBL_FLAG_OPTIONAL)
                        ? list_role(child, grant, grant.slot)
                        : TRONA_OK;
        if (error)
            return error;
    }
    return TRONA_OK;
}

int thread_schedule(trona_cap tcb, trona_cap sc, uint64_t budget, uint64_t period, uint32_t cpu) {
    int error;
    if ((error = trona_sc_configure(sc, budget, period, 0)) || (error = trona_sc_bind(sc, tcb)))
        return error;
    return trona_tcb_set_affinity(tcb, cpu);
}

int child_prepare(const struct child *child, const struct recipe *recipe) {
    int error;
    if ((error = trona_tcb_set_ipc_buffer(child->tcb, child->ipc_buffer)) ||
        (error =
             trona_tcb_write_registers(child->tcb, false, child->entry, child->stack_pointer, 0)))
        return error;
    return thread_schedule(child->tcb, child->sc, recipe->budget, recipe->period, recipe->cpu);
}

void child_name(const struct child *child, const char *name) {
    trona_debug_name(child->tcb, name);
    trona_debug_name(child->vspace, name);
    trona_debug_name(child->cnode, name);
}

void child_destroy(struct child *child) {
    if (child->tcb)
        trona_tcb_suspend(child->tcb);
    if (child->memory_badge)
        trona_request(trona_mmsrv_ep(), &TRONA_MSG(MM_DEREGISTER, child->memory_badge));
    if (child->owner)
        trona_request(trona_rsrcsrv_ep(), &TRONA_MSG(RES_REMOVE_OWNER, child->owner));
    const trona_cap caps[] = {child->tcb,     child->vspace,    child->cnode,  child->sc,
                              child->signals, child->readiness, child->untyped};
    for (unsigned index = 0; index < COUNT_OF(caps); index++)
        trona_cap_release(caps[index]);
    memset(child, 0, offsetof(struct child, cap_table));
}
