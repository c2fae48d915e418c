/* I/O ports, and the exceptions of x86-64. */
#include "harness.h"

#define UART_INTERRUPT_ENABLE 1
#define UART_TRANSMITTER_EMPTY 2
#define UART_SCRATCH 7
#define PCI_ADDRESS 0
#define PCI_DATA 4
#define PCI_DEVICE_1 0x80000800

static struct result create_ports(word base, word count) {
    return invoke(CAP_IRQ_CONTROL, IOPORT_CREATE, base, count, ROOT, EMPTY);
}

CASE(a_byte_goes_out_and_comes_back) {
    GIVES(invoke(CAP_COM1_IOPORT, IOPORT_OUT8, UART_SCRATCH, 0x1a5), 0);
    GIVES(invoke(CAP_COM1_IOPORT, IOPORT_IN8, UART_SCRATCH), 0xa5);
}

CASE(wide_reads_are_little_endian_and_not_sign_extended) {
    GIVES(invoke(CAP_PCI_IOPORT, IOPORT_OUT32, PCI_ADDRESS, PCI_DEVICE_1), 0);
    GIVES(invoke(CAP_PCI_IOPORT, IOPORT_IN32, PCI_ADDRESS), PCI_DEVICE_1);
    GIVES(invoke(CAP_PCI_IOPORT, IOPORT_IN32, PCI_DATA), 0x11e81234);
    GIVES(invoke(CAP_PCI_IOPORT, IOPORT_IN16, PCI_DATA + 2), 0x11e8);
}

CASE(a_16_bit_write_reaches_the_device) {
    const word command_register = 4, memory_on_and_interrupt_off = 0x402;
    OK(invoke(CAP_PCI_IOPORT, IOPORT_OUT32, PCI_ADDRESS, PCI_DEVICE_1 | command_register));
    GIVES(invoke(CAP_PCI_IOPORT, IOPORT_OUT16, PCI_DATA, memory_on_and_interrupt_off), 0);
    GIVES(invoke(CAP_PCI_IOPORT, IOPORT_IN16, PCI_DATA), memory_on_and_interrupt_off);
}

CASE(the_whole_access_must_lie_within_the_range) {
    const word accesses[][2] = {
        {IOPORT_IN8, 8},       {IOPORT_OUT8, 8},      {IOPORT_IN16, 7},
        {IOPORT_OUT16, 7},     {IOPORT_IN32, 5},      {IOPORT_OUT32, 5},
        {IOPORT_IN8, BIT(16)}, {IOPORT_IN8, BIT(32)}, {IOPORT_IN16, ALL_ONES}};
    for (size_t i = 0; i < COUNT(accesses); i++)
        FAILS(invoke(CAP_PCI_IOPORT, accesses[i][0], accesses[i][1]), TRONA_OUT_OF_RANGE);
}

CASE(input_needs_read_and_output_needs_write) {
    for (word label = IOPORT_IN8; label <= IOPORT_OUT32; label++)
        NEEDS(label % 2 ? RIGHT_WRITE : RIGHT_READ, CAP_PCI_IOPORT, label, PCI_DATA);
}

CASE(a_new_port_cap_counts_offsets_from_its_base) {
    GIVES(create_ports(0x3ff, 1), 0);
    OK(invoke(EMPTY, IOPORT_OUT8, 0, 0x5a));
    GIVES(invoke(CAP_COM1_IOPORT, IOPORT_IN8, UART_SCRATCH), 0x5a);
    FAILS(invoke(EMPTY, IOPORT_IN8, 1), TRONA_OUT_OF_RANGE);
}

CASE(a_port_range_is_not_empty_and_ends_by_0xffff) {
    REFUSED(create_ports(0x80, 0));
    REFUSED(create_ports(0xffff, 2));
    REFUSED(create_ports(PAIR(1, 0x80), 1));
    OK(create_ports(0xffff, 1));
    GIVES(invoke(EMPTY, IOPORT_IN8), 0xff);
}

CASE(making_a_port_cap_needs_configure_and_a_writable_empty_slot) {
    FAILS(invoke(CAP_IRQ_CONTROL, IOPORT_CREATE, 0x80, 1, ROOT, SELF), TRONA_SLOT_OCCUPIED);
    FAILS(invoke(CAP_IRQ_CONTROL, IOPORT_CREATE, 0x80, 1, without(ROOT, RIGHT_WRITE), EMPTY),
          TRONA_INSUFFICIENT_RIGHTS);
    NEEDS(RIGHT_CONFIGURE, CAP_IRQ_CONTROL, IOPORT_CREATE, 0x80, 1, ROOT, EMPTY);
}

CASE(init_has_the_keyboards_five_ports_and_its_line) {
    OK(invoke(6, IOPORT_IN8, 4));
    FAILS(invoke(6, IOPORT_IN8, 5), TRONA_OUT_OF_RANGE);
    OK(invoke(7, IRQ_HANDLER_ACK));
}

CASE(the_serial_port_interrupts_on_line_4) {
    OK(invoke(9, IRQ_HANDLER_SET_NOTIFICATION, 10));
    OK(invoke(9, IRQ_HANDLER_ACK));
    OK(invoke(8, IOPORT_OUT8, UART_INTERRUPT_ENABLE, UART_TRANSMITTER_EMPTY));
    GIVES(sys(SYS_WAIT, 10), BIT(4));
}

/** Runs up to eight bytes of code, with 0 as the first argument, and gives the vector. */
static word exception_from(word code) {
    struct thread *thread = new_thread();
    cap handler = watch_faults(thread), frame = frame_holding(code);
    map(OWN_SPACE, frame, VA, RX);
    run(thread, (job *)VA, 0);
    EXPECT(!has_no_sender(handler));
    EQUAL(ipc->label, FAULT_USER_EXCEPTION);
    delete_cap(frame);
    return ipc->mr[0];
}

CASE(a_division_by_zero_is_vector_0) {
    const word div_edi = 0xf7f7;
    EQUAL(exception_from(div_edi), 0);
    EQUAL(ipc->mr[2], VA);
}

CASE(a_breakpoint_is_vector_3) {
    const word int3 = 0xcc;
    EQUAL(exception_from(int3), 3);
}

CASE(privileged_instructions_are_vector_13) {
    const word hlt = 0xf4, cli = 0xfa, out_0x80_al = 0x80e6, mov_rax_cr3 = 0xd8200f;
    const word instructions[] = {hlt, cli, out_0x80_al, mov_rax_cr3};
    for (size_t i = 0; i < COUNT(instructions); i++)
        EQUAL(exception_from(instructions[i]), 13);
}

CASE(a_non_canonical_address_is_vector_13) {
    struct thread *thread = new_thread();
    cap handler = watch_faults(thread);
    run(thread, load_word, BIT(47));
    OK(sys(SYS_RECV, handler));
    EQUAL(ipc->label, FAULT_USER_EXCEPTION);
    EQUAL(ipc->mr[0], 13);
}
