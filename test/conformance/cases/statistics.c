/* What the kernel reports of address spaces, memory and CPUs. */
#include "harness.h"

struct range_stats {
    word present, referenced, shared, shared_dirty, private_dirty, writeback, pss_bytes;
};

static struct range_stats range_stats(cap space, word va, word pages) {
    struct range_stats stats;
    GIVES(invoke(space, VSPACE_GET_RANGE_STATS, va, pages, &stats), 0);
    return stats;
}

/** Fills a page at VA, makes a call that writes to its start, and gives the bytes it changed. */
#define BYTES_WRITTEN_BY(call) (fill_page(), OK(call), length_of_change())

static void fill_page(void) {
    if (!is_present(OWN_SPACE, VA))
        map(OWN_SPACE, new_frame(), VA, RW);
    for (word offset = 0; offset < PAGE; offset += 8)
        AT(VA + offset) = ALL_ONES;
}

static word length_of_change(void) {
    word length = PAGE;
    while (length > 0 && AT(VA + length - 8) == ALL_ONES)
        length -= 8;
    return length;
}

CASE(each_structure_has_its_size) {
    EQUAL(BYTES_WRITTEN_BY(invoke(OWN_SPACE, VSPACE_GET_MEM_STATS, VA)), 128);
    EQUAL(BYTES_WRITTEN_BY(invoke(OWN_SPACE, VSPACE_GET_RANGE_STATS, VA, 1, VA)), 56);
    EQUAL(BYTES_WRITTEN_BY(sys(SYS_SYSINFO, VA)), 32);
    EQUAL(BYTES_WRITTEN_BY(sys(SYS_SYSINFO, VA, VA + 32, 64)), 32 + 32 * cpu_count());
    EQUAL(BYTES_WRITTEN_BY(sys(SYS_SYSMEMINFO, VA)), 160);
}

CASE(an_output_that_is_not_writable_is_a_bad_address) {
    struct system_info info;
    map(OWN_SPACE, new_frame(), VA, RO);
    const word pointers[] = {0, VA, OTHER_VA, 0xffff800000100000, ALL_ONES - 7};
    for (size_t i = 0; i < COUNT(pointers); i++) {
        FAILS(invoke(OWN_SPACE, VSPACE_GET_MEM_STATS, pointers[i]), TRONA_BAD_ADDRESS);
        FAILS(invoke(OWN_SPACE, VSPACE_GET_RANGE_STATS, VA, 1, pointers[i]), TRONA_BAD_ADDRESS);
        FAILS(sys(SYS_SYSINFO, pointers[i]), TRONA_BAD_ADDRESS);
        FAILS(sys(SYS_SYSMEMINFO, pointers[i]), TRONA_BAD_ADDRESS);
    }
    FAILS(sys(SYS_SYSINFO, &info, VA, 1), TRONA_BAD_ADDRESS);
}

CASE(an_output_that_is_only_partly_writable_is_left_alone) {
    fill_page();
    FAILS(sys(SYS_SYSMEMINFO, VA + PAGE - 16), TRONA_BAD_ADDRESS);
    FAILS(sys(SYS_SYSINFO, VA, OTHER_VA, 1), TRONA_BAD_ADDRESS);
    EQUAL(length_of_change(), 0);
}

CASE(an_output_may_span_untouched_demand_pages) {
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEMAND_RANGE, VA, 2, RW));
    struct system_memory *memory = (struct system_memory *)(VA + PAGE - 16);
    OK(sys(SYS_SYSMEMINFO, memory));
    EQUAL(memory->page_size, PAGE);
}

CASE(statistics_need_read) {
    struct memory_stats stats;
    NEEDS(RIGHT_READ, OWN_SPACE, VSPACE_GET_MEM_STATS, &stats);
    NEEDS(RIGHT_READ, OWN_SPACE, VSPACE_GET_RANGE_STATS, VA, 1, &stats);
}

CASE(a_new_vspace_has_nothing_to_count) {
    struct memory_stats stats = stats_of(new_vspace());
    EQUAL(stats.reserved_bytes | stats.resident | stats.demand | stats.peak_resident, 0);
}

