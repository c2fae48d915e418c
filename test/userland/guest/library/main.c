/* The trona library in an ordinary service. */
#include "../threads.h"

static void the_address_space_follows_the_plan(void) {
    struct trona_vm_request request = {0x400000, 0x2345, 0x1000, 0x3000, 0x5001};
    struct trona_vm_layout layout = trona_plan_vm(&request);
    EQUAL(trona_check_vm(&layout), NULL);
    EQUAL(layout.boot_info.base, 0x1FF000);
    EQUAL(layout.ipc_buffer.base, 0x200000);
    EQUAL(layout.image.size, 0x3000);
    EQUAL(layout.shared_libs.base, 0x404000);
    EQUAL(layout.stack.base, 0x408000);
    EQUAL(layout.stack_top, 0x408000 + 8 * MIB);
    EQUAL(layout.heap_base, layout.stack_top + PAGE + 0x6000);
    EQUAL(layout.mmap_base, layout.heap_base + 256 * MIB);

    layout.rtld.size += PAGE;
    CHECK(trona_check_vm(&layout));
    request.image_base = 0x200000;
    layout = trona_plan_vm(&request);
    EQUAL(trona_check_vm(&layout), NULL);
    EQUAL(layout.ipc_buffer.base, 0x204000);
    request.image_base = 0x7FFFFFF00000;
    EQUAL(trona_plan_vm(&request).stack_top, 0);
}

static void a_random_plan_is_sound(void) {
    uint64_t last_mmap_base = 0;
    for (int round = 0; round < 50; round++) {
        struct trona_vm_request request = {trona_random() % (4 * MIB),
                                           .image_size = 1 + round * 99999};
        struct trona_vm_layout layout = trona_plan_vm_randomized(&request);
        EQUAL(trona_check_vm(&layout), NULL);
        CHECK(layout.mmap_base - layout.heap_base != last_mmap_base);
        last_mmap_base = layout.mmap_base - layout.heap_base;
    }
}

static void the_cspace_follows_its_profile(void) {
    struct trona_cspace_layout layout =
        trona_plan_cspace(10, 0, TRONA_PROFILE_DEFAULT_SERVICE, false);
    EQUAL(memcmp(&layout, (uint64_t[]){1, 1, 10, 64, 64, 960, 960, 1024, 0, 0}, 80), 0);
    layout = trona_plan_cspace(12, 100, TRONA_PROFILE_PAGER, false);
    EQUAL(memcmp(&layout, (uint64_t[]){1, 1, 12, 100, 100, 3072, 3072, 4096, 0, 0}, 80), 0);
    layout = trona_plan_cspace(12, 0, TRONA_PROFILE_BOOTSTRAP_AUTHORITY, false);
    EQUAL(memcmp(&layout, (uint64_t[]){1, 3, 12, 64, 64, 3056, 3072, 4096, 3056, 3072}, 80), 0);
    EQUAL(trona_plan_cspace(6, 0, TRONA_PROFILE_DEFAULT_SERVICE, true).version, 0);
    EQUAL(trona_cspace_layout()->cnode_bits, 8);
}

static void cap_tables_are_built_and_read(void) {
    uint64_t memory[2 + 3 * 2];
    struct trona_cap_table_builder builder = trona_cap_table_begin(memory, 2);
    OK(trona_cap_table_add(&builder, 4, 40, 1, 2));
    EQUAL(trona_cap_table_add(&builder, 4, 41, 0, 0), TRONA_ALREADY_EXISTS);
    OK(trona_cap_table_add(&builder, 0x123, 41, 0, 0));
    EQUAL(trona_cap_table_add(&builder, 5, 42, 0, 0), TRONA_OUT_OF_MEMORY);
    EQUAL(memcmp(memory, (uint32_t[]){0x43544153, 1, 2, 0, 4, 1, 2, 0, 40, 0}, 40), 0);
    EQUAL(trona_cap_table_find(builder.table, 0x123), 41);
    /* djb2("a:b") = ((5381 * 33 + 97) * 33 + 58) * 33 + 98 */
    EQUAL(trona_local_role("a:b"), 0x100 + 193484642 % 0xF00);
    EQUAL(trona_fb_untyped(), 0);
}

