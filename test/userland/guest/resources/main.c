/* rsrcsrv and namesrv, by the raw labels and layouts of their protocols. */
#include "../check.h"

#define RES(...) ASK(trona_rsrcsrv_ep(), __VA_ARGS__)

static uint64_t bytes_of(uint64_t owner) {
    OK(RES(0xE4, owner));
    EQUAL(reply.regs[0], 0);
    return reply.regs[1];
}

static void objects_arrive_and_are_revoked(void) {
    trona_cap slot = trona_cspace_layout()->recv_base;
    trona_set_receive_slot(CAP_SELF_CSPACE, slot, 0);
    OK(RES(0xE0, 0, OBJ_NOTIFICATION, 0, 0));
    uint64_t handle = reply.regs[0];
    OK(trona_signal(slot, 1));

    /* The slot is taken now: the request fails and costs nothing. */
    uint64_t charged = bytes_of(0);
    EQUAL(RES(0xE0, 0, OBJ_ENDPOINT, 0, 0), TRONA_SLOT_OCCUPIED);
    EQUAL(bytes_of(0), charged);

    OK(RES(0xE2, 0, handle));
    EQUAL(trona_signal(slot, 1), TRONA_INVALID_CAPABILITY);
    OK(RES(0xE1, 0, 2, OBJ_CNODE << 8 | 5, OBJ_MEMORY_OBJECT << 8 | 3));
    EQUAL((uint32_t)reply.regs[0], (uint32_t)handle);
    EQUAL(RES(0xE2, 0, handle), TRONA_NOT_FOUND);
    struct trona_cnode_info info;
    uint64_t pages;
    OK(trona_cnode_info(slot, &info));
    OK(trona_mo_size(slot + 1, &pages));
    EQUAL(info.slot_count + pages, 32 + 8);
    OK(RES(0xE3, 0));
    EQUAL(reply.regs[1], 2);
    EQUAL(bytes_of(0), 0);
    trona_set_receive_slot(0, 0, 0);
}

static uint64_t how_many_fit(trona_cap untyped, struct trona_object_kind kind) {
    trona_cap slot = trona_slot_alloc();
    uint64_t count = 0;
    for (; !trona_untyped_retype(untyped, kind.type, kind.size_bits, 1, 0, slot); count++)
        trona_cap_clear(slot);
    trona_slot_free(slot);
    OK(trona_untyped_reset(untyped));
    return count;
}

/* The kernel is the reference: as many objects fit in an untyped as their charge says. */
static void the_charge_is_the_kernels_size(void) {
    static const struct trona_object_kind kinds[] = {
        {OBJ_ENDPOINT, 0}, {OBJ_NOTIFICATION, 0},  {OBJ_TCB, 0},   {OBJ_CNODE, 0},
        {OBJ_CNODE, 4},    {OBJ_SCHED_CONTEXT, 0}, {OBJ_FRAME, 0}, {OBJ_FRAME, 13},
        {OBJ_UNTYPED, 9},  {OBJ_MEMORY_OBJECT, 20}};
    struct trona_resource untyped, object;
    OK(trona_res_alloc(0, OBJ_UNTYPED, 15, &untyped));
    for (unsigned index = 0; index < sizeof kinds / sizeof *kinds; index++) {
        OK(trona_res_alloc(900, kinds[index].type, kinds[index].size_bits, &object));
        EQUAL(32768 / bytes_of(900), how_many_fit(untyped.cap, kinds[index]));
        OK(trona_res_free(900, object));
        EQUAL(bytes_of(900), 0);
    }
    EQUAL(RES(0xE0, 0, OBJ_IRQ_HANDLER, 0, 0), TRONA_INVALID_ARGUMENT);
    EQUAL(RES(0xE0, 0, OBJ_CNODE, 2, 0), TRONA_INVALID_ARGUMENT);
    EQUAL(RES(0xE0, 0, OBJ_UNTYPED, 40, 0), TRONA_OUT_OF_MEMORY);
}

static void quotas_hold_and_batches_are_whole(void) {
    OK(RES(0xE5, 901, 3 * PAGE, 4));
    OK(RES(0xE1, 901, 2, OBJ_FRAME << 8, OBJ_FRAME << 8));
    EQUAL(RES(0xE1, 901, 2, OBJ_FRAME << 8, OBJ_FRAME << 8), TRONA_OUT_OF_MEMORY);
    EQUAL(bytes_of(901), 2 * PAGE);
    OK(RES(0xE1, 901, 2, OBJ_ENDPOINT << 8, OBJ_ENDPOINT << 8));
    EQUAL(RES(0xE0, 901, OBJ_ENDPOINT, 0, 0), TRONA_OUT_OF_MEMORY);
    EQUAL(RES(0xE1, 901, 5), TRONA_INVALID_ARGUMENT);
    EQUAL(RES(0xE5, 901, 0, 1ul << 63), TRONA_INSUFFICIENT_RIGHTS);
    EQUAL(RES(0xE6), TRONA_INSUFFICIENT_RIGHTS);
}

