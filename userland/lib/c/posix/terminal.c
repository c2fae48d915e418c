#include "../system/descriptor.h"
#include <errno.h>
#include <string.h>
#include <termios.h>
#include <trona/console.h>
#include <unistd.h>

PUBLIC int tcgetattr(int fd, struct termios *settings) {
    struct trona_termios reply;
    if (!__fd_is_console(fd) || trona_console_get_attributes(&reply))
        return __fail(ENOTTY);
    *settings = (struct termios){
        .c_iflag = reply.iflag,
        .c_oflag = reply.oflag,
        .c_cflag = reply.cflag,
        .c_lflag = reply.lflag,
        .c_ispeed = reply.ispeed,
        .c_ospeed = reply.ospeed,
    };
    memcpy(settings->c_cc, reply.control, NCCS);
    return 0;
}

PUBLIC int tcsetattr(int fd, int action, const struct termios *settings) {
    struct trona_termios request = {
        .iflag = settings->c_iflag,
        .oflag = settings->c_oflag,
        .cflag = settings->c_cflag,
        .lflag = settings->c_lflag,
        .ispeed = settings->c_ispeed,
        .ospeed = settings->c_ospeed,
    };
    memcpy(request.control, settings->c_cc, NCCS);
    if (!__fd_is_console(fd))
        return __fail(ENOTTY);
    return trona_console_set_attributes(fd, action, &request) ? __fail(EINVAL) : 0;
}

PUBLIC void cfmakeraw(struct termios *settings) {
    settings->c_iflag &= ~(BRKINT | ISTRIP | INLCR | IGNCR | ICRNL | IXON);
    settings->c_oflag &= ~OPOST;
    settings->c_lflag &= ~(ECHO | ECHONL | ICANON | ISIG | IEXTEN);
    settings->c_cc[VMIN] = 1;
    settings->c_cc[VTIME] = 0;
}

/* The console counts as a terminal only with a person at it, not while input is piped in. */
PUBLIC int isatty(int fd) {
    struct termios settings;
    if (tcgetattr(fd, &settings) == 0 && (settings.c_cflag & CINTERACTIVE))
        return 1;
    errno = ENOTTY;
    return 0;
}
