/* A service that does what its arguments say, one after another. */
#include "check.h"

static trona_cap cap_named(const char *name) {
    return strchr(name, ':') ? trona_require(name) : strtoul(name, NULL, 10);
}

/* Label 1 counts, and tells the caller its badge; label 2 crashes. */
static int handle(struct trona_request *request) {
    static uint64_t count;
    if (request->msg.label == 2)
        *(volatile int *)NULL = 0;
    request->reply = TRONA_MSG(0, ++count, request->badge);
    return TRONA_OK;
}

static void call(const char *name, const char *target, uint64_t label) {
    int error = ASK(cap_named(target), label);
    if (error) {
        printf("%s: %s gave %s\n", name, target, trona_error_name(error));
        return;
    }
    const char *badge = reply.regs[1] == trona_getpid() ? "its pid" : reply.regs[1] ? "?" : "none";
    printf("%s: %s counted %lu, badge %s\n", name, target, reply.regs[0], badge);
}

static void do_nothing(void) {
}

static void *return_argument(void *argument) {
    return argument;
}

static void use_everything(const char *name) {
    struct trona_thread *thread;
    OK(trona_thread_create(&thread, NULL, return_argument, NULL));
    OK(trona_thread_join(thread, NULL));
    CHECK(malloc(MIB));
    EQUAL(in_child(do_nothing), 0);
    for (int count = 0; count < 1100; count++)
        CHECK(trona_slot_alloc());
    printf("%s: has everything, and parent %u\n", name, trona_getppid());
}

static void describe(const char *name) {
    const struct trona_cspace_layout *layout = trona_cspace_layout();
    unsigned bits = 30;
    while (trona_untyped_retype(CAP_UNTYPED_START, OBJ_UNTYPED, bits, 1, 0, layout->recv_base))
        bits--;
    printf("%s: %lu bits, allocates from %lu, receives %lu, %u KiB, initrd %d\n", name,
           layout->cnode_bits, layout->alloc_base, layout->recv_limit - layout->recv_base,
           1 << (bits - 10), trona_auxv(AT_TRONA_INITRD) != 0);
}

/* Spins for 50 ms of the clock, and says how much of it the thread got. */
static void spin(const char *name) {
    uint64_t ticks = 0;
    for (uint64_t end = trona_uptime() + 50 * TRONA_MILLISECOND; trona_uptime() < end;)
        continue;
    OK(trona_sc_consumed(trona_sc_cap(), &ticks));
    printf("%s: ran %s\n", name, ticks <= 4 ? "4 ticks or less" : "longer");
}

static void list_roles(const char *name) {
    printf("%s: roles", name);
    for (uint32_t role = 1; role <= ROLE_SC_CAP; role++) {
        if (trona_role(role))
            printf(" %u", role);
    }
    printf("\n");
}

static void act(const char *name, const char *verb, const char *value) {
    uint64_t number = strtoul(value, NULL, 10);
    if (strcmp(verb, "say") == 0)
        printf("%s: %s\n", name, value);
    else if (strcmp(verb, "sleep") == 0)
        trona_sleep(number * TRONA_MILLISECOND);
    else if (strcmp(verb, "ready") == 0)
        trona_ready();
    else if (strcmp(verb, "serve") == 0)
        trona_serve(&(struct trona_server){.handle = handle});
    else if (strcmp(verb, "call") == 0 || strcmp(verb, "break") == 0)
        call(name, value, verb[0] == 'c' ? 1 : 2);
    else if (strcmp(verb, "exit") == 0)
        exit(number);
    else if (strcmp(verb, "crash") == 0)
        *(volatile int *)NULL = 0;
    else if (strcmp(verb, "fail-until") == 0 && !ASK(trona_require("counter:it"), 1))
        exit(reply.regs[0] < number);
    else if (strcmp(verb, "receive") == 0)
        EQUAL(trona_recv_timed(number, 1000, NULL, NULL), TRONA_TIMEOUT);
    else if (strcmp(verb, "irq") == 0)
        OK(trona_irq_control_get(number, 14, CAP_SELF_CSPACE, trona_slot_alloc()));
    else if (strcmp(verb, "privilege") == 0)
        printf("%s: %s\n", name, trona_error_name(trona_res_usage(1, NULL, NULL)));
    else if (strcmp(verb, "raw") == 0)
        OK(ASK(trona_role(ROLE_MMSRV_AUTHORITY_RAW), MM_MAP_BATCH, trona_getpid(), 1 << 30, 1, 3));
    else if (strcmp(verb, "everything") == 0)
        use_everything(name);
    else if (strcmp(verb, "describe") == 0)
        describe(name);
    else if (strcmp(verb, "spin") == 0)
        spin(name);
    else if (strcmp(verb, "roles") == 0)
        list_roles(name);
    else
        printf("%s: cannot %s\n", name, verb);
}

int main(int argc, char **argv) {
    for (int index = 1; index < argc; index++) {
        char *value = strchr(argv[index], '=');
        if (value)
            *value++ = '\0';
        act(argv[0], argv[index], value ? value : "");
    }
}
