/* Asks for a key before it exists, and then tries to overwrite it. */
#include "../store.h"
#include <stdio.h>
#include <trona.h>

int main(void) {
    trona_cap store = trona_require("store:values");

    struct trona_msg msg = TRONA_MSG(STORE_GET);
    trona_msg_put_string(&msg, "answer");
    int error = trona_request(store, &msg);
    if (error != TRONA_OK)
        return error;
    printf("reader: answer is %lu\n", msg.regs[0]);

    msg = TRONA_MSG(STORE_SET, 0);
    trona_msg_put_string(&msg, "answer");
    printf("reader: overwriting it gives %s\n", trona_error_name(trona_request(store, &msg)));
    return 0;
}
