/* Device memory and interrupts, using the machine's PCI device. */
#include "harness.h"

#define DEVICE(offset) (*(volatile uint32_t *)(VA + (offset)))
#define IDENTIFICATION DEVICE(0x00)
#define FACTORIAL DEVICE(0x08)
#define RAISE_INTERRUPT DEVICE(0x60)
#define LOWER_INTERRUPT DEVICE(0x64)
#define IRQ_BIT BIT(PCI_DEVICE_IRQ % 64)

#define UNCACHED (RW | VSPACE_FLAG_CACHE_DISABLE)
/** No RAM and no device is here. */
#define NOWHERE BIT(36)

static struct result create_device(word address, word bits, cap slot) {
    return invoke(CAP_IRQ_CONTROL, DEVICE_UNTYPED_CREATE, address, bits, ROOT, slot);
}

static cap device_at(word address, word bits) {
    cap device = new_slot();
    GIVES(create_device(address, bits, device), 0);
    return device;
}

static void map_registers(void) {
    GIVES(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, new_device_untyped(), 0, VA, UNCACHED), 0);
}

static cap handler_signalling(cap notification) {
    cap handler = new_slot();
    GIVES(invoke(CAP_IRQ_CONTROL, IRQ_CONTROL_GET, PCI_DEVICE_IRQ, ROOT, handler), 0);
    GIVES(invoke(handler, IRQ_HANDLER_SET_NOTIFICATION, notification), 0);
    return handler;
}

static cap armed_handler_signalling(cap notification) {
    cap handler = handler_signalling(notification);
    GIVES(invoke(handler, IRQ_HANDLER_ACK), 0);
    return handler;
}

static word pending(cap notification) {
    settle();
    return OK(sys(SYS_POLL, notification));
}

CASE(mapped_device_memory_reaches_the_device) {
    map_registers();
    EQUAL(IDENTIFICATION, 0x010000ed);
    FACTORIAL = 5;
    EQUAL(FACTORIAL, 120);
}

CASE(a_device_untyped_has_12_to_32_bits) {
    FAILS(create_device(NOWHERE, 11, EMPTY), TRONA_INVALID_ARGUMENT);
    FAILS(create_device(NOWHERE, 33, EMPTY), TRONA_INVALID_ARGUMENT);
    FAILS(create_device(NOWHERE + 8, 12, EMPTY), TRONA_INVALID_ARGUMENT);
    OK(create_device(NOWHERE, 32, EMPTY));
}

CASE(a_device_untyped_cannot_overlap_ram_or_alias_it) {
    word ram = physical_address_of(new_frame());
    FAILS(create_device(ram, 12, EMPTY), TRONA_INVALID_ARGUMENT);
    FAILS(create_device(0, 32, EMPTY), TRONA_INVALID_ARGUMENT);
    FAILS(create_device(BIT(63) | ram, 12, EMPTY), TRONA_INVALID_ARGUMENT);
    FAILS(create_device(BIT(52) | ram, 12, EMPTY), TRONA_INVALID_ARGUMENT);
}

CASE(device_memory_above_4_gib_is_not_an_alias_of_ram) {
    cap frame = frame_holding(5);
    cap device = device_at(BIT(32) + physical_address_of(frame), 12);
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, device, 0, VA, RW));
    sys(SYS_SYSINFO, VA);
    write_fault(OWN_SPACE, VA);
    EQUAL(first_word_of(frame), 5);
}

CASE(only_irq_control_makes_hardware_caps) {
    FAILS(invoke(CAP_COM1_IRQ, IRQ_CONTROL_GET, 5, ROOT, EMPTY), TRONA_INVALID_OPERATION);
    FAILS(invoke(CAP_COM1_IRQ, DEVICE_UNTYPED_CREATE, NOWHERE, 12, ROOT, EMPTY),
          TRONA_INVALID_OPERATION);
    FAILS(invoke(CAP_COM1_IRQ, IOPORT_CREATE, 0x80, 1, ROOT, EMPTY), TRONA_INVALID_OPERATION);
}

