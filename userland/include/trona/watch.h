/**
 * For the file server only: how it hears from procmgr and mmsrv. It calls both of them, so they
 * may not call it. They signal its bound notification instead, and it fetches what is waiting.
 */
#pragma once

#include <trona/types.h>

/** Notification bit: call trona_next_process_event until it fails. */
#define TRONA_WATCH_PROCESSES (UINT64_C(1) << 0)
/** Notification bit: call trona_next_file_mapping until it fails. */
#define TRONA_WATCH_FILE_MAPPINGS (UINT64_C(1) << 1)

/** Has procmgr and mmsrv signal `notification`, which needs GRANT. */
int trona_watch(trona_cap notification);

enum trona_process_event_kind { TRONA_PROCESS_FORKED, TRONA_PROCESS_EXECED, TRONA_PROCESS_ENDED };

/** A change that bears on open files. It is signalled before the process can make a request. */
struct trona_process_event {
    uint64_t kind; /**< An enum trona_process_event_kind. */
    uint64_t pid;
    uint64_t parent;
};

/** Takes the oldest event. TRONA_NOT_FOUND if there is none. */
int trona_next_process_event(struct trona_process_event *event);

/** A client's MM_FILE_MMAP, which waits for its contents. */
struct trona_file_mapping {
    uint64_t pid;
    uint64_t fd;
    uint64_t offset;
    uint64_t bytes;
    trona_cap memory; /**< Committed and zeroed. Fill it from byte 0 with trona_mo_write. */
};

/** Takes the oldest request. TRONA_NOT_FOUND if there is none. */
int trona_next_file_mapping(struct trona_file_mapping *mapping);

/** Releases `mapping->memory` and lets the client go on, with `error` as its result. */
int trona_finish_file_mapping(const struct trona_file_mapping *mapping, int error);
