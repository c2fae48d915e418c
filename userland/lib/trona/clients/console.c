#include "../internal.h"
#include <string.h>

#define WRITE_MAX ((MSG_MAX_LENGTH - 1) * sizeof(uint64_t))

int trona_console_write(const void *bytes, size_t length) {
    int error = TRONA_OK;
    for (size_t done = 0; !error && done < length; done += WRITE_MAX) {
        struct trona_msg msg = {.label = CONSOLE_WRITE};
        size_t piece = length - done < WRITE_MAX ? length - done : WRITE_MAX;
        trona_msg_put_bytes(&msg, (const char *)bytes + done, piece);
        error = trona_request(trona_console_ep(), &msg);
    }
    return error;
}

int trona_console_read(char bytes[TRONA_CONSOLE_READ_MAX], size_t *length) {
    struct trona_msg msg = {.label = CONSOLE_READ};
    int error = trona_request(trona_console_ep(), &msg);
    if (error)
        return error;
    const void *input = trona_msg_bytes(&msg, 0, length);
    if (!input)
        return TRONA_IO_ERROR;
    memcpy(bytes, input, msg.regs[0]);
    return TRONA_OK;
}

int trona_console_get_attributes(struct trona_termios *termios) {
    struct trona_msg msg = {.label = CONSOLE_TCGETATTR};
    int error = trona_request(trona_console_ep(), &msg);
    if (!error && termios)
        memcpy(termios, msg.regs, sizeof *termios);
    return error;
}

int trona_console_set_attributes(int fd, int action, const struct trona_termios *termios) {
    struct trona_msg msg = TRONA_MSG(CONSOLE_TCSETATTR, fd, action);
    memcpy(&msg.regs[msg.length], termios, sizeof *termios);
    msg.length += sizeof *termios / sizeof(uint64_t);
    return trona_request(trona_console_ep(), &msg);
}
