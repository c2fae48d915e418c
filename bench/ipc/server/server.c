/* Answers every call at once, with an empty message. */
#include <trona.h>

int main(void) {
    trona_cap endpoint = trona_service_ep();
    trona_ready();
    while (trona_syscall(SYS_REPLY_RECV, endpoint, 0, 0, 0, 0, 0).error == TRONA_OK) {
    }
    return 1;
}
