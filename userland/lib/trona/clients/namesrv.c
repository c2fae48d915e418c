#include "../internal.h"

int trona_name_register(const char *name, trona_cap endpoint) {
    struct trona_msg msg = {.label = NS_REGISTER};
    int error;
    if ((error = trona_msg_put_string(&msg, name)) || (error = trona_stage_cap(endpoint)))
        return error;
    return trona_request(trona_namesrv_ep(), &msg);
}

int trona_name_lookup(const char *name, trona_cap *endpoint) {
    struct trona_msg msg = {.label = NS_LOOKUP};
    int error = trona_msg_put_string(&msg, name);
    return error ? error : trona_request_cap(trona_namesrv_ep(), &msg, endpoint);
}