static void strings_are_packed_and_bounded(void) {
    struct trona_msg msg = TRONA_MSG(9, 1, 2);
    OK(trona_msg_put_string(&msg, "abcdefghi"));
    EQUAL(memcmp(&msg, (uint64_t[]){9, 5, 1, 2, 9, 0x6867666564636261, 0x69}, 56), 0);
    char text[10], long_text[209] = {0};
    OK(trona_msg_get_string(&msg, 2, text, 10));
    EQUAL(trona_msg_get_string(&msg, 2, text, 9), TRONA_INVALID_ARGUMENT);
    EQUAL(trona_msg_put_bytes(&msg, long_text, 209), TRONA_TOO_LARGE);
    OK(trona_msg_put_bytes(&msg, long_text, 208));
    msg.regs[5] = 209;
    EQUAL(trona_msg_bytes(&msg, 5, NULL), NULL);
    EQUAL(trona_msginfo(3, 2, 1), 3 << 12 | 1 << 7 | 2);
}

enum { SUM = 1, KEEP, LATER, SUM_BULK };
static trona_cap served, kept, deferred;
static uint64_t deadline;

static int handle(struct trona_request *request) {
    uint64_t sum = 0;
    struct trona_bulk bulk;
    switch (request->msg.label) {
    case SUM:
        for (unsigned word = 0; word < 32; word++)
            sum += request->msg.regs[word];
        return trona_reply_word(request, sum);
    case KEEP:
        kept = trona_keep_cap(request, 1);
        return trona_stage_badged_cap(served, 77);
    case LATER:
        deadline = trona_uptime() + 2 * TRONA_MILLISECOND;
        return trona_save_caller(&deferred) ? TRONA_BUSY : TRONA_NO_REPLY;
    case SUM_BULK:
        OK(trona_bulk_attach(&bulk, trona_keep_cap(request, 0)));
        EQUAL(trona_bulk_range(&bulk, 1, bulk.size), NULL);
        for (size_t index = 0; index < bulk.size; index += PAGE)
            sum += ((char *)bulk.data)[index]++;
        OK(trona_bulk_close(&bulk));
        return trona_reply_word(request, sum);
    }
    return trona_reply_word(request, request->badge);
}

static void expired(void) {
    deadline = 0;
    trona_reply_to(deferred, &TRONA_MSG(TRONA_OK, 99));
}

static void *serve(void *argument) {
    (void)argument;
    return (void *)(long)trona_serve(&(struct trona_server){
        .endpoint = served, .handle = handle, .deadline = &deadline, .expired = expired});
}

static void the_server_loop_serves(void) {
    struct trona_resource endpoint;
    struct trona_thread *server;
    OK(trona_res_alloc(0, OBJ_ENDPOINT, 0, &endpoint));
    served = endpoint.cap;
    OK(trona_thread_create(&server, NULL, serve, NULL));
    OK(ASK(served, SUM, 1, 2, 3, 4, 5, 6, 7, 8));
    EQUAL(reply.regs[0], 36);
    OK(ASK(served, LATER));
    EQUAL(reply.regs[0], 99);
    EQUAL(ASK(served, 0), TRONA_INVALID_OPERATION);

    trona_cap badged;
    trona_stage_cap(served);
    trona_stage_cap(trona_signal_ntfn());
    OK(trona_request_cap(served, &TRONA_MSG(KEEP), &badged));
    OK(trona_poll(kept, NULL));
    OK(ASK(badged, 50));
    EQUAL(reply.regs[0], 77);

    struct trona_memory_usage before = mmsrv_usage();
    struct trona_bulk bulk;
    OK(trona_bulk_create(&bulk, 3 * PAGE));
    memset(bulk.data, 5, bulk.size);
    trona_stage_cap(bulk.cap);
    OK(ASK(served, SUM_BULK));
    EQUAL(reply.regs[0], 15);
    EQUAL(((char *)bulk.data)[2 * PAGE], 6);
    OK(trona_bulk_close(&bulk));
    SAME_USAGE(before);

    void *error;
    OK(trona_res_free(0, endpoint));
    OK(trona_thread_join(server, &error));
    EQUAL(error, TRONA_INVALID_CAPABILITY);
}