static void limit_self(void) {
    OK(RES(0xE5, trona_getpid(), 0, 1));
    OK(RES(0xE0, 0, OBJ_ENDPOINT, 0, 0));
    EQUAL(RES(0xE0, 0, OBJ_ENDPOINT, 0, 0), TRONA_OUT_OF_MEMORY);
    EQUAL(RES(0xE5, trona_getpid(), 0, 0), TRONA_INSUFFICIENT_RIGHTS);
}

static void an_owners_objects_end_with_it(void) {
    uint32_t pid = fork_to(limit_self);
    EQUAL(status_of(pid), 0);
    EQUAL(bytes_of(pid), 0);
}

static void memory_is_used_again(void) {
    struct trona_resource object, pin;
    for (int round = 0; round < 100; round++) {
        OK(trona_res_alloc(0, OBJ_UNTYPED, 23, &object));
        OK(trona_res_alloc(0, OBJ_TCB, 0, &pin));
        OK(trona_res_free(0, object));
        OK(trona_res_free(0, pin));
    }
}

static void lent_pages_are_not_handed_out_again(void) {
    struct trona_resource untyped, memory, frames;
    OK(trona_res_alloc(0, OBJ_MEMORY_OBJECT, 0, &memory));
    OK(trona_res_alloc(0, OBJ_UNTYPED, 16, &untyped));
    OK(trona_mo_commit(memory.cap, 0, 1, untyped.cap));
    OK(trona_mo_write(memory.cap, 0, "kept", 5));
    OK(trona_res_free(0, untyped));
    OK(trona_res_alloc(0, OBJ_FRAME, 16, &frames));
    char text[5] = "";
    OK(trona_mo_read(memory.cap, 0, text, 5));
    EQUAL(strcmp(text, "kept"), 0);
}

static void serve_one_lookup(void) {
    trona_cap endpoint;
    uint64_t badge;
    OK(trona_object_create(OBJ_ENDPOINT, 0, &endpoint));
    OK(trona_name_register("brief", endpoint));
    OK(trona_recv(endpoint, NULL, &badge));
    EQUAL(badge, trona_getppid());
}

static void names_last_as_long_as_their_server(void) {
    for (int round = 0; round < 2; round++) {
        uint32_t pid = fork_to(serve_one_lookup);
        trona_cap endpoint;
        settle();
        EQUAL(trona_name_register("brief", trona_service_ep()), TRONA_ALREADY_EXISTS);
        OK(trona_name_lookup("brief", &endpoint));
        EQUAL(trona_recv(endpoint, NULL, NULL), TRONA_INSUFFICIENT_RIGHTS);
        CHECK(ASK(endpoint, 1) != TRONA_OK);
        EQUAL(status_of(pid), 0);
        EQUAL(trona_name_lookup("brief", NULL), TRONA_NOT_FOUND);
    }
}

static void names_have_limits(void) {
    trona_cap procmgr;
    OK(trona_name_lookup("procmgr", &procmgr));
    OK(ASK(procmgr, 4));
    EQUAL(reply.regs[0], trona_getpid());
    EQUAL(ASK(trona_namesrv_ep(), 2, 2, 'n' | 'o' << 8), TRONA_NOT_FOUND);
    EQUAL(ASK(trona_namesrv_ep(), 1, 1, 'x'), TRONA_INVALID_ARGUMENT);
    EQUAL(trona_name_register("", trona_service_ep()), TRONA_INVALID_ARGUMENT);
    EQUAL(trona_name_register("a-thread", CAP_SELF_VSPACE), TRONA_INVALID_ARGUMENT);
    char name[40];
    for (int index = 0; index <= 32; index++) {
        snprintf(name, sizeof name, "%032d", index);
        EQUAL(trona_name_register(name, trona_service_ep()), index < 32 ? 0 : TRONA_OUT_OF_MEMORY);
    }
    EQUAL(trona_name_lookup(strcat(name, "x"), NULL), TRONA_INVALID_ARGUMENT);
}

int main(void) {
    RUN(objects_arrive_and_are_revoked);
    RUN(the_charge_is_the_kernels_size);
    RUN(quotas_hold_and_batches_are_whole);
    RUN(an_owners_objects_end_with_it);
    RUN(memory_is_used_again);
    RUN(lent_pages_are_not_handed_out_again);
    RUN(names_last_as_long_as_their_server);
    RUN(names_have_limits);
}
