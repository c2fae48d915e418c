/* The library in an init task, with no servers. */
#include "../threads.h"
#include <errno.h>
#include <sys/neutrino.h>

static void it_has_no_roles(void) {
    CHECK(trona_is_init());
    EQUAL(trona_mmsrv_ep(), 0);
    EQUAL(trona_getpid(), 1);
    EQUAL(trona_name_lookup("anything", NULL), TRONA_INVALID_CAPABILITY);
    EQUAL(trona_boot_info()->magic, 0x534C5459424F4F54);
}

static void memory_is_used_again(void) {
    for (int round = 0; round < 8; round++) {
        char *memory = map(64 * MIB, READ_WRITE, PRIVATE);
        EQUAL(memory[MIB], 0);
        memory[MIB] = 1;
        OK(trona_munmap(memory, 64 * MIB));
    }
    EQUAL(trona_mmap(NULL, 1024 * MIB, READ_WRITE, PRIVATE, NULL), TRONA_OUT_OF_MEMORY);
}

static void memory_objects_copy_any_length(void) {
    static char written[3 * PAGE], read[3 * PAGE];
    for (size_t index = 0; index < sizeof written; index++)
        written[index] = index % 251;
    struct trona_bulk bulk;
    OK(trona_bulk_create(&bulk, 4 * PAGE));
    OK(trona_mo_write(bulk.cap, 5, written, sizeof written));
    EQUAL(memcmp((char *)bulk.data + 5, written, sizeof written), 0);
    OK(trona_mo_read(bulk.cap, 5, read, sizeof read));
    EQUAL(memcmp(read, written, sizeof read), 0);
    OK(trona_mo_decommit(bulk.cap, 1, 1, NULL));
    EQUAL(trona_mo_read(bulk.cap, 0, read, sizeof read), TRONA_NOT_FOUND);
    OK(trona_bulk_close(&bulk));
}

static void timer_delegation_has_its_errno_values(void) {
    EQUAL(TimerDelegate_r(_NTO_TIMER_DELEGATE, -1, 1), -ENOEXEC);
    OK(trona_tcb_set_policy(CAP_SELF_TCB, SCHED_OFFLINING, 10));
    EQUAL(TimerDelegate_r(_NTO_TIMER_DELEGATE, -1, 1), -ERANGE);
    OK(trona_tcb_set_policy(CAP_SELF_TCB, SCHED_OFFLINING, 254));
    EQUAL(TimerDelegate_r(_NTO_TIMER_DELEGATE, -1, 9), -EINVAL);
    EQUAL(TimerDelegate_r(77, -1, 1), -ENOSYS);
    EQUAL(TimerDelegate(_NTO_TIMER_RECLAIM, -1, -1), -1);
    EQUAL(errno, ESRCH);
    EQUAL(TimerDelegate(_NTO_TIMER_DELEGATE, -1, 1), EOK);
    EQUAL(TimerDelegate(_NTO_TIMER_QUERY_DELEGATE, -1, 0), 1);
    EQUAL(SchedCtl(SCHED_PROCESSOR_OFFLINE, NULL, 0), EOK);
    EQUAL(TimerDelegate(_NTO_TIMER_RECLAIM, -1, 1), EOK);
    EQUAL(SchedCtl_r(SCHED_PROCESSOR_ONLINE, NULL, 0), EOK);
    OK(trona_tcb_set_policy(CAP_SELF_TCB, SCHED_POLICY_EDF, 0));
}

int main(void) {
    RUN(it_has_no_roles);
    RUN(memory_is_used_again);
    RUN(memory_objects_copy_any_length);
    RUN(timer_delegation_has_its_errno_values);
    RUN(threads_have_their_own_locals);
    RUN(a_mutex_excludes);
    RUN(a_condition_passes_the_turn);
    RUN(readers_share_and_writers_exclude);
    RUN(once_runs_once);
    RUN(detached_threads_are_freed);
    RUN(a_cspace_grows_to_sixteen_segments);
}
