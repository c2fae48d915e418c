/** Pipes. A read or write that has to wait is answered later, through a saved reply cap. */
#pragma once

#include "client.h"

/** Serves VFS_PIPE. */
handler_t handle_pipe;

int pipe_read(struct open_file *file, size_t size, bool may_wait, struct trona_request *request);
/** Writes all of the bytes at once, or waits until they fit. */
int pipe_write(struct open_file *file, const void *bytes, size_t size,
               struct trona_request *request);

/** Tells a pipe that one of its two open files is gone. */
void pipe_close_end(struct open_file *file);
/** Drops the waiting requests of a process that can no longer take an answer. */
void pipe_abandon_waits(uint64_t pid);
