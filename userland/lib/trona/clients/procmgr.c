#include "../internal.h"
#include <string.h>

static int request_pid(struct trona_msg *msg, uint32_t *pid) {
    int error = trona_request(trona_procmgr_ep(), msg);
    if (!error && pid)
        *pid = msg->regs[0];
    return error;
}

/* Appends terminated strings at `*used` bytes into `area`, and counts them. -1 if out of room. */
static int64_t pack_strings(const char *const *strings, char *area, size_t capacity, size_t *used) {
    int64_t count = 0;
    for (; strings && strings[count]; count++) {
        size_t size = strlen(strings[count]) + 1;
        if (size > capacity - *used)
            return -1;
        memcpy(area + *used, strings[count], size);
        *used += size;
    }
    return count;
}

static size_t words_for(size_t bytes) {
    return (bytes + sizeof(uint64_t) - 1) / sizeof(uint64_t);
}

int trona_spawn(const char *name, const struct trona_spawn_options *options, uint32_t *pid) {
    static const struct trona_spawn_options defaults;
    options = options ? options : &defaults;
    uint64_t policy = (options->wait_until_ready ? POLICY_NOTIFY : 0) |
                      (options->map_initrd ? POLICY_MAP_INITRD : 0) |
                      (options->display ? POLICY_DISPLAY : 0) |
                      options->cnode_bits << POLICY_CNODE_BITS_SHIFT |
                      (uint64_t)options->memory_kib << POLICY_MEMORY_SHIFT;
    uint64_t flags = (options->service_ep ? SPAWN_WITH_ENDPOINT : 0) |
                     (options->respawn ? SPAWN_RESPAWN : 0) |
                     (options->suspended ? SPAWN_SUSPENDED : 0);
    size_t name_length = strlen(name);
    struct trona_msg msg = TRONA_MSG(PM_SPAWN, name_length, policy, options->timeout_ns, flags);

    size_t args_word = SPAWN_NAME + words_for(name_length);
    size_t args_length = 0;
    if (args_word > MSG_MAX_LENGTH ||
        pack_strings(options->args, (char *)&msg.regs[args_word],
                     (MSG_MAX_LENGTH - args_word) * sizeof(uint64_t), &args_length) < 0)
        return TRONA_TOO_LARGE;
    memcpy(&msg.regs[SPAWN_NAME], name, name_length);
    msg.regs[SPAWN_ARGS_LENGTH] = args_length;
    msg.length = args_word + words_for(args_length);
    if (options->service_ep)
        trona_stage_cap(options->service_ep);
    return request_pid(&msg, pid);
}

_Noreturn void trona_exit(int status) {
    /* The raw syscall, because a thread with no IPC context must be able to exit too. */
    while (trona_procmgr_ep() && trona_syscall(SYS_CALL, trona_procmgr_ep(),
                                               trona_msginfo(PM_EXIT, 1, 0), status, 0, 0, 0)
                                         .error == TRONA_INTERRUPTED)
        continue;
    trona_shutdown(status);
}

int trona_waitpid(uint32_t pid, bool no_hang, int *status, uint32_t *ended) {
    struct trona_msg msg = TRONA_MSG(PM_WAIT, pid, no_hang ? WAIT_NO_HANG : 0);
    int error = trona_request(trona_procmgr_ep(), &msg);
    if (!error && status)
        *status = (int)msg.regs[0];
    if (!error && ended)
        *ended = msg.regs[1];
    return error;
}

uint32_t trona_getpid(void) {
    uint32_t pid = trona_is_init() ? PID_INIT : 0;
    request_pid(&TRONA_MSG(PM_GETPID), &pid);
    return pid;
}

uint32_t trona_getppid(void) {
    uint32_t pid = 0;
    request_pid(&TRONA_MSG(PM_GETPPID), &pid);
    return pid;
}

int trona_exec(const char *path, char *const argv[], char *const envp[]) {
    struct trona_ipc_buffer *buffer = trona_ipc_buffer();
    if (!buffer)
        return TRONA_BAD_ADDRESS;
    char *area = (char *)buffer->reserved;
    size_t used = 0;
    int64_t argc = pack_strings((const char *const *)argv, area, sizeof buffer->reserved, &used);
    int64_t envc = pack_strings((const char *const *)envp, area, sizeof buffer->reserved, &used);
    struct trona_msg msg = TRONA_MSG(PM_EXEC, used, (uint64_t)argc << 32 | envc);
    if (argc < 0 || envc < 0 || trona_msg_put_string(&msg, path))
        return TRONA_TOO_LARGE;
    return trona_request(trona_procmgr_ep(), &msg);
}

int trona_kill(uint32_t pid, int signal) {
    return trona_request(trona_procmgr_ep(), &TRONA_MSG(PM_KILL, pid, signal));
}

int trona_set_signal_masks(uint64_t caught, uint64_t ignored) {
    return trona_request(trona_procmgr_ep(), &TRONA_MSG(PM_SIGNAL_MASKS, caught, ignored));
}

int trona_process_info(uint32_t pid, struct trona_process_info *info) {
    struct trona_msg msg = TRONA_MSG(PM_PROCESS_INFO, pid);
    int error = trona_request(trona_procmgr_ep(), &msg);
    if (!error && info)
        memcpy(info, msg.regs, sizeof *info);
    return error;
}
