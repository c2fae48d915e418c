/**
 * What a process is given when it starts. Only slots 0 to 2 (its TCB, VSpace and CNode) are fixed;
 * it finds every other cap by role. A getter returns 0 if the process did not get that cap.
 */
#pragma once

#include <trona/types.h>

/** One row of the cap table. `flags` and `rights` only describe the cap. */
struct trona_cap_entry {
    uint32_t role;
    uint32_t flags;
    uint32_t rights;
    uint32_t padding;
    uint64_t slot;
};

/** The table, at AT_TRONA_CAP_TABLE, that tells a process which slot plays which role. */
struct trona_cap_table {
    uint32_t magic;
    uint32_t version;
    uint32_t count;
    uint32_t reserved;
    struct trona_cap_entry entries[];
};

/** True in the init task, which runs on the bare kernel and has no roles. */
bool trona_is_init(void);

/** The value of an auxv tag (AT_...), or 0. */
uint64_t trona_auxv(uint64_t tag);

/** The cap that plays `role` (ROLE_...). */
trona_cap trona_role(uint32_t role);

/** The endpoint that the service file's `Require=provider:alias` asked for. */
trona_cap trona_require(const char *provider_and_alias);

/** The number of the local role "provider:alias". */
uint32_t trona_local_role(const char *provider_and_alias);

/** The endpoint on which this service receives its clients' requests. */
trona_cap trona_service_ep(void);
/** The process manager. */
trona_cap trona_procmgr_ep(void);
/** The name server. */
trona_cap trona_namesrv_ep(void);
/** The file server. */
trona_cap trona_vfs_ep(void);
/** The memory server. */
trona_cap trona_mmsrv_ep(void);
/** The server that hands out kernel objects. */
trona_cap trona_rsrcsrv_ep(void);
/** The console server. */
trona_cap trona_console_ep(void);
/** The service named win32srv, if the project has one and this service requires it. */
trona_cap trona_win32srv_ep(void);
/** The notification on which caught signal n arrives as bit n. */
trona_cap trona_signal_ntfn(void);
/** The notification that trona_ready signals. */
trona_cap trona_readiness_ntfn(void);
/** The notification that asks for a larger CSpace. */
trona_cap trona_cspace_ntfn(void);
/** The first thread's scheduling context, with READ only. */
trona_cap trona_sc_cap(void);
/** The initrd as device memory (`Require=initrd_untyped`). */
trona_cap trona_initrd_untyped(void);
/** The framebuffer as device memory (`Require=fb_untyped`). */
trona_cap trona_fb_untyped(void);
/** PCI configuration space: ports on x86-64, device memory on aarch64 (`Require=pci_ioport`). */
trona_cap trona_pci_ioport(void);
/** The serial port: ports on x86-64, device memory on aarch64 (`Require=com1_ioport`). */
trona_cap trona_com1_ioport(void);

/** Tells the spawner that a `Type=notify` service is ready, so that those after it may start. */
int trona_ready(void);

/** For spawners: fills a cap table in memory that they supply. */
struct trona_cap_table_builder {
    struct trona_cap_table *table;
    uint32_t capacity;
};

/** The bytes that a cap table with `count` rows takes. */
size_t trona_cap_table_size(uint32_t count);

/** Starts an empty table in `memory`, which has room for `capacity` rows. */
struct trona_cap_table_builder trona_cap_table_begin(void *memory, uint32_t capacity);

/** Adds a row. TRONA_OUT_OF_MEMORY if the table is full, TRONA_ALREADY_EXISTS if it has `role`. */
int trona_cap_table_add(struct trona_cap_table_builder *builder, uint32_t role, trona_cap slot,
                        uint32_t flags, uint32_t rights);

/** The slot that plays `role` in a table, or 0. A NULL or invalid table has no roles. */
trona_cap trona_cap_table_find(const struct trona_cap_table *table, uint32_t role);

/** Makes `table` the one that the caller's own getters read. This is how init gets roles. */
void trona_cap_table_install(const struct trona_cap_table *table);
