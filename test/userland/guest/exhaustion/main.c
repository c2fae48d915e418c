/* Running out of things, in a machine of 64 MiB. */
#include "../check.h"

static void check_that_programs_start(void) {
    uint32_t pid = 0;
    OK(trona_spawn("exhaustion", &(struct trona_spawn_options){(const char *[]){"exit", NULL}},
                   &pid));
    EQUAL(status_of(pid), 0);
}

static uint64_t free_frames(void) {
    struct trona_mem_info info;
    OK(trona_mem_info(&info));
    return info.free;
}

static void a_gigabyte_passes_through(void) {
    for (int round = 0; round < 256; round++) {
        volatile char *piece = malloc(4 * MIB);
        CHECK(piece);
        piece[0] = piece[2 * MIB] = piece[4 * MIB - 1] = 1;
        free((void *)piece);
    }
}

static void allocate_until_null(void) {
    size_t total = 0;
    for (size_t size = MIB; size >= 64; size /= 16) {
        for (volatile char *piece; (piece = malloc(size)); total += size)
            piece[size - 1] = 1;
    }
    CHECK(total > 40 * MIB);
    check_that_programs_start();
}

static void touch_lazy_pages(void) {
    volatile char *memory = map(256 * MIB, READ_WRITE, PRIVATE | LAZY);
    for (size_t offset = 0; offset < 256 * MIB; offset += PAGE)
        memory[offset] = 1;
}

static void make_objects_until_refused(void) {
    trona_cap cap;
    for (unsigned bits = 20; bits >= 12; bits -= 4) {
        while (trona_object_create(OBJ_UNTYPED, bits, &cap) == TRONA_OK)
            continue;
    }
    check_that_programs_start();
    OK(trona_res_reclaim(0, NULL));
    int error;
    while ((error = trona_object_create(OBJ_ENDPOINT, 0, &cap)) == TRONA_OK)
        continue;
    EQUAL(error, TRONA_OUT_OF_MEMORY);
    check_that_programs_start();
}

static void a_greedy_program_gets_null(void) {
    struct trona_memory_usage before = mmsrv_usage();
    EQUAL(in_child(allocate_until_null), 0);
    SAME_USAGE(before);
}

static void one_that_touches_too_much_is_killed(void) {
    EQUAL(in_child(touch_lazy_pages), 9);
    EQUAL(in_child(allocate_until_null), 0);
}

static void touch_a_little_late(void) {
    volatile char *memory = map(MIB, READ_WRITE, PRIVATE | LAZY);
    while (trona_kill(trona_getpid() + 1, 0) != TRONA_OK || free_frames() > 200)
        trona_sleep(TRONA_MILLISECOND);
    for (size_t offset = 0; offset < MIB; offset += PAGE)
        memory[offset] = 1;
}

static void fill_and_stay(void) {
    volatile char *memory = map(256 * MIB, READ_WRITE, PRIVATE | LAZY);
    for (size_t offset = 0; offset % (16 * PAGE) || free_frames() > 100; offset += PAGE)
        memory[offset] = 1;
    trona_sleep(1000 * TRONA_SECOND);
}

static void a_bystander_is_spared(void) {
    uint32_t bystander = fork_to(touch_a_little_late), hog = fork_to(fill_and_stay);
    EQUAL(status_of(bystander), 0);
    trona_kill(hog, 9);
    EQUAL(status_of(hog), 9);
}

static void objects_run_out_for_clients_first(void) {
    EQUAL(in_child(make_objects_until_refused), 0);
}

static void forks_run_out_and_recover(void) {
    static uint32_t children[1024];
    unsigned count = 0;
    int error;
    while ((error = trona_fork(&children[count])) == TRONA_OK) {
        if (children[count++] == 0)
            trona_exit(trona_sleep(1000 * TRONA_SECOND));
    }
    EQUAL(error, TRONA_OUT_OF_MEMORY);
    CHECK(count >= 32);
    while (count > 0) {
        OK(trona_kill(children[--count], 9));
        EQUAL(status_of(children[count]), 9);
    }
    check_that_programs_start();
}

static uint64_t pages_in_use(void) {
    struct trona_mem_info info;
    OK(trona_mem_info(&info));
    return info.mo_data + info.page_table;
}

/*
 * Another process holds all of mmsrv's memory objects, and gives back one at a time. So the fork
 * fails at each of its steps in turn, and has to leave nothing behind.
 */
static volatile int *wanted;

static void hold_all_objects(void) {
    static void *held[4096];
    unsigned count = 0;
    while (trona_mmap(NULL, PAGE, READ, PRIVATE | LAZY, &held[count]) == TRONA_OK)
        count++;
    for (*wanted = 0;; trona_sleep(TRONA_MILLISECOND)) {
        if (*wanted)
            OK(trona_munmap(held[--count], PAGE));
        *wanted = 0;
    }
}

static void ask_holder(void) {
    for (*wanted = 1; *wanted;)
        trona_sleep(TRONA_MILLISECOND);
}

static void a_fork_that_fails_midway_changes_nothing(void) {
    wanted = (int *)map(PAGE, READ_WRITE, SHARED);
    char *pieces[4];
    for (int index = 0; index < 4; index++)
        pieces[index] = memset(map(20 * PAGE, READ_WRITE, PRIVATE), index, 20 * PAGE);
    *wanted = 1;
    uint32_t holder = fork_to(hold_all_objects), pid = 0;
    while (*wanted)
        settle();

    int failures = 0;
    for (;; failures++, ask_holder()) {
        struct trona_memory_usage before = mmsrv_usage();
        uint64_t pages = pages_in_use();
        int error = trona_fork(&pid);
        if (error == TRONA_OK)
            break;
        EQUAL(error, TRONA_OUT_OF_MEMORY);
        SAME_USAGE(before);
        /* The first round ends the sharing of the stack and the IPC buffer with the holder. */
        CHECK(failures == 0 || pages_in_use() <= pages);
        EQUAL(trona_process_info(holder + 1, NULL), TRONA_NOT_FOUND);
    }
    for (int index = 0; index < 4; index++)
        EQUAL(pieces[index][19 * PAGE]++, index);
    if (pid == 0)
        exit(0);
    CHECK(failures >= 4 + 3);
    EQUAL(status_of(pid), 0);
    OK(trona_kill(holder, 9));
}

int main(int argc, char **argv) {
    (void)argv;
    if (argc > 1)
        return 0;
    settle();
    RUN(a_gigabyte_passes_through);
    RUN(a_greedy_program_gets_null);
    RUN(one_that_touches_too_much_is_killed);
    RUN(a_bystander_is_spared);
    RUN(objects_run_out_for_clients_first);
    RUN(forks_run_out_and_recover);
    RUN(a_fork_that_fails_midway_changes_nothing);
}