CASE(hardware_caps_need_configure_and_a_writable_empty_slot) {
    cap read_only = without(ROOT, RIGHT_WRITE);
    FAILS(invoke(CAP_IRQ_CONTROL, IRQ_CONTROL_GET, 5, read_only, EMPTY), TRONA_INSUFFICIENT_RIGHTS);
    FAILS(invoke(CAP_IRQ_CONTROL, IRQ_CONTROL_GET, 5, ROOT, SELF), TRONA_SLOT_OCCUPIED);
    FAILS(invoke(CAP_IRQ_CONTROL, DEVICE_UNTYPED_CREATE, NOWHERE, 12, read_only, EMPTY),
          TRONA_INSUFFICIENT_RIGHTS);
    FAILS(create_device(NOWHERE, 12, SELF), TRONA_SLOT_OCCUPIED);
    NEEDS(RIGHT_CONFIGURE, CAP_IRQ_CONTROL, IRQ_CONTROL_GET, 5, ROOT, new_slot());
    NEEDS(RIGHT_CONFIGURE, CAP_IRQ_CONTROL, DEVICE_UNTYPED_CREATE, NOWHERE, 12, ROOT, new_slot());
}

CASE(a_device_untyped_gives_only_frames_and_untypeds) {
    cap device = device_at(NOWHERE, 16), part = new_object(device, OBJ_UNTYPED, 14);
    for (word type = OBJ_ENDPOINT; type <= OBJ_MEMORY_OBJECT; type++) {
        if (type == OBJ_FRAME)
            continue;
        FAILS(invoke(device, UNTYPED_RETYPE, type, 0, EMPTY), TRONA_INVALID_OPERATION);
        FAILS(invoke(part, UNTYPED_RETYPE, type, 0, EMPTY), TRONA_INVALID_OPERATION);
    }
    EQUAL(physical_address_of(new_object(device, OBJ_FRAME, 12)), NOWHERE + BIT(14));
}

CASE(a_device_frame_is_not_zeroed) {
    map_registers();
    FACTORIAL = 4;
    map(OWN_SPACE, new_object(new_device_untyped(), OBJ_FRAME, 12), OTHER_VA, UNCACHED);
    EQUAL(*(volatile uint32_t *)(OTHER_VA + 8), 24);
}

CASE(map_device_takes_a_byte_offset_within_the_untyped) {
    cap device = device_at(NOWHERE, 13);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, device, 2 * PAGE, VA, RO), TRONA_OUT_OF_RANGE);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, device, -PAGE, VA, RO), TRONA_OUT_OF_RANGE);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, device, 8, VA, RO), TRONA_INVALID_ARGUMENT);
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, device, PAGE, VA, RO));
    EQUAL(page_at(OWN_SPACE, VA).physical, NOWHERE + PAGE);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, device, 0, VA, RO), TRONA_ALREADY_MAPPED);
}

CASE(ram_cannot_be_mapped_as_a_device) {
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, RAM, 0, VA, RO), TRONA_INVALID_OPERATION);
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEVICE_RANGE, RAM, 0, VA, PAIR(1, RO)),
          TRONA_INVALID_OPERATION);
}

CASE(a_device_mapping_needs_the_matching_rights) {
    cap device = device_at(NOWHERE, 12);
    const word needs[][2] = {{RIGHT_READ, RO}, {RIGHT_WRITE, RW}, {RIGHT_EXECUTE, RX}};
    for (size_t i = 0; i < COUNT(needs); i++) {
        cap weak = without(device, needs[i][0]);
        FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, weak, 0, VA, needs[i][1]),
              TRONA_INSUFFICIENT_RIGHTS);
        FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEVICE_RANGE, weak, 0, VA, PAIR(1, needs[i][1])),
              TRONA_INSUFFICIENT_RIGHTS);
    }
    NEEDS(RIGHT_MAP, OWN_SPACE, VSPACE_MAP_DEVICE, device, 0, VA, RO);
    NEEDS(RIGHT_MAP, OWN_SPACE, VSPACE_MAP_DEVICE_RANGE, device, 0, OTHER_VA, PAIR(1, RO));
}

