/* Which services wait for which. */
#include "service.h"
#include <string.h>

/* waits[a][b]: a starts only once b is ready, or has given up. Indexed by the services in use. */
static bool waits[MAX_SERVICES * MAX_SERVICES];

static bool *edge(const struct service *waiter, const struct service *awaited) {
    return &waits[(waiter - services) * service_count + (awaited - services)];
}

static bool leads_to(const struct service *from, const struct service *to, bool *visited) {
    if (from == to)
        return true;
    visited[from - services] = true;
    for (unsigned index = 0; index < service_count; index++) {
        if (*edge(from, &services[index]) && !visited[index] &&
            leads_to(&services[index], to, visited))
            return true;
    }
    return false;
}

/*
 * An order that a file only implies gives way if it would close a ring. Endpoints exist before
 * their servers do, so a call that comes early simply waits.
 */
static void prefer(const struct service *waiter, const struct service *awaited) {
    if (!awaited || service_is_core(awaited))
        return;
    bool visited[MAX_SERVICES];
    memset(visited, 0, service_count);
    if (!leads_to(awaited, waiter, visited))
        *edge(waiter, awaited) = true;
}

static void add_stated_order(const struct service *service) {
    for (struct text list = service->values[KEY_AFTER]; list.length > 0;) {
        const struct service *earlier = service_find(text_split(&list, ' '));
        if (earlier)
            *edge(service, earlier) = true;
    }
    for (struct text list = service->values[KEY_BEFORE]; list.length > 0;) {
        const struct service *later = service_find(text_split(&list, ' '));
        if (later)
            *edge(later, service) = true;
    }
}

static void prefer_providers(const struct service *service, struct text list) {
    while (list.length > 0) {
        struct text item = text_split(&list, ' ');
        const struct service *provider = service_find(text_split(&item, ':'));
        bool is_late = false;
        while (item.length > 0)
            is_late |= text_is(text_split(&item, ':'), "late");
        if (!is_late)
            prefer(service, provider);
    }
}

void order_services(void) {
    const struct service *end = services + service_count;
    for (const struct service *service = services; service < end; service++)
        add_stated_order(service);
    for (const struct service *service = services; service < end; service++) {
        prefer_providers(service, service->values[KEY_NEED_EP]);
        prefer_providers(service, service->values[KEY_REQUIRES]);
        for (struct text list = service->values[KEY_REQUIRE]; list.length > 0;)
            prefer(service, required_service(text_split(&list, ' ')));
    }
    for (const struct service *early = services; early < end; early++) {
        if (early->is_system || !service_starts_before_procmgr(early))
            continue;
        for (const struct service *service = services; service < end; service++) {
            if (!service->is_system && !service_starts_before_procmgr(service))
                prefer(service, early);
        }
    }
}

enum verdict order_verdict(const struct service *service) {
    bool needs_success =
        service->type == TYPE_TARGET && service_says(service, KEY_ACTIVATION, "event");
    enum verdict verdict = MAY_START;
    for (const struct service *other = services; other < services + service_count; other++) {
        if (!*edge(service, other) || other->was_ready)
            continue;
        if (other->state != SERVICE_ENDED)
            verdict = MUST_WAIT;
        else if (needs_success || other->type == TYPE_TARGET)
            return WILL_NEVER_START;
    }
    return verdict;
}
