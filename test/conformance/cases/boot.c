/* What init finds when it starts. The test machine has 32 MiB of RAM. */
#include "harness.h"

#define RAM_BYTES (32 << 20)

struct boot_info {
    word magic, initrd_address, initrd_size, framebuffer_address;
    uint32_t width, height, pitch;
    uint8_t bits_per_pixel;
    struct {
        uint8_t position, size;
    } red, green, blue;
    word usable_ram;
};

#define boot ((const struct boot_info *)0x1FF000)

/** The size of an untyped in bits, found by what it can hold. */
static word size_bits_of(cap untyped) {
    word bits = 32;
    while (invoke(untyped, UNTYPED_RETYPE, OBJ_UNTYPED, bits, EMPTY).error != TRONA_OK)
        EXPECT(--bits >= 12);
    delete_cap(EMPTY);
    return bits;
}

CASE(the_first_slots_hold_inits_own_objects_with_all_rights) {
    OK(invoke(0, TCB_GET_SPACE_INFO));
    EXPECT(ipc->words[0] == 0 && ipc->words[1] == 12 && ipc->words[3] == 1);
    EXPECT(is_present(1, IPC_BUFFER_VADDR));
    OK(invoke(2, CNODE_GET_INFO));
    EXPECT(ipc->words[1] == 0 && ipc->words[3] == 4096);
    FAILS(invoke(3, SC_BIND, new_tcb()), TRONA_INVALID_OPERATION);
    for (cap slot = 0; slot <= 3; slot++)
        EXPECT(has_rights(slot, RIGHT_ALL));
}

CASE(the_unassigned_slots_are_empty) {
    const cap slots[] = {4, 5, 14, 32, 4095};
    for (size_t i = 0; i < COUNT(slots); i++)
        EXPECT(is_empty(slots[i]));
}

CASE(the_untypeds_come_largest_first_and_leave_the_kernel_1024_frames) {
    /* The harness has begun to use the first, so it shows as half its size. */
    word previous = size_bits_of(16) + 1, total = BIT(previous);
    for (cap slot = 17; slot < 32 && !is_empty(slot); slot++) {
        word bits = size_bits_of(slot);
        EXPECT(bits <= previous);
        total += BIT(bits);
        previous = bits;
    }
    BETWEEN(total, RAM_BYTES * 3 / 4, RAM_BYTES - 1024 * PAGE);
    EXPECT(system_memory().free >= 1000);
}

CASE(there_is_a_global_slot_for_every_four_free_frames) {
    cap cnode = new_cnode(12);
    word made = 0;
    while (!invoke(RAM, UNTYPED_RETYPE, OBJ_NOTIFICATION, PAIR(64, 0), made, cnode).error)
        made += 64;
    BETWEEN(made, RAM_BYTES / PAGE / 4 * 7 / 8, RAM_BYTES / PAGE / 4);
}

CASE(each_untyped_is_aligned_to_its_size) {
    for (cap slot = 17; slot < 32 && !is_empty(slot); slot++) {
        word bits = size_bits_of(slot);
        OK(invoke(slot, UNTYPED_RESET));
        EQUAL(physical_address_of(new_object(slot, OBJ_FRAME, bits)) % BIT(bits), 0);
    }
}

CASE(a_destroyed_boot_untyped_goes_to_the_kernels_frames) {
    word pages = BIT(size_bits_of(17)) / PAGE, free = system_memory().free;
    delete_cap(17);
    EQUAL(system_memory().free, free + pages);
}

CASE(the_boot_info_page_describes_the_machine_and_is_read_only) {
    EQUAL(boot->magic, 0x534C5459424F4F54);
    BETWEEN(boot->usable_ram, RAM_BYTES * 7 / 8, RAM_BYTES);
    EQUAL(write_fault(OWN_SPACE, (word)boot), WRITE_FORBIDDEN);
}

CASE(the_initrd_is_a_newc_archive_mapped_read_only) {
    EQUAL(boot->initrd_address, 0x1000000);
    EQUAL(AT(boot->initrd_address) & 0xffffffffffff, 0x313037303730);
    EQUAL(read_fault(OWN_SPACE, (boot->initrd_address + boot->initrd_size - 1) & -8), NO_FAULT);
    EQUAL(write_fault(OWN_SPACE, boot->initrd_address), WRITE_FORBIDDEN);
    FAILS(invoke(OWN_SPACE, VSPACE_PROTECT, boot->initrd_address, RW), TRONA_INSUFFICIENT_RIGHTS);
}

CASE(the_initrd_untyped_can_be_read_executed_and_passed_on_and_nothing_else) {
    const word rights = RIGHT_READ | RIGHT_EXECUTE | RIGHT_GRANT;
    for (int bit = 0; bit < 15; bit++)
        EQUAL(has_rights(12, BIT(bit)), (rights & BIT(bit)) != 0);
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, 12, 0, VA, RX));
    EQUAL(AT(VA), AT(boot->initrd_address));
}

CASE(the_framebuffer_untyped_is_the_screen_of_the_boot_info) {
    word last_pixel = boot->pitch * boot->height - 4;
    EXPECT(boot->bits_per_pixel == 32 && boot->pitch >= boot->width * 4 && boot->width > 0);
    EXPECT(boot->red.position == 16 && boot->green.position == 8 && boot->blue.size == 8);
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEVICE, 13, last_pixel & -PAGE, VA, RW));
    EQUAL(page_at(OWN_SPACE, VA).physical, boot->framebuffer_address + (last_pixel & -PAGE));
    AT(VA) = 0x123456;
    EQUAL(AT(VA), 0x123456);
}

CASE(the_stack_starts_at_its_top_aligned_as_after_a_call) {
    BETWEEN(first_stack_pointer, 0x7FFFFFFF0000 - PAGE, 0x7FFFFFFF0000);
    EQUAL(first_stack_pointer % 16, ENTRY_STACK_OFFSET);
    EQUAL(stats_of(OWN_SPACE).stack_bytes, 32 * PAGE);
    EQUAL(read_fault(OWN_SPACE, 0x7FFFFFFF0000), READ_OF_ABSENT_PAGE);
}

CASE(the_stack_can_grow_to_8_mib_and_no_further) {
    const word limit = 0x7FFFFFFF0000 - (8 << 20);
    store_on_deeper_stack((8 << 20) - PAGE);
    EQUAL(write_fault(OWN_SPACE, limit), NO_FAULT);
    EQUAL(write_fault(OWN_SPACE, limit - 8), WRITE_TO_ABSENT_PAGE);
}

CASE(each_segment_of_the_image_has_its_own_contents_and_permissions) {
    static const word constant = 1;
    static volatile word initialised = 2, zeroed[3 * 512];
    EQUAL(initialised, 2);
    EQUAL(zeroed[0] | zeroed[COUNT(zeroed) - 1], 0);
    EXPECT(write_fault(OWN_SPACE, (word)&constant) != NO_FAULT);
    EQUAL(write_fault(OWN_SPACE, (word)load_word), WRITE_FORBIDDEN);
    EQUAL(fetch_fault(OWN_SPACE, (word)&initialised), FETCH_FORBIDDEN);
}

CASE(init_has_10_ticks_in_every_100) {
    spin_for(12 * MILLISECOND);
    BETWEEN(now(), 100 * MILLISECOND, 101 * MILLISECOND);
    EQUAL(consumed(CAP_SELF_SC), 10);
}

CASE(inits_first_deadline_is_100) {
    EXPECT(launch(thread_due_at(101), get_vector_register, 0)->has_job);
    EXPECT(!launch(thread_due_at(99), get_vector_register, 0)->has_job);
}
