/* Clients that get the protocols wrong, or overstep, and the servers that have to outlive them. */
#include "../check.h"

enum { SERVERS = 4, PID_OF_MMSRV = 3 };
static trona_cap servers[SERVERS];

static void do_nothing(void) {
}

static void check_that_the_system_works(void) {
    trona_cap cap;
    EQUAL(in_child(do_nothing), 0);
    OK(trona_munmap(map(PAGE, READ_WRITE, PRIVATE), PAGE));
    OK(trona_object_create(OBJ_ENDPOINT, 0, &cap));
    char name[24];
    snprintf(name, sizeof name, "probe-%lu", cap);
    OK(trona_name_register(name, cap));
    OK(trona_name_lookup(name, &cap));
}

/* Addresses stay clear of the caller's own image and stack, and pids of the other test. */
static uint64_t awkward_word(void) {
    static const uint64_t words[] = {
        0,    1,     2,         3,         4,         33,         0x1001, 1ul << 32,     0xFFFFFFFF,
        -1ul, -PAGE, 1ul << 63, 1ul << 47, 1ul << 40, 0x40000000, 0x401,  0x7FFFFFFFF000};
    return words[trona_random() % (sizeof words / sizeof *words)];
}

static void send_nonsense(void) {
    static const uint64_t labels[SERVERS][24] = {
        {1, 3, 4, 6, 7, 8, 21, 57, 58, 0x1000, 0x1002, 0x1003, 0x1004, 0x45584543},
        {1,      3,      5,      0x80,   0x81,   0x82,   0x83,   0x87,   0x95,   0xA4,  0x1000,
         0x1001, 0x1002, 0x1003, 0x1004, 0x1005, 0x1006, 0x1007, 0x1008, 0x1009, 0x100A},
        {0xE0, 0xE1, 0xE2, 0xE3, 0xE4, 0xE5, 0xE6, 0xE7, 0x1000},
        {1, 2, 3},
    };
    for (int round = 0; round < 1500; round++) {
        unsigned server = trona_random() % SERVERS;
        struct trona_msg msg = {labels[server][trona_random() % 24], trona_random() % 9, {0}};
        for (unsigned word = 0; word < msg.length; word++)
            msg.regs[word] = awkward_word();
        /* Joining the only thread would rightly wait for ever. */
        if (msg.label == 57 || msg.label == 58)
            msg.regs[0] = msg.length = 5;
        for (unsigned caps = trona_random() % 8; caps > 3; caps--)
            trona_stage_cap(1 + trona_random() % 2);
        int error =
            round % 5 ? trona_call(servers[server], &msg, &msg) : trona_send(servers[server], &msg);
        CHECK(error == TRONA_OK || error == TRONA_INVALID_ARGUMENT);
    }
}

static void malformed_requests_get_an_answer(void) {
    struct trona_memory_usage before = mmsrv_usage();
    EQUAL(in_child(send_nonsense), 0);
    SAME_USAGE(before);
    check_that_the_system_works();
}

/* Such a cap can be neither deleted nor revoked by the server that it lands on. */
static void a_stray_cap_with_children_blocks_nobody(void) {
    for (int round = 0; round < 2 * SERVERS; round++) {
        trona_cap stray = trona_slot_alloc(), child = trona_slot_alloc();
        OK(trona_cnode_copy(CAP_SELF_CSPACE, trona_signal_ntfn(), CAP_SELF_CSPACE, stray,
                            RIGHT_GRANT | RIGHT_SEND));
        OK(trona_cnode_copy(CAP_SELF_CSPACE, stray, CAP_SELF_CSPACE, child, RIGHT_SEND));
        trona_stage_moved_cap(stray);
        EQUAL(ASK(servers[round % SERVERS], 0x777), TRONA_INVALID_OPERATION);
    }
    check_that_the_system_works();
}

static void *call_for_ever(void *argument) {
    for (trona_cap cap;;) {
        if (trona_name_lookup("mmsrv", &cap) == TRONA_OK)
            trona_cap_release(cap);
        trona_munmap(map(8 * PAGE, READ_WRITE, PRIVATE), 8 * PAGE);
        trona_object_create(OBJ_ENDPOINT, 0, &cap);
        trona_spawn("nothing", NULL, NULL);
    }
    return argument;
}

