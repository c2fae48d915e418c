/* procmgr. The program spawns and execs itself, with an argument that says what to be. */
#include "../check.h"

#define PM(...) ASK(trona_procmgr_ep(), __VA_ARGS__)
#define ARGS(...)                                                                                  \
    .args = (const char *[]) {                                                                     \
        __VA_ARGS__, NULL                                                                          \
    }

static int play_part(int argc, char **argv, char **envp) {
    if (strcmp(argv[1], "count") == 0)
        return argc * 10 + strlen(argv[argc - 1]);
    if (strcmp(argv[1], "pid") == 0)
        return trona_getpid() == strtoul(envp[0], NULL, 10) && !envp[1] ? 21 : 1;
    if (strcmp(argv[1], "options") == 0)
        return trona_cspace_layout()->cnode_bits + (trona_fb_untyped() ? 100 : 0) +
               (memcmp((char *)trona_auxv(AT_TRONA_INITRD), "070701", 6) ? 50 : 0);
    if (strcmp(argv[1], "answer") == 0) {
        if (trona_recv(trona_service_ep(), NULL, NULL) == TRONA_OK)
            trona_reply_recv(trona_service_ep(), &TRONA_MSG(0, trona_getpid()), NULL, NULL);
        return 0;
    }
    if (strcmp(argv[1], "slow") == 0)
        trona_sleep(20 * TRONA_MILLISECOND);
    if (strcmp(argv[1], "silent") != 0)
        trona_ready();
    return 0;
}

static uint32_t spawn(struct trona_spawn_options options) {
    uint32_t pid = 0;
    OK(trona_spawn("processes", &options, &pid));
    return pid;
}

static void spawn_takes_a_name_and_arguments(void) {
    reply = TRONA_MSG(1, 14, 0, 0, 0, 10);
    memcpy(&reply.regs[5], "/bin/processes\0\0count\0\0abc", 26);
    reply.length = 9;
    OK(trona_request(trona_procmgr_ep(), &reply));
    uint64_t pid = reply.regs[0];
    OK(PM(3, 0xFFFFFFFF, 0));
    EQUAL(reply.regs[0], 43 << 8);
    EQUAL(reply.regs[1], pid);
    EQUAL(PM(3, 0xFFFFFFFF, 0), TRONA_NOT_FOUND);
    EQUAL(trona_spawn("nothing", NULL, NULL), TRONA_NOT_FOUND);
    EQUAL(trona_spawn("/services/processes.service", NULL, NULL), TRONA_INVALID_ARGUMENT);
    EQUAL(status_of(spawn((struct trona_spawn_options){ARGS("options"), .map_initrd = true,
                                                       .display = true, .cnode_bits = 11})),
          111 << 8);
}

static void spawn_can_wait_for_readiness(void) {
    uint64_t before = trona_uptime();
    EQUAL(status_of(spawn((struct trona_spawn_options){ARGS("slow"), .wait_until_ready = true})),
          0);
    CHECK(trona_uptime() - before >= 20 * TRONA_MILLISECOND);
    struct trona_spawn_options options = {ARGS("slow"), .wait_until_ready = true,
                                          .timeout_ns = 5 * TRONA_MILLISECOND};
    EQUAL(trona_spawn("processes", &options, NULL), TRONA_TIMEOUT);
    options = (struct trona_spawn_options){ARGS("silent"), .wait_until_ready = true};
    EQUAL(trona_spawn("processes", &options, NULL), TRONA_CANCELLED);
    EQUAL(trona_waitpid(TRONA_ANY_CHILD, true, NULL, NULL), TRONA_NOT_FOUND);
}

static void a_suspended_spawn_waits_for_sigcont(void) {
    uint32_t pid = spawn((struct trona_spawn_options){ARGS("count"), .suspended = true});
    settle();
    OK(PM(3, pid, 1));
    EQUAL(reply.regs[1], 0);
    OK(PM(8, pid, 18));
    EQUAL(status_of(pid), 25 << 8);
}

static void a_respawned_server_keeps_its_endpoint(void) {
    trona_cap endpoint;
    OK(trona_object_create(OBJ_ENDPOINT, 0, &endpoint));
    uint32_t first = spawn(
        (struct trona_spawn_options){ARGS("answer"), .service_ep = endpoint, .respawn = true});
    OK(ASK(endpoint, 1));
    EQUAL(reply.regs[0], first);
    OK(trona_kill(first, 9));
    EQUAL(status_of(first), 9);
    OK(ASK(endpoint, 1));
    CHECK(reply.regs[0] > first);
}

static uint32_t parent_pid;
static double carried = 1.5;

static void be_a_child(void) {
    OK(PM(7));
    EQUAL(reply.regs[0], parent_pid);
    CHECK(trona_getpid() != parent_pid);
    carried *= 4;
    CHECK(malloc(MIB));
    PM(2, 0x100 + (int)carried);
}

static void a_fork_is_a_private_copy(void) {
    parent_pid = trona_getpid();
    EQUAL(in_child(be_a_child), 6 << 8);
    CHECK(carried == 1.5);
}

static void *fork_here(void *argument) {
    EQUAL(in_child(be_a_child), 6 << 8);
    return argument;
}

static void any_thread_can_fork(void) {
    struct trona_thread *thread;
    OK(trona_thread_create(&thread, NULL, fork_here, NULL));
    OK(trona_thread_join(thread, NULL));
}

static void *sleep_for_ever(void *argument) {
    for (;;)
        trona_sleep(100 * TRONA_SECOND);
    return argument;
}