CASE(a_device_range_has_up_to_8192_pages) {
    cap device = device_at(NOWHERE, 26), space = new_vspace();
    FAILS(invoke(space, VSPACE_MAP_DEVICE_RANGE, device, 0, VA, PAIR(8193, RO)),
          TRONA_INVALID_ARGUMENT);
    GIVES(invoke(space, VSPACE_MAP_DEVICE_RANGE, device, PAGE, VA, PAIR(8192, RO)), 8192);
    EQUAL(page_at(space, VA + 8191 * PAGE).physical, NOWHERE + 8192 * PAGE);
}

CASE(a_device_range_past_the_end_maps_nothing) {
    FAILS(invoke(OWN_SPACE, VSPACE_MAP_DEVICE_RANGE, device_at(NOWHERE, 13), PAGE, VA, PAIR(2, RO)),
          TRONA_OUT_OF_RANGE);
    EXPECT(!is_present(OWN_SPACE, VA));
}

CASE(unmap_with_count_0_takes_one_page_of_a_device_range) {
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEVICE_RANGE, device_at(NOWHERE, 13), 0, VA, PAIR(2, RO)));
    OK(invoke(OWN_SPACE, VSPACE_UNMAP, VA, 0));
    EXPECT(!is_present(OWN_SPACE, VA));
    EQUAL(page_at(OWN_SPACE, VA + PAGE).physical, NOWHERE + PAGE);
}

CASE(destroying_a_device_untyped_unmaps_it) {
    cap device = new_device_untyped();
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, device, 0, VA, UNCACHED));
    delete_cap(device);
    EQUAL(read_fault(OWN_SPACE, VA), READ_OF_ABSENT_PAGE);
}

CASE(device_registers_as_an_ipc_buffer_or_a_copy_target_do_no_harm) {
    cap endpoint = new_endpoint(), frame = new_object(new_device_untyped(), OBJ_FRAME, 12);
    map(OWN_SPACE, frame, VA, UNCACHED);
    invoke(OWN_SPACE, VSPACE_COPY_PAGE, VA, new_frame());
    invoke(OWN_SPACE, VSPACE_COPY_PAGE, ipc, frame);
    sys(SYS_FUTEX, VA, FUTEX_WAIT, 1);
    async(SYS_SEND, badged(endpoint, 3));
    OK(invoke(SELF, TCB_SET_IPC_BUFFER, VA));
    GIVES(sys(SYS_RECV, endpoint), 3);
}

CASE(an_interrupt_wakes_a_waiter_with_the_bit_of_its_line) {
    cap notification = new_notification();
    map_registers();
    armed_handler_signalling(notification);
    struct thread *driver = async(SYS_WAIT, notification);
    RAISE_INTERRUPT = 1;
    GIVES(outcome(driver), IRQ_BIT);
}

static word raise_interrupt(word bits) {
    sleep_for(2 * MILLISECOND);
    RAISE_INTERRUPT = bits;
    return 0;
}

CASE(an_interrupt_wakes_a_receiver_through_its_bound_notification) {
    cap notification = new_notification();
    map_registers();
    armed_handler_signalling(notification);
    OK(invoke(SELF, TCB_BIND_NOTIFICATION, notification));
    launch(new_thread(), raise_interrupt, 1);
    GIVES(sys(SYS_RECV, new_endpoint()), IRQ_BIT);
}

CASE(a_new_handler_is_masked_until_its_first_ack) {
    cap notification = new_notification(), handler = handler_signalling(notification);
    map_registers();
    RAISE_INTERRUPT = 1;
    EQUAL(pending(notification), 0);
    OK(invoke(handler, IRQ_HANDLER_ACK));
    EQUAL(pending(notification), IRQ_BIT);
}

