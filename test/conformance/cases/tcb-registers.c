/* The registers that belong to a thread: general, vector and thread pointers. */
#include "harness.h"

CASE(a_syscall_preserves_the_other_registers) {
    EQUAL(registers_changed_by(SYS_YIELD, 0), 0);
    EQUAL(registers_changed_by(SYS_POLL, EMPTY), 0);
}

CASE(a_receive_leaves_the_message_out_of_the_registers) {
    cap endpoint = new_endpoint();
    begin(new_local_thread(), SYS_CALL, endpoint, INFO(1, 4), 1, 2, 3, 4);
    EQUAL(registers_changed_by(SYS_RECV, endpoint), 0);
}

CASE(each_thread_has_its_own_vector_registers) {
    struct thread *other = new_local_thread();
    set_vector_register(111);
    GIVES(outcome(launch(other, get_vector_register, 0)), 0);
    outcome(launch(other, set_vector_register, 222));
    EQUAL(get_vector_register(0), 111);
    GIVES(outcome(launch(other, get_vector_register, 0)), 222);
}

CASE(copy_fpu_takes_the_callers_live_registers) {
    struct thread *other = new_thread();
    set_vector_register(333);
    GIVES(invoke(other->tcb, TCB_COPY_FPU, SELF), 0);
    GIVES(outcome(launch(other, get_vector_register, 0)), 333);
}

CASE(copy_fpu_reaches_the_callers_live_registers) {
    struct thread *other = run(new_thread(), set_vector_register, 444);
    FAILS(invoke(SELF, TCB_COPY_FPU, without(other->tcb, RIGHT_READ)), TRONA_INSUFFICIENT_RIGHTS);
    OK(invoke(SELF, TCB_COPY_FPU, other->tcb));
    EQUAL(get_vector_register(0), 444);
}

CASE(configure_clears_the_fpu_state) {
    struct thread *other = new_thread();
    set_vector_register(333);
    OK(invoke(other->tcb, TCB_COPY_FPU, SELF));
    OK(invoke(other->tcb, TCB_CONFIGURE, OWN_SPACE, ROOT));
    GIVES(outcome(launch(other, get_vector_register, 0)), 0);
}

static void expect_a_pointer_per_thread(word label, job *load) {
    const word mine = 1, theirs = 2;
    struct thread *other = new_local_thread();
    GIVES(invoke(SELF, label, &mine), 0);
    EQUAL(load(0), mine);
    OK(invoke(other->tcb, label, &theirs));
    GIVES(outcome(launch(other, load, 0)), theirs);
    EQUAL(load(0), mine);
}

CASE(each_thread_has_its_own_tls_base) {
    expect_a_pointer_per_thread(TCB_SET_TLS_BASE, load_through_tls_base);
}

CASE(each_thread_has_its_own_abi_thread_pointer) {
    expect_a_pointer_per_thread(TCB_SET_ABI_TP, load_through_abi_tp);
}

FOUR_CPU_CASE(the_tls_base_of_a_thread_running_elsewhere_cannot_be_set) {
    static word counter;
    struct thread *thread = run(new_thread(), count_up, (word)&counter);
    FAILS(invoke(thread->tcb, TCB_SET_TLS_BASE, VA), TRONA_INVALID_OPERATION);
}