CASE(an_area_counts_as_reserved_and_its_pages_as_resident_or_demand) {
    cap space = new_vspace(), mo = new_mo(3);
    OK(invoke(mo, MO_COMMIT, 0, 3));
    map_mo(space, mo, VA, 8, RW);
    struct memory_stats stats = stats_of(space);
    EQUAL(stats.reserved_bytes, 8 * PAGE);
    EQUAL(stats.resident, 3);
    EQUAL(stats.resident_anon, 3);
    EQUAL(stats.demand, 5);
    BETWEEN(stats.page_tables, 3, 4);
}

CASE(a_touch_turns_a_demand_page_into_a_resident_one) {
    OK(invoke(OWN_SPACE, VSPACE_MAP_DEMAND_RANGE, VA, 4, RW));
    struct memory_stats before = stats_of(OWN_SPACE);
    AT(VA) = 1;
    EQUAL(stats_of(OWN_SPACE).demand, before.demand - 1);
    EQUAL(stats_of(OWN_SPACE).resident, before.resident + 1);
}

CASE(peaks_outlast_an_unmap) {
    cap space = new_vspace();
    map_mo(space, numbered_mo(2), VA, 4, RW);
    OK(invoke(space, VSPACE_UNMAP, VA, 3));
    struct memory_stats stats = stats_of(space);
    EXPECT(stats.reserved_bytes == PAGE && stats.peak_reserved_bytes == 4 * PAGE);
    EXPECT(stats.resident == 1 && stats.peak_resident == 4);
}

CASE(region_kinds_sort_the_reserved_bytes) {
    cap space = new_vspace();
    OK(invoke(space, VSPACE_MAP_DEMAND_RANGE, VA, 1, RW | REGION(STACK)));
    OK(invoke(space, VSPACE_MAP_DEMAND_RANGE, VA + 100 * PAGE, 2, RX | REGION(IMAGE_TEXT)));
    OK(invoke(space, VSPACE_MAP_DEMAND_RANGE, VA + 200 * PAGE, 4, RW | REGION(IMAGE_DATA)));
    OK(invoke(space, VSPACE_MAP_DEMAND_RANGE, VA + 300 * PAGE, 8, RW | REGION(HEAP)));
    OK(invoke(space, VSPACE_MAP_DEMAND_RANGE, VA + 400 * PAGE, 16, RX | REGION(SHARED_LIB)));
    struct memory_stats stats = stats_of(space);
    EQUAL(stats.stack_bytes, PAGE);
    EQUAL(stats.exe_bytes, 2 * PAGE);
    EQUAL(stats.data_bytes, 12 * PAGE);
    EQUAL(stats.lib_bytes, 16 * PAGE);
}

CASE(shared_and_copy_on_write_pages_are_counted) {
    cap space = new_vspace(), shared = numbered_mo(1), private = numbered_mo(2);
    map_mo(space, shared, VA, 2, RW | VSPACE_FLAG_SHARED);
    map_mo(OWN_SPACE, shared, VA, 2, RW | VSPACE_FLAG_SHARED);
    map_mo(space, private, OTHER_VA, 4, RW);
    clone_of(private);
    set_mo_word(private, 0, 1);
    struct memory_stats stats = stats_of(space);
    EQUAL(stats.resident_shm, 2);
    EQUAL(stats.shared, 2);
    EQUAL(stats.cow, 3);
}

CASE(range_stats_divide_a_page_among_its_mappings) {
    cap space = new_vspace(), mo = numbered_mo(2);
    map_mo(space, mo, VA, 4, RW);
    map_mo(OWN_SPACE, mo, VA, 1, RW);
    struct range_stats stats = range_stats(space, VA - PAGE, 4);
    EQUAL(stats.present, 3);
    EQUAL(stats.shared, 1);
    EQUAL(stats.pss_bytes, 2 * PAGE + PAGE / 2);
}

CASE(range_stats_follow_the_page_flags) {
    cap space = new_vspace(), mo = new_mo(2);
    OK(invoke(mo, MO_COMMIT, 0, 4));
    map_mo(space, mo, VA, 4, RO);
    map_mo(OWN_SPACE, mo, VA, 1, RO);
    const word flags[] = {MO_PAGE_FLAG_DIRTY, MO_PAGE_FLAG_DIRTY | MO_PAGE_FLAG_WRITEBACK,
                          MO_PAGE_FLAG_DIRTY, MO_PAGE_FLAG_REFERENCED};
    for (word page = 0; page < 4; page++)
        OK(invoke(mo, MO_UPDATE_PAGE_FLAGS, page, flags[page], 0x1f & ~flags[page]));
    struct range_stats stats = range_stats(space, VA, 4);
    EQUAL(stats.shared_dirty, 1);
    EQUAL(stats.private_dirty, 2);
    EQUAL(stats.writeback, 1);
    EQUAL(stats.referenced, 1);
}

