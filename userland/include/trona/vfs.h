/** The file server. Flags and modes are those of <fcntl.h> and <sys/stat.h>. */
#pragma once

#include <trona/types.h>

/** Facts about a file. */
struct trona_stat {
    uint64_t ino;
    uint64_t mode;
    uint64_t nlink;
    uint64_t size;
    uint64_t uid;
    uint64_t gid;
    uint64_t mtime;
    uint64_t type; /**< 1 FIFO, 2 character device, 4 directory, 8 file, 10 link, 12 socket. */
};

/** One entry of a directory. */
struct trona_dirent {
    uint64_t ino;
    uint64_t type;  /**< As in struct trona_stat. */
    char name[225]; /**< Empty at the end of the directory. */
};

/** Opens a file. `mode` matters only if it is created. */
int trona_vfs_open(const char *path, unsigned flags, unsigned mode, int *fd);

/** Reads up to `length` bytes. `done` is less at the end of the file, and 0 past it. */
int trona_vfs_read(int fd, void *bytes, size_t length, size_t *done);

/** Writes any number of bytes. `done` tells how many were written, even on error. */
int trona_vfs_write(int fd, const void *bytes, size_t length, size_t *done);

/** Closes a file or a directory. */
int trona_vfs_close(int fd);

/** Reads the facts about the file at `path`. */
int trona_vfs_stat(const char *path, struct trona_stat *stat);

/** Reads the facts about an open file. */
int trona_vfs_fstat(int fd, struct trona_stat *stat);

/** Moves the file offset, from the start (`whence` 0), the current offset (1) or the end (2). */
int trona_vfs_seek(int fd, int64_t offset, int whence, uint64_t *position);

/** Opens a directory. */
int trona_vfs_opendir(const char *path, int *fd);

/** Reads a directory's next entry. */
int trona_vfs_readdir(int fd, struct trona_dirent *entry);
