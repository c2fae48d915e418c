/* Uses both endpoints, with a pause that outlasts the server's timeout twice. */
#include "../jobs.h"
#include <trona.h>

int main(void) {
    trona_cap routine = trona_require("server:jobs"), urgent;
    int error = trona_name_lookup(URGENT_ENDPOINT, &urgent);
    if (error != TRONA_OK)
        return error;

    trona_request(routine, &TRONA_MSG(JOB_SUBMIT, 1));
    trona_request(urgent, &TRONA_MSG(JOB_SUBMIT, 2));
    trona_sleep(250 * TRONA_MILLISECOND);
    return trona_request(routine, &TRONA_MSG(JOB_SUBMIT, 3));
}
