#include "protocol.h"
#include <stdio.h>
#include <trona.h>

int main(void) {
    trona_cap server = trona_require("server:counter");
    for (int number = 1; number <= 3; number++) {
        struct trona_msg msg = TRONA_MSG(COUNTER_ADD, number);
        int error = trona_request(server, &msg);
        if (error) {
            printf("the request failed with %s\n", trona_error_name(error));
            return 1;
        }
        printf("added %d, and the total is %lu\n", number, msg.regs[0]);
    }
    return 0;
}