static void exec_with_pid(void) {
    char pid[16];
    snprintf(pid, sizeof pid, "%u", trona_getpid());
    OK(trona_thread_create(NULL, NULL, sleep_for_ever, NULL));
    EQUAL(trona_exec("/bin/nothing", NULL, NULL), TRONA_NOT_FOUND);
    trona_exec("/bin/processes", (char *[]){"x", "pid", NULL}, (char *[]){pid, NULL});
}

static void exec_with_many_arguments(void) {
    static char *arguments[3001] = {"x", "count"};
    for (int index = 2; index < 3000; index++)
        arguments[index] = "";
    trona_exec("/bin/processes", arguments, NULL);
}

static void exec_keeps_the_pid(void) {
    EQUAL(in_child(exec_with_pid), 21 << 8);
    EQUAL(in_child(exec_with_many_arguments), 30000 % 256 << 8);
    EQUAL(PM(0x45584543, 0, 1ul << 32, 1, 'x'), TRONA_INVALID_ARGUMENT);
}

static void wait_for_a_signal(void) {
    uint64_t bits;
    trona_wait(trona_signal_ntfn(), &bits);
    exit(__builtin_ctzll(bits));
}

static void signals_end_stop_or_notify(void) {
    uint32_t pid = fork_to(wait_for_a_signal);
    struct trona_process_info info;
    OK(PM(8, pid, 0));
    OK(PM(8, pid, 19));
    OK(trona_process_info(pid, &info));
    EQUAL(info.state, TRONA_PROCESS_STOPPED);
    EQUAL(strcmp(info.name, "processes"), 0);
    EQUAL(PM(8, pid, 64), TRONA_INVALID_ARGUMENT);
    OK(PM(8, pid, 15));
    EQUAL(status_of(pid), 15);
    EQUAL(PM(8, pid, 0), TRONA_NOT_FOUND);

    OK(trona_set_signal_masks(1 << 10, 1 << 15));
    pid = fork_to(wait_for_a_signal);
    OK(PM(8, pid, 15));
    OK(PM(8, pid, 10));
    EQUAL(status_of(pid), 10 << 8);
}

static void *crash(void *address) {
    *(volatile int *)address = 1;
    return NULL;
}

static void crash_in_a_thread(void) {
    OK(trona_thread_create(NULL, NULL, crash, NULL));
    sleep_for_ever(NULL);
}

static void run_a_bad_instruction(void) {
#if defined(__x86_64__)
    __asm__ volatile("ud2");
#else
    __asm__ volatile("udf #0");
#endif
}

static void halt(void) {
    trona_thread_halt();
}

static void faults_end_the_process(void) {
    EQUAL(in_child(crash_in_a_thread), 11);
    EQUAL(in_child(run_a_bad_instruction), 4);
    EQUAL(in_child(halt), 0);
    EQUAL(trona_signal(900, 1), TRONA_INVALID_CAPABILITY);
}

static void be_an_orphan(void) {
    settle();
    EQUAL(trona_getppid(), 1);
}

static void leave_an_orphan(void) {
    exit(fork_to(be_an_orphan) - trona_getpid());
}

static void init_reaps_orphans(void) {
    uint32_t pid = fork_to(leave_an_orphan);
    uint32_t orphan = pid + (status_of(pid) >> 8);
    OK(trona_kill(orphan, 0));
    trona_sleep(20 * TRONA_MILLISECOND);
    EQUAL(trona_kill(orphan, 0), TRONA_NOT_FOUND);
}

static volatile uint64_t raw_tid;
static trona_cap procmgr;

static void raw_thread(void) {
    while (!raw_tid)
        trona_yield();
    trona_syscall(SYS_SEND, procmgr, trona_msginfo(56, 2, 0), raw_tid, 1234, 0, 0);
    trona_thread_halt();
}

static uint64_t start_raw(void (*function)(void), uint64_t flags) {
    char *memory = map(4 * PAGE, READ_WRITE, PRIVATE);
    trona_cap tcb;
    reply = TRONA_MSG(55, (uint64_t)function, (uint64_t)memory + 3 * PAGE - 16, 0,
                      (uint64_t)memory + 3 * PAGE, flags);
    OK(trona_request_cap(trona_procmgr_ep(), &reply, &tcb));
    return reply.regs[0];
}

static void raw_threads_join_and_detach(void) {
    procmgr = trona_procmgr_ep();
    raw_tid = start_raw(raw_thread, 0);
    OK(PM(57, raw_tid));
    EQUAL(reply.regs[0], 1234);
    EQUAL(PM(57, raw_tid), TRONA_NOT_FOUND);

    uint64_t tid = start_raw(halt, 0);
    OK(PM(57, tid));
    raw_tid = 0;
    tid = start_raw(raw_thread, 1);
    EQUAL(PM(57, tid), TRONA_INVALID_ARGUMENT);
    raw_tid = tid;
    tid = start_raw(halt, 0);
    OK(PM(58, tid));
    settle();
    struct trona_process_info info;
    OK(trona_process_info(trona_getpid(), &info));
    EQUAL(info.threads, 1);
}

int main(int argc, char **argv, char **envp) {
    if (argc > 1)
        return play_part(argc, argv, envp);
    RUN(spawn_takes_a_name_and_arguments);
    RUN(spawn_can_wait_for_readiness);
    RUN(a_suspended_spawn_waits_for_sigcont);
    RUN(a_respawned_server_keeps_its_endpoint);
    RUN(a_fork_is_a_private_copy);
    RUN(any_thread_can_fork);
    RUN(exec_keeps_the_pid);
    RUN(signals_end_stop_or_notify);
    RUN(faults_end_the_process);
    RUN(init_reaps_orphans);
    RUN(raw_threads_join_and_detach);
}
