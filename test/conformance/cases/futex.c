/* Futexes. */
#include "harness.h"

static volatile uint32_t words[2];

static struct thread *waiter_on(volatile uint32_t *address) {
    return async(SYS_FUTEX, address, FUTEX_WAIT, *address);
}

CASE(wait_blocks_until_a_wake) {
    struct thread *waiter = waiter_on(words);
    words[0] = 1;
    EXPECT(is_blocked(waiter));
    GIVES(sys(SYS_FUTEX, words, FUTEX_WAKE, 1), 1);
    GIVES(outcome(waiter), 0);
}

CASE(a_changed_word_would_block) {
    FAILS(sys(SYS_FUTEX, words, FUTEX_WAIT, 1), TRONA_WOULD_BLOCK);
    FAILS(sys(SYS_FUTEX, words, FUTEX_WAIT_TIMEOUT, 1, 0, SECOND), TRONA_WOULD_BLOCK);
}

CASE(the_word_is_32_unsigned_bits) {
    words[0] = 0x80000001;
    words[1] = 5;
    EXPECT(is_blocked(waiter_on(words)));
}

CASE(a_wake_without_waiters_wakes_none_and_is_not_remembered) {
    GIVES(sys(SYS_FUTEX, words, FUTEX_WAKE, 1), 0);
    EXPECT(is_blocked(waiter_on(words)));
}

CASE(waiters_wake_in_arrival_order_up_to_the_count) {
    struct thread *first = waiter_on(words), *second = waiter_on(words), *third = waiter_on(words);
    GIVES(sys(SYS_FUTEX, words, FUTEX_WAKE, 0), 0);
    GIVES(sys(SYS_FUTEX, words, FUTEX_WAKE, 2), 2);
    EXPECT(!is_blocked(first) && !is_blocked(second) && is_blocked(third));
}

CASE(the_largest_count_wakes_everyone) {
    waiter_on(words);
    waiter_on(words);
    GIVES(sys(SYS_FUTEX, words, FUTEX_WAKE, ALL_ONES), 2);
}

CASE(neighbouring_words_are_separate_futexes) {
    waiter_on(&words[1]);
    GIVES(sys(SYS_FUTEX, &words[0], FUTEX_WAKE, 1), 0);
    GIVES(sys(SYS_FUTEX, &words[1], FUTEX_WAKE, 1), 1);
}

CASE(two_mappings_of_one_word_are_separate_futexes) {
    cap frame = new_frame();
    map(OWN_SPACE, frame, VA, RW);
    map(OWN_SPACE, frame, OTHER_VA, RW);
    async(SYS_FUTEX, VA, FUTEX_WAIT, 0);
    GIVES(sys(SYS_FUTEX, OTHER_VA, FUTEX_WAKE, 1), 0);
}

CASE(a_futex_belongs_to_one_vspace) {
    cap space = new_process_space();
    map(OWN_SPACE, new_frame(), VA, RW);
    map(space, new_frame(), VA, RW);
    begin(new_thread_in(space), SYS_FUTEX, VA, FUTEX_WAIT, 0);
    GIVES(sys(SYS_FUTEX, VA, FUTEX_WAKE, 1), 0);
    GIVES(ask(new_thread_in(space), SYS_FUTEX, VA, FUTEX_WAKE, 1), 1);
}

CASE(a_timed_wait_expires_and_leaves_the_queue) {
    word start = now();
    FAILS(sys(SYS_FUTEX, words, FUTEX_WAIT_TIMEOUT, 0, 0, 5 * MILLISECOND), TRONA_TIMEOUT);
    BETWEEN(now() - start, 5 * MILLISECOND, 6 * MILLISECOND + 10 * MICROSECOND);
    GIVES(sys(SYS_FUTEX, words, FUTEX_WAKE, 1), 0);
}

CASE(a_zero_timeout_is_cancelled_at_once) {
    word start = now();
    FAILS(sys(SYS_FUTEX, words, FUTEX_WAIT_TIMEOUT, 0, 0, 0), TRONA_CANCELLED);
    BETWEEN(now() - start, 0, 10 * MICROSECOND);
}

CASE(a_wake_cancels_the_timeout) {
    struct thread *waiter = async(SYS_FUTEX, words, FUTEX_WAIT_TIMEOUT, 0, 0, 10 * MILLISECOND);
    GIVES(sys(SYS_FUTEX, words, FUTEX_WAKE, 1), 1);
    OK(outcome(waiter));
    begin(waiter, SYS_FUTEX, words, FUTEX_WAIT, 0);
    sleep_for(20 * MILLISECOND);
    EXPECT(is_blocked(waiter));
}

CASE(the_address_must_be_an_aligned_non_zero_user_address) {
    const word refused[] = {0, (word)words + 2, USER_VADDR_END, 0xffff800000000000};
    for (word operation = FUTEX_WAIT; operation <= FUTEX_WAIT_TIMEOUT; operation++) {
        for (size_t i = 0; i < COUNT(refused); i++)
            FAILS(sys(SYS_FUTEX, refused[i], operation, 1), TRONA_INVALID_ARGUMENT);
    }
}

CASE(waiting_on_an_unmapped_word_is_refused) {
    REFUSED(sys(SYS_FUTEX, VA, FUTEX_WAIT, 0));
}

CASE(a_word_on_an_untouched_demand_page_is_0) {
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEMAND, VA, RW));
    EXPECT(is_blocked(async(SYS_FUTEX, VA, FUTEX_WAIT, 0)));
}

CASE(unknown_operations_are_refused) {
    FAILS(sys(SYS_FUTEX, words, 3), TRONA_INVALID_OPERATION);
    FAILS(sys(SYS_FUTEX, words, PAIR(1, FUTEX_WAKE)), TRONA_INVALID_OPERATION);
}

CASE(a_destroyed_waiter_is_not_counted) {
    struct thread *doomed = waiter_on(words), *next = waiter_on(words);
    delete_cap(doomed->tcb);
    GIVES(sys(SYS_FUTEX, words, FUTEX_WAKE, 2), 1);
    OK(outcome(next));
}

static word protected_count;

static word count_under_a_lock(word rounds) {
    for (word round = 0; round < rounds; round++) {
        while (__atomic_exchange_n(words, 1, __ATOMIC_ACQUIRE))
            sys(SYS_FUTEX, words, FUTEX_WAIT, 1);
        word before = protected_count;
        sys(SYS_YIELD);
        protected_count = before + 1;
        __atomic_store_n(words, 0, __ATOMIC_RELEASE);
        sys(SYS_FUTEX, words, FUTEX_WAKE, 1);
    }
    return 0;
}

CASE(a_lock_built_on_a_futex_loses_no_wake_up) {
    struct thread *threads[] = {new_thread(), new_thread(), new_thread()};
    for (size_t i = 0; i < COUNT(threads); i++)
        launch(threads[i], count_under_a_lock, 20);
    for (size_t i = 0; i < COUNT(threads); i++)
        OK(outcome(threads[i]));
    EQUAL(protected_count, 60);
}