static void keep_calling(void) {
    OK(trona_thread_create(NULL, NULL, call_for_ever, NULL));
    call_for_ever(NULL);
}

static void clients_may_die_in_the_middle_of_a_call(void) {
    struct trona_memory_usage before = mmsrv_usage();
    for (int round = 0; round < 25; round++) {
        uint32_t pid = fork_to(keep_calling);
        for (uint64_t until = trona_uptime() + 100000 + round * 7919; trona_uptime() < until;)
            trona_yield();
        OK(trona_kill(pid, 9));
        EQUAL(status_of(pid), 9);
    }
    SAME_USAGE(before);
    check_that_the_system_works();
}

static struct trona_resource parents_object;

static void act_as_the_parent(void) {
    uint64_t parent = trona_getppid();
    const int denied = TRONA_INSUFFICIENT_RIGHTS;
    EQUAL(ASK(trona_rsrcsrv_ep(), RES_FREE_HANDLE, parent, parents_object.handle), denied);
    EQUAL(ASK(trona_rsrcsrv_ep(), RES_FREE_HANDLE, 0, parents_object.handle), TRONA_NOT_FOUND);
    EQUAL(ASK(trona_rsrcsrv_ep(), RES_RECLAIM_OWNER, parent), denied);
    EQUAL(ASK(trona_rsrcsrv_ep(), RES_SET_QUOTA, parent, 1, 1), denied);
    EQUAL(ASK(trona_mmsrv_ep(), MM_DEREGISTER, parent), denied);
    EQUAL(ASK(trona_mmsrv_ep(), MM_MAP_BATCH, parent, 0x50000000, 1, 3), denied);
    EQUAL(ASK(trona_mmsrv_ep(), MM_PREFAULT_RANGE, parent, 0x200000, 1, 3), denied);
    EQUAL(ASK(trona_mmsrv_ep(), MM_NEXT_FILE_MAPPING), denied);
    EQUAL(ASK(trona_procmgr_ep(), PM_REGISTER, parent, 1, 0), denied);
    EQUAL(ASK(trona_procmgr_ep(), PM_WATCH), denied);
    EQUAL(ASK(trona_procmgr_ep(), PM_WAIT, parent, 0), TRONA_NOT_FOUND);
    EQUAL(trona_kill(1, 9), denied);
    EQUAL(trona_kill(PID_OF_MMSRV, 9), denied);

    trona_cap slot = trona_slot_alloc();
    EQUAL(trona_cnode_mint(CAP_SELF_CSPACE, trona_mmsrv_ep(), CAP_SELF_CSPACE, slot, 0, parent),
          denied);
    EQUAL(trona_cnode_mutate(CAP_SELF_CSPACE, trona_mmsrv_ep(), CAP_SELF_CSPACE, slot, 1), denied);
    EQUAL(trona_recv(trona_procmgr_ep(), NULL, NULL), denied);
    EQUAL(trona_sc_configure(trona_sc_cap(), 1, 1, 0), denied);
}

static void no_client_can_act_as_another(void) {
    OK(trona_res_alloc(0, OBJ_NOTIFICATION, 0, &parents_object));
    EQUAL(in_child(act_as_the_parent), 0);
    OK(trona_signal(parents_object.cap, 1));
}

static void wreck_self(void) {
    trona_cnode_revoke(CAP_SELF_CSPACE, CAP_SELF_VSPACE);
    trona_cnode_revoke(CAP_SELF_CSPACE, trona_signal_ntfn());
    trona_signal(trona_cspace_ntfn(), -1ul);
    trona_munmap((void *)PAGE, (1ul << 47) - PAGE);
}

static void a_client_that_wrecks_itself_ends_alone(void) {
    EQUAL(in_child(wreck_self), 11);
    check_that_the_system_works();
}

int main(void) {
    servers[0] = trona_procmgr_ep();
    servers[1] = trona_mmsrv_ep();
    servers[2] = trona_rsrcsrv_ep();
    servers[3] = trona_namesrv_ep();
    settle();
    RUN(malformed_requests_get_an_answer);
    RUN(a_stray_cap_with_children_blocks_nobody);
    RUN(clients_may_die_in_the_middle_of_a_call);
    RUN(no_client_can_act_as_another);
    RUN(a_client_that_wrecks_itself_ends_alone);
}
