/** The calls that name files. */
#include "../system/descriptor.h"
#include "../system/vfs-protocol.h"
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <trona/roles.h>
#include <trona/sync.h>
#include <trona/vfs.h>
#include <unistd.h>

static int convert_facts(const struct trona_stat *from, struct stat *to) {
    struct timespec time = {.tv_sec = from->mtime};
    *to = (struct stat){
        .st_ino = from->ino,
        .st_nlink = from->nlink,
        .st_mode = from->mode,
        .st_uid = from->uid,
        .st_gid = from->gid,
        .st_size = from->size,
        .st_blksize = 4096,
        .st_blocks = (from->size + 511) / 512,
        .st_atim = time,
        .st_mtim = time,
        .st_ctim = time,
    };
    return 0;
}

PUBLIC int stat(const char *restrict path, struct stat *restrict facts) {
    struct trona_stat reply;
    return __path_result(trona_vfs_stat(path, &reply)) ? -1 : convert_facts(&reply, facts);
}
PUBLIC_ALIAS(lstat, stat);

PUBLIC int fstat(int fd, struct stat *facts) {
    struct trona_stat reply;
    return __fd_result(trona_vfs_fstat(fd, &reply)) ? -1 : convert_facts(&reply, facts);
}

PUBLIC int access(const char *path, int wanted) {
    struct trona_stat facts;
    if (__path_result(trona_vfs_stat(path, &facts)))
        return -1;
    unsigned owner_permissions = facts.mode >> 6 & 7;
    return wanted & ~owner_permissions ? __fail(EACCES) : 0;
}

static int request(uint64_t label, const char *path) {
    return __path_request(&(struct trona_msg){.label = label}, path);
}

PUBLIC int mkdir(const char *path, mode_t mode) {
    return __path_request(&TRONA_MSG(VFS_MKDIR, mode), path);
}

PUBLIC int chmod(const char *path, mode_t mode) {
    return __path_request(&TRONA_MSG(VFS_CHMOD, mode), path);
}

PUBLIC mode_t umask(mode_t mask) {
    struct trona_msg message = TRONA_MSG(VFS_UMASK, mask);
    return trona_request(trona_vfs_ep(), &message) ? 0 : message.regs[0];
}

PUBLIC int rmdir(const char *path) {
    return request(VFS_RMDIR, path);
}

PUBLIC int unlink(const char *path) {
    return request(VFS_UNLINK, path);
}

PUBLIC int remove(const char *path) {
    return request(VFS_UNLINK, path) == 0 ? 0 : errno == EISDIR ? request(VFS_RMDIR, path) : -1;
}

/** Two paths do not fit in one message, so they go in two that no other thread may come between. */
static int request_pair(uint64_t label, const char *from, const char *to) {
    static struct trona_mutex mutex;
    trona_mutex_lock(&mutex);
    int result = request(VFS_SET_SOURCE, from) ? -1 : request(label, to);
    trona_mutex_unlock(&mutex);
    return result;
}

PUBLIC int rename(const char *from, const char *to) {
    return request_pair(VFS_RENAME_TO, from, to);
}

PUBLIC int link(const char *from, const char *to) {
    return request_pair(VFS_LINK_TO, from, to);
}

PUBLIC int chdir(const char *path) {
    return request(VFS_CHDIR, path);
}

static char *resolve(const char *path, char *buffer, size_t size) {
    struct trona_msg message = {.label = VFS_REALPATH};
    char absolute[VFS_PATH_MAX + 1];
    if (__path_request(&message, path) ||
        __path_result(trona_msg_get_string(&message, 0, absolute, sizeof absolute)))
        return NULL;
    if (!buffer)
        return strdup(absolute);
    if (strlen(absolute) < size)
        return strcpy(buffer, absolute);
    errno = ERANGE;
    return NULL;
}

PUBLIC char *realpath(const char *restrict path, char *restrict resolved) {
    return resolve(path, resolved, VFS_PATH_MAX + 1);
}

PUBLIC char *getcwd(char *buffer, size_t size) {
    return resolve(".", buffer, size);
}