CASE(a_line_that_stays_high_interrupts_once_for_each_ack) {
    cap notification = new_notification(), handler = armed_handler_signalling(notification);
    map_registers();
    RAISE_INTERRUPT = 1;
    EQUAL(pending(notification), IRQ_BIT);
    EQUAL(pending(notification), 0);
    OK(invoke(handler, IRQ_HANDLER_ACK));
    EQUAL(pending(notification), IRQ_BIT);
    LOWER_INTERRUPT = 1;
    OK(invoke(handler, IRQ_HANDLER_ACK));
    EQUAL(pending(notification), 0);
}

CASE(a_shared_line_signals_each_handler_that_has_acknowledged) {
    cap first = new_notification(), second = new_notification();
    cap prompt = armed_handler_signalling(first);
    armed_handler_signalling(second);
    map_registers();
    RAISE_INTERRUPT = 1;
    EXPECT(pending(first) == IRQ_BIT && pending(second) == IRQ_BIT);
    LOWER_INTERRUPT = 1;
    OK(invoke(prompt, IRQ_HANDLER_ACK));
    RAISE_INTERRUPT = 1;
    EQUAL(pending(first), IRQ_BIT);
    EQUAL(pending(second), 0);
}

CASE(a_cleared_handler_signals_nothing_until_it_gets_another_notification) {
    cap old = new_notification(), next = new_notification(),
        handler = armed_handler_signalling(old);
    map_registers();
    GIVES(invoke(handler, IRQ_HANDLER_CLEAR), 0);
    RAISE_INTERRUPT = 1;
    EQUAL(pending(old), 0);
    OK(invoke(handler, IRQ_HANDLER_SET_NOTIFICATION, next));
    EQUAL(pending(next), IRQ_BIT);
}

CASE(a_destroyed_handler_leaves_the_line_to_the_others) {
    cap gone = new_notification(), staying = new_notification();
    armed_handler_signalling(staying);
    delete_cap(armed_handler_signalling(gone));
    map_registers();
    RAISE_INTERRUPT = 1;
    EXPECT(pending(gone) == 0 && pending(staying) == IRQ_BIT);
}

CASE(a_high_line_whose_notification_is_destroyed_does_not_hold_up_the_machine) {
    cap notification = new_notification();
    armed_handler_signalling(notification);
    delete_cap(notification);
    map_registers();
    RAISE_INTERRUPT = 1;
    settle();
    BETWEEN(now(), 0, 3 * MILLISECOND);
}

CASE(a_line_that_does_not_exist_is_refused) {
    REFUSED(invoke(CAP_IRQ_CONTROL, IRQ_CONTROL_GET, 1 << 20, ROOT, EMPTY));
    REFUSED(invoke(CAP_IRQ_CONTROL, IRQ_CONTROL_GET, PAIR(1, 5), ROOT, EMPTY));
}

CASE(each_handler_operation_needs_its_right) {
    cap notification = new_notification();
    FAILS(invoke(CAP_COM1_IRQ, IRQ_HANDLER_SET_NOTIFICATION, without(notification, RIGHT_WRITE)),
          TRONA_INSUFFICIENT_RIGHTS);
    FAILS(invoke(CAP_COM1_IRQ, IRQ_HANDLER_SET_NOTIFICATION, ROOT), TRONA_INVALID_OPERATION);
    NEEDS(RIGHT_CONFIGURE, CAP_COM1_IRQ, IRQ_HANDLER_SET_NOTIFICATION, notification);
    NEEDS(RIGHT_WRITE, CAP_COM1_IRQ, IRQ_HANDLER_ACK);
    NEEDS(RIGHT_CONFIGURE, CAP_COM1_IRQ, IRQ_HANDLER_CLEAR);
}
