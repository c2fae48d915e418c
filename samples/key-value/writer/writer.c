/* Sets the key that the reader is waiting for. */
#include "../store.h"
#include <trona.h>

int main(void) {
    trona_sleep(100 * TRONA_MILLISECOND);
    struct trona_msg msg = TRONA_MSG(STORE_SET, 42);
    trona_msg_put_string(&msg, "answer");
    return trona_request(trona_require("store:values"), &msg);
}
