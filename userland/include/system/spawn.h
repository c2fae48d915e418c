/*
 * Builds processes, for init and procmgr alike. The steps are child_create, child_grant,
 * child_load (or a fork of the memory), and child_prepare; then the thread can be resumed.
 */
#pragma once

#include <system/area.h>
#include <system/support.h>

enum { NAME_BYTES = 64, PATH_BYTES = 256, MAX_GRANTS = 96, ARGS_BYTES = 2048, MAX_ROLES = 47 };
enum { DEFAULT_TICKS = 10 };

#define DEVICE_MEMORY_FLAGS (CAP_TBL_FLAG_UNTYPED | CAP_TBL_FLAG_DEVICE_UT)
#define CLIENT_RIGHTS (RIGHT_SEND | RIGHT_CALL)

/* One of init's caps that a process gets a copy of; with CAP_TBL_FLAG_BADGED, minted with its pid.
 */
struct grant {
    uint16_t source; /* A slot of init's CNode. */
    uint16_t slot;   /* In the process's CNode, or 0 for the next role slot. */
    uint16_t role;   /* 0 if the cap table is not to list it. */
    uint16_t flags;
    uint32_t rights;
};

/* How to make a process. It holds no pointers, because init hands it to procmgr. */
struct recipe {
    char name[NAME_BYTES];
    char path[PATH_BYTES];
    bool is_system; /* Part of the system, not of the project: it cannot be killed. */
    bool is_authority;
    bool map_initrd;
    uint8_t cnode_bits;  /* 0 for the default. */
    uint32_t memory_kib; /* 0 for the default. */
    uint32_t budget;
    uint32_t period;
    uint32_t cpu;
    uint32_t argc;
    uint32_t args_size;
    uint32_t grant_count;
    struct grant grants[MAX_GRANTS];
    char args[ARGS_BYTES]; /* The strings of argv, each with its terminator. */
};

/* Starts a recipe with the default scheduling, no grants and no arguments. */
void recipe_init(struct recipe *recipe, const char *name, const char *path);
int recipe_add_argument(struct recipe *recipe, const char *text, size_t length);
int recipe_add_grant(struct recipe *recipe, struct grant grant);
/* A recipe travels in the first page of a memory object. */
int recipe_write(const struct recipe *recipe, trona_cap memory);
int recipe_read(struct recipe *recipe, trona_cap memory);
void recipe_copy(struct recipe *to, const struct recipe *from);

/* The strings of argv, followed by those of envp. */
struct arguments {
    const char *strings;
    size_t size;
    uint32_t argc;
    uint32_t envc;
};

struct initrd {
    const char *bytes; /* Where the spawner has it mapped. */
    size_t size;
    trona_cap untyped;
};

struct child;

/* Where a new process's objects and memory come from. */
struct provider {
    int (*make_objects)(const struct child *child, const struct trona_object_kind *kinds,
                        unsigned count, struct trona_resource *objects);
    int (*begin_memory)(const struct child *child, const struct trona_vm_layout *layout);
    /* If pages are to be filled, `memory` becomes a cap that the caller has to release. */
    int (*map_area)(const struct child *child, const struct area *area, trona_cap *memory);
};

/* rsrcsrv and mmsrv. */
extern const struct provider system_servers;

/* The spawner's view of a process. The caps are in the spawner's CSpace. */
struct child {
    const struct provider *provider;
    uint64_t owner;        /* Under which rsrcsrv keeps the objects. */
    uint64_t memory_badge; /* Under which mmsrv knows it. */
    trona_cap tcb, vspace, cnode, sc, signals, readiness, untyped;
    struct trona_cspace_layout cspace;
    uint64_t taken_slots;     /* Of the first 64. */
    trona_cap expansion_slot; /* Kept for procmgr's notification, in the child's CSpace. */
    uint64_t entry, stack_pointer, ipc_buffer;
    uint64_t cap_table[2 + 3 * MAX_ROLES];
};

/* An owner's number at rsrcsrv that is no pid, and that no other spawner uses. */
uint64_t new_owner(uint32_t spawner_pid);

/* Makes the kernel objects, and gives the process its caps to them. */
int child_create(struct child *child, const struct recipe *recipe, const struct provider *provider,
                 uint64_t owner);

/* Copies the recipe's grants from init's CNode. One whose source is gone is left out. */
int child_grant(struct child *child, const struct recipe *recipe, trona_cap init_cnode,
                uint32_t pid);

/* The next free slot for a role, or 0. */
trona_cap child_take_role_slot(struct child *child);

/* Gives the cap in slot `source` of `cnode` as `grant` says. */
int child_give(struct child *child, trona_cap cnode, trona_cap source, struct grant grant,
               uint32_t pid);

/* Fills the address space with a program of the initrd. Logs what is wrong with a bad one. */
int child_load(struct child *child, const struct recipe *recipe, const struct initrd *initrd,
               const char *path, const struct arguments *arguments);

/* Sets the first thread up to start at `entry`, without resuming it. */
int child_prepare(const struct child *child, const struct recipe *recipe);

/* Gives the objects their name in the debugger. */
void child_name(const struct child *child, const char *name);

/* Destroys a child of system_servers, however far it was built. */
void child_destroy(struct child *child);

/* Gives `tcb` a scheduling context and a CPU. */
int thread_schedule(trona_cap tcb, trona_cap sc, uint64_t budget, uint64_t period, uint32_t cpu);

/*
 * A spawner cannot wait on many notifications, and on a shared one any child could set another's
 * bit. So a short-lived thread waits for each child, sets `is_ready`, and wakes the spawner.
 */
struct readiness_watch {
    volatile bool is_ready;
    uint32_t is_waiting; /* A futex: the thread has not yet come back from its Wait. */
    trona_cap readiness;
    trona_cap wake;
    struct trona_resource thread[2];
    _Alignas(16) char stack[128];
};

int readiness_watch_start(struct readiness_watch *watch, trona_cap readiness, trona_cap wake,
                          const char *spawner, const char *name);
/* For a child that has ended: whether it had said that it was ready. */
bool readiness_watch_has_fired(struct readiness_watch *watch);
/* Does nothing to a watch that is not running. */
void readiness_watch_stop(struct readiness_watch *watch);
