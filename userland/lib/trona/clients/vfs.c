#include "../internal.h"
#include <string.h>

/* The most that every file server takes in one message. */
enum { READ_MAX = 152, WRITE_MAX = 144 };
enum { ENTRY_NAME_LENGTH, ENTRY_INO = 2, ENTRY_TYPE, ENTRY_NAME };

static int request_with_path(struct trona_msg *msg, const char *path) {
    int error = trona_msg_put_string(msg, path);
    return error ? error : trona_request(trona_vfs_ep(), msg);
}

static int open_path(struct trona_msg *msg, const char *path, int *fd) {
    int error = request_with_path(msg, path);
    if (!error && fd)
        *fd = (int)msg->regs[0];
    return error;
}

int trona_vfs_open(const char *path, unsigned flags, unsigned mode, int *fd) {
    return open_path(&TRONA_MSG(VFS_POSIX_OPEN, mode, flags), path, fd);
}

int trona_vfs_opendir(const char *path, int *fd) {
    return open_path(&TRONA_MSG(VFS_POSIX_OPENDIR), path, fd);
}

int trona_vfs_read(int fd, void *bytes, size_t length, size_t *done) {
    size_t total = 0;
    size_t got;
    int error;
    do {
        size_t wanted = length - total < READ_MAX ? length - total : READ_MAX;
        struct trona_msg msg = TRONA_MSG(VFS_READ, fd, wanted);
        if ((error = trona_request(trona_vfs_ep(), &msg)))
            break;
        const void *data = trona_msg_bytes(&msg, 0, &got);
        if (!data || got > wanted)
            return TRONA_IO_ERROR;
        memcpy((char *)bytes + total, data, got);
        total += got;
    } while (got == READ_MAX && total < length);
    if (done)
        *done = total;
    return error;
}

int trona_vfs_write(int fd, const void *bytes, size_t length, size_t *done) {
    size_t total = 0;
    uint64_t written = 0;
    int error;
    do {
        struct trona_msg msg = TRONA_MSG(VFS_WRITE, fd);
        size_t piece = length - total < WRITE_MAX ? length - total : WRITE_MAX;
        trona_msg_put_bytes(&msg, (const char *)bytes + total, piece);
        if ((error = trona_request_word(trona_vfs_ep(), &msg, &written)))
            break;
        total += written;
    } while (written > 0 && total < length);
    if (done)
        *done = total;
    return error;
}

int trona_vfs_close(int fd) {
    return trona_request(trona_vfs_ep(), &TRONA_MSG(VFS_CLOSE, fd));
}

static int read_stat(int error, const struct trona_msg *reply, struct trona_stat *stat) {
    if (!error && stat)
        memcpy(stat, reply->regs, sizeof *stat);
    return error;
}

int trona_vfs_stat(const char *path, struct trona_stat *stat) {
    struct trona_msg msg = {.label = VFS_POSIX_STAT};
    return read_stat(request_with_path(&msg, path), &msg, stat);
}

int trona_vfs_fstat(int fd, struct trona_stat *stat) {
    struct trona_msg msg = TRONA_MSG(VFS_POSIX_FSTAT, fd);
    return read_stat(trona_request(trona_vfs_ep(), &msg), &msg, stat);
}

int trona_vfs_seek(int fd, int64_t offset, int whence, uint64_t *position) {
    return trona_request_word(trona_vfs_ep(), &TRONA_MSG(VFS_LSEEK, fd, offset, whence), position);
}

int trona_vfs_readdir(int fd, struct trona_dirent *entry) {
    struct trona_msg msg = TRONA_MSG(VFS_POSIX_READDIR, fd);
    int error = trona_request(trona_vfs_ep(), &msg);
    if (error || !entry)
        return error;
    uint64_t length = msg.regs[ENTRY_NAME_LENGTH];
    if (length >= sizeof entry->name)
        return TRONA_IO_ERROR;
    entry->ino = msg.regs[ENTRY_INO];
    entry->type = msg.regs[ENTRY_TYPE];
    memcpy(entry->name, &msg.regs[ENTRY_NAME], length);
    entry->name[length] = '\0';
    return TRONA_OK;
}
