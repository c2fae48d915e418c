/* The devices in init's CSpace, and the exceptions of aarch64. */
#include "harness.h"

#define ECAM_DEVICE_1 0x8000

CASE(the_keyboard_slots_are_empty) {
    EXPECT(is_empty(6) && is_empty(7));
}

CASE(slot_8_is_the_page_of_the_pl011) {
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, 8, 0, VA, RW));
    EQUAL(page_at(OWN_SPACE, VA).physical, 0x9000000);
    EQUAL(*(volatile uint32_t *)(VA + 0xfe0), 0x11);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, 8, PAGE, OTHER_VA, RW), TRONA_OUT_OF_RANGE);
}

CASE(slot_15_is_16_mib_of_pci_configuration_space) {
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, 15, ECAM_DEVICE_1, VA, RW));
    EQUAL(page_at(OWN_SPACE, VA).physical, 0x3F000000 + ECAM_DEVICE_1);
    EQUAL(*(volatile uint32_t *)VA, 0x11e81234);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, 15, 16 << 20, OTHER_VA, RW), TRONA_OUT_OF_RANGE);
}

CASE(a_dispatcher_must_be_4_aligned) {
    FAILS(invoke(SELF, TCB_SET_NOTIFICATION_DISPATCHER, VA + 2), TRONA_INVALID_ARGUMENT);
}

/** Runs an instruction and gives the exception class, which the ESR must repeat. */
static word exception_from(word instruction) {
    struct thread *thread = new_thread();
    cap handler = watch_faults(thread), frame = frame_holding(instruction);
    map(OWN_SPACE, frame, VA, RX);
    run(thread, (job *)VA, 0);
    EXPECT(!has_no_sender(handler));
    EQUAL(ipc->label, FAULT_USER_EXCEPTION);
    EQUAL(ipc->mr[1] >> 26, ipc->mr[0]);
    EQUAL(ipc->mr[2], VA);
    delete_cap(frame);
    return ipc->mr[0];
}

CASE(a_breakpoint_is_class_0x3c_with_its_immediate_in_the_esr) {
    const word brk_7 = 0xd42000e0;
    EQUAL(exception_from(brk_7), 0x3c);
    EQUAL(ipc->mr[1] & 0xffff, 7);
}

CASE(privileged_instructions_are_undefined) {
    const word eret = 0xd69f03e0, hvc_0 = 0xd4000002, mrs_x0_ttbr0_el1 = 0xd5382000;
    const word instructions[] = {eret, hvc_0, mrs_x0_ttbr0_el1};
    for (size_t i = 0; i < COUNT(instructions); i++)
        EQUAL(exception_from(instructions[i]), 0);
}

CASE(a_misaligned_pc_is_class_0x22) {
    struct thread *thread = new_thread();
    cap handler = watch_faults(thread);
    run(thread, (job *)((word)load_word + 2), 0);
    OK(sys(SYS_RECV, handler));
    EQUAL(ipc->label, FAULT_USER_EXCEPTION);
    EQUAL(ipc->mr[0], 0x22);
}
