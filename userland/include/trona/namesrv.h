/** The name server: finds a server's endpoint by name while the system runs. */
#pragma once

#include <trona/types.h>

/** Publishes `endpoint`, which needs GRANT. TRONA_ALREADY_EXISTS if the name is taken. */
int trona_name_register(const char *name, trona_cap endpoint);

/** Gets, in a new slot, an endpoint badged with the caller's pid. TRONA_NOT_FOUND if unknown. */
int trona_name_lookup(const char *name, trona_cap *endpoint);
