/* A client neither knows nor cares what language its server is in. */
#include <stdio.h>
#include <trona.h>

#define GCD 1

int main(void) {
    struct trona_msg msg = TRONA_MSG(GCD, 1071, 462);
    int error = trona_request(trona_require("server:gcd"), &msg);
    if (!error)
        printf("Rust says that gcd(1071, 462) is %lu\n", msg.regs[0]);
    return error;
}
