/* Writes a greeting into the memory object that comes with each request. */
#include <trona.h>

static int handle(struct trona_request *request) {
    static const char greeting[] = "hello from the server";
    return trona_mo_write(request->caps[0], 0, greeting, sizeof greeting);
}

int main(void) {
    return trona_serve(&(struct trona_server){.handle = handle});
}