CASE(system_memory_describes_the_machine) {
    word before = now();
    struct system_memory memory = system_memory();
    EQUAL(memory.page_size, PAGE);
    EQUAL(memory.emergency, 32);
    BETWEEN(memory.snapshot_ns, before, now());
    BETWEEN(memory.free + memory.untyped, memory.total * 3 / 4, memory.total);
}

CASE(a_commit_takes_free_pages_for_data_and_radix_nodes) {
    cap mo = new_mo(3);
    struct system_memory before = system_memory();
    OK(invoke(mo, MO_COMMIT, 0, 5));
    struct system_memory after = system_memory();
    EQUAL(after.mo_data - before.mo_data, 5);
    EQUAL(after.anon_private - before.anon_private, 5);
    EQUAL(after.mo_meta - before.mo_meta, 1);
    EQUAL(before.free - after.free, 6);
}

CASE(commits_cannot_take_the_emergency_reserve) {
    use_up_kernel_frames();
    BETWEEN(system_memory().free, 0, 2);
    EQUAL(system_memory().emergency, 32);
}

CASE(the_emergency_reserve_lets_a_fault_finish_when_kernel_frames_are_gone) {
    cap mo = new_mo(20);
    OK(invoke(mo, MO_COMMIT, 0, 0, RAM));
    OK(invoke(OWN_SPACE, VSPACE_MAP_MO, mo, VA, 300000, PAIR(1, RW)));
    use_up_kernel_frames();
    AT(VA) = 1;
    BETWEEN(system_memory().emergency, 0, 31);
}

CASE(a_ninth_mapping_of_an_mo_takes_an_overflow_page) {
    cap mo = numbered_mo(0);
    word before = system_memory().mo_meta;
    for (word i = 0; i < 9; i++) {
        EQUAL(system_memory().mo_meta, before);
        map_mo(OWN_SPACE, mo, VA + 2 * i * PAGE, 1, RO);
    }
    EQUAL(system_memory().mo_meta, before + 1);
}

CASE(a_thread_takes_a_kernel_stack_and_gives_it_back) {
    word before = system_memory().kernel_stacks;
    struct thread *thread = async(SYS_YIELD);
    EXPECT(system_memory().kernel_stacks > before);
    delete_cap(thread->tcb);
    settle();
    EQUAL(system_memory().kernel_stacks, before);
}

ONE_CPU_CASE(sysinfo_counts_one_cpu) {
    EQUAL(cpu_count(), 1);
}

FOUR_CPU_CASE(sysinfo_writes_as_many_cpus_as_fit) {
    struct system_info info;
    struct cpu_times times[8];
    GIVES(sys(SYS_SYSINFO, &info, times, 3), 3);
    EXPECT(info.cpu_count == 4 && info.cpus_written == 3);
    GIVES(sys(SYS_SYSINFO, &info, times, ALL_ONES), 4);
    GIVES(sys(SYS_SYSINFO, &info, 0, 8), 0);
}

CASE(each_cpus_times_add_up_to_the_uptime) {
    struct system_info info;
    struct cpu_times times[4];
    spin_for(3 * MILLISECOND);
    sleep_for(20 * MILLISECOND);
    word cpus = OK(sys(SYS_SYSINFO, &info, times, 4));
    BETWEEN(times[0].user_ns, 2 * MILLISECOND, 4 * MILLISECOND);
    for (word cpu = 0; cpu < cpus; cpu++) {
        word total = times[cpu].idle_ns + times[cpu].user_ns + times[cpu].system_ns;
        BETWEEN(total, info.uptime_ns - TICK_NS, info.uptime_ns + TICK_NS);
    }
}

CASE(context_switches_are_counted) {
    struct system_info before, after;
    struct thread *thread = thread_due_at(1);
    OK(sys(SYS_SYSINFO, &before));
    launch(thread, get_vector_register, 0);
    OK(sys(SYS_SYSINFO, &after));
    EQUAL(after.context_switches - before.context_switches, 2);
}