static trona_cap endpoints[2];

static void *call_second_endpoint(void *argument) {
    struct trona_msg msg = TRONA_MSG(4, 40);
    OK(trona_request(endpoints[1], &msg));
    EQUAL(msg.regs[0], 41);
    return argument;
}

static void receives_time_out_and_name_their_source(void) {
    OK(trona_object_create(OBJ_ENDPOINT, 0, &endpoints[0]));
    OK(trona_object_create(OBJ_ENDPOINT, 0, &endpoints[1]));
    struct trona_msg msg;
    uint64_t source, badge;
    EQUAL(trona_recv_timed(endpoints[0], 1000, &msg, NULL), TRONA_TIMEOUT);
    EQUAL(trona_send_timed(endpoints[0], &TRONA_MSG(1), 1000), TRONA_TIMEOUT);
    EQUAL(trona_recv_any_timed(endpoints, 2, 1000, &msg, NULL, NULL), TRONA_TIMEOUT);

    struct trona_thread *client;
    OK(trona_thread_create(&client, NULL, call_second_endpoint, NULL));
    OK(trona_recv_any(endpoints, 2, &msg, NULL, &source));
    EQUAL(source, 1);
    OK(trona_tcb_bind_notification(CAP_SELF_TCB, trona_signal_ntfn()));
    OK(trona_signal(trona_signal_ntfn(), 6));
    OK(trona_reply_recv_any(endpoints, 2, &TRONA_MSG(0, msg.regs[0] + 1), &msg, &badge, &source));
    EQUAL(source, TRONA_SOURCE_NOTIFICATION);
    EQUAL(badge, 6);
    OK(trona_tcb_unbind_notification(CAP_SELF_TCB));
    OK(trona_thread_join(client, NULL));
}

static void expand_without_blocking(void) {
    trona_cap slot = 0;
    enum trona_slot_result result;
    while ((result = trona_slot_try_alloc(&slot)) == TRONA_SLOT_OK)
        CHECK(slot < trona_cspace_layout()->alloc_limit);
    EQUAL(result, TRONA_SLOT_WOULD_BLOCK);
    settle();
    EQUAL(trona_slot_try_alloc(&slot), TRONA_SLOT_OK);
    EQUAL(slot, (trona_cspace_layout()->expand_base + 1) << 10);
    trona_cap endpoint;
    OK(trona_object_create(OBJ_ENDPOINT, 0, &endpoint));
    EQUAL(trona_recv_timed(endpoint, 1000, NULL, NULL), TRONA_TIMEOUT);
}

static void a_full_cspace_would_block_and_then_has_room(void) {
    EQUAL(in_child(expand_without_blocking), 0);
}

int main(void) {
    settle();
    RUN(the_address_space_follows_the_plan);
    RUN(a_random_plan_is_sound);
    RUN(the_cspace_follows_its_profile);
    RUN(cap_tables_are_built_and_read);
    RUN(strings_are_packed_and_bounded);
    RUN(the_server_loop_serves);
    RUN(receives_time_out_and_name_their_source);
    RUN(threads_have_their_own_locals);
    RUN(a_mutex_excludes);
    RUN(a_condition_passes_the_turn);
    RUN(readers_share_and_writers_exclude);
    RUN(once_runs_once);
    RUN(detached_threads_are_freed);
    RUN(a_full_cspace_would_block_and_then_has_room);
    RUN(a_cspace_grows_to_sixteen_segments);
}
