#include "../internal.h"

int trona_tcb_configure(trona_cap tcb, trona_cap vspace, trona_cap cnode, uint64_t ipc_buffer,
                        trona_cap fault_endpoint) {
    return trona_do(tcb, TCB_CONFIGURE, vspace, cnode, ipc_buffer, fault_endpoint);
}

int trona_tcb_resume(trona_cap tcb) {
    return trona_do(tcb, TCB_RESUME, 0, 0, 0, 0);
}

int trona_tcb_suspend(trona_cap tcb) {
    return trona_do(tcb, TCB_SUSPEND, 0, 0, 0, 0);
}

int trona_tcb_set_space(trona_cap tcb, trona_cap cnode, trona_cap vspace, unsigned depth) {
    return trona_do(tcb, TCB_SET_SPACE, cnode, vspace, depth, 0);
}

int trona_tcb_set_affinity(trona_cap tcb, uint32_t cpu) {
    return trona_do(tcb, TCB_SET_AFFINITY, cpu, 0, 0, 0);
}

int trona_tcb_read_registers(trona_cap tcb, uint64_t *ip) {
    return trona_unpack(trona_invoke(tcb, TCB_READ_REGISTERS, 0, 0, 0, 0), ip);
}

int trona_tcb_write_registers(trona_cap tcb, bool resume, uint64_t ip, uint64_t sp,
                              uint64_t argument) {
    return trona_do(tcb, TCB_WRITE_REGISTERS, resume, ip, sp, argument);
}

int trona_tcb_set_priority(trona_cap tcb, uint64_t deadline) {
    return trona_do(tcb, TCB_SET_PRIORITY, deadline, 0, 0, 0);
}

int trona_tcb_set_policy(trona_cap tcb, unsigned policy, unsigned priority) {
    return trona_do(tcb, TCB_SET_SCHED_POLICY, policy, priority, 0, 0);
}

int trona_tcb_set_ipc_buffer(trona_cap tcb, uint64_t address) {
    return trona_do(tcb, TCB_SET_IPC_BUFFER, address, 0, 0, 0);
}

int trona_tcb_bind_notification(trona_cap tcb, trona_cap notification) {
    return trona_do(tcb, TCB_BIND_NOTIFICATION, notification, 0, 0, 0);
}

int trona_tcb_unbind_notification(trona_cap tcb) {
    return trona_do(tcb, TCB_UNBIND_NOTIFICATION, 0, 0, 0, 0);
}

int trona_tcb_set_fault_handler(trona_cap tcb, trona_cap endpoint) {
    return trona_do(tcb, TCB_SET_FAULT_HANDLER, endpoint, 0, 0, 0);
}

int trona_tcb_copy_fpu(trona_cap tcb, trona_cap source) {
    return trona_do(tcb, TCB_COPY_FPU, source, 0, 0, 0);
}

int trona_tcb_set_tls_base(trona_cap tcb, uint64_t address) {
    return trona_do(tcb, TCB_SET_TLS_BASE, address, 0, 0, 0);
}

int trona_tcb_set_abi_tp(trona_cap tcb, uint64_t address) {
    return trona_do(tcb, TCB_SET_ABI_TP, address, 0, 0, 0);
}

int trona_tcb_set_notification_dispatcher(trona_cap tcb, void (*dispatcher)(void *frame)) {
    return trona_do(tcb, TCB_SET_NOTIFICATION_DISPATCHER, (uint64_t)dispatcher, 0, 0, 0);
}

int trona_tcb_space_info(trona_cap tcb, struct trona_space_info *info) {
    return trona_invoke_for_words(tcb, TCB_GET_SPACE_INFO, info, sizeof *info);
}

int trona_tcb_cpu_times(trona_cap tcb, uint64_t *user_ticks, uint64_t *system_ticks) {
    uint64_t ticks[2];
    int error = trona_invoke_for_words(tcb, TCB_GET_CPU_TIMES, ticks, sizeof ticks);
    if (!error && user_ticks)
        *user_ticks = ticks[0];
    if (!error && system_ticks)
        *system_ticks = ticks[1];
    return error;
}

int trona_sc_configure(trona_cap sc, uint64_t budget, uint64_t period, uint64_t priority) {
    return trona_do(sc, SC_CONFIGURE, budget, period, priority, 0);
}

int trona_sc_bind(trona_cap sc, trona_cap tcb) {
    return trona_do(sc, SC_BIND, tcb, 0, 0, 0);
}

int trona_sc_unbind(trona_cap sc) {
    return trona_do(sc, SC_UNBIND, 0, 0, 0, 0);
}

int trona_sc_yield_to(trona_cap sc, trona_cap target) {
    return trona_do(sc, SC_YIELD_TO, target, 0, 0, 0);
}

int trona_sc_consumed(trona_cap sc, uint64_t *ticks) {
    return trona_unpack(trona_invoke(sc, SC_CONSUMED, 0, 0, 0, 0), ticks);
}
