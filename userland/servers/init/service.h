/* Init's record of each service, and what its files offer each other. */
#pragma once

#include "text.h"
#include <system/spawn.h>

enum { MAX_SERVICES = 256 };

enum key {
    KEY_NAME,
    KEY_BINARY,
    KEY_TYPE,
    KEY_RESTART,
    KEY_ARGS,
    KEY_TIMEOUT_START_SEC,
    KEY_TIMEOUT_SEC,
    KEY_MEMORY_KB,
    KEY_CNODE_BITS,
    KEY_MAP_INITRD,
    KEY_PRE_PROCMGR,
    KEY_ACTIVATION,
    KEY_ROLE,
    KEY_AFTER,
    KEY_BEFORE,
    KEY_REQUIRES,
    KEY_REQUIRE,
    KEY_NEED_EP,
    KEY_COPY_CAP,
    KEY_INJECT_EP,
    KEY_CREATE_EP,
    KEY_BOOTSTRAP_PRIVILEGED,
    KEY_BUDGET,
    KEY_PERIOD,
    KEY_CPU,
    KEY_COUNT,
};

enum service_type { TYPE_SIMPLE, TYPE_NOTIFY, TYPE_TARGET };

enum service_state {
    SERVICE_WAITING,  /* For the services that it comes after. */
    SERVICE_STARTING, /* It runs, but has not said that it is ready. */
    SERVICE_READY,
    SERVICE_ENDED,
};

struct service {
    char name[NAME_BYTES];
    struct text values[KEY_COUNT];
    enum service_type type;
    bool is_system;
    enum service_state state;
    bool was_ready;
    bool has_exited; /* At least once. */
    uint32_t pid;
    uint64_t ready_by;
    struct restart_limit restarts;

    /* Clients' caps come from this one, which outlasts restarts. */
    trona_cap endpoint;
    /* What belongs to one run: its copy of the endpoint, and objects that rsrcsrv keeps. */
    trona_cap serving;
    uint64_t owner;
    trona_cap readiness;
    trona_cap created[MAX_GRANTS];
    unsigned created_count;
    struct readiness_watch watch;
    struct child child; /* If init built it itself. */
};

static inline bool service_says(const struct service *service, enum key key, const char *value) {
    return text_is(service->values[key], value);
}

/* main.c */
extern struct initrd initrd;
/* Signalled when a child ends or a service is ready. */
extern trona_cap own_notification;
/* Ends the run because the system itself cannot go on. */
void must(int error, const char *what);

/* service-file.c */
extern struct service services[MAX_SERVICES];
extern unsigned service_count;
void services_read(void);
struct service *service_find(struct text name);
struct service *service_named(const char *name);
bool service_is_core(const struct service *service);
bool service_starts_before_procmgr(const struct service *service);
/* In ns, or 0 for none. */
uint64_t service_timeout(const struct service *service);

/* recipe.c */
int service_recipe(struct service *service, struct recipe *recipe);
/* The service that an item of `Require` names, or NULL. */
struct service *required_service(struct text item);

/* order.c */
void order_services(void);
enum verdict { MUST_WAIT, MAY_START, WILL_NEVER_START };
enum verdict order_verdict(const struct service *service);

/* bootstrap.c */
void bootstrap(void);

/* launch.c */
/* Tells procmgr of a process that it did not build. A `pid` of 0 is replaced with a new one. */
int register_process(const struct child *child, const struct recipe *recipe, uint32_t *pid);
int grant_privilege(const struct service *service);
int service_launch(struct service *service);
/* Frees what belonged to a run that has ended. */
void service_clean_up(struct service *service);
