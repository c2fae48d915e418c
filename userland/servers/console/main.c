/** The console server. Readers wait in order of arrival until the serial interrupt brings input. */
#include "serial.h"
#include "terminal.h"
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <trona.h>

struct reader {
    struct reader *next;
    trona_cap caller;
    uint32_t pid;
    size_t limit;
};

static struct reader *readers;
static bool is_listening, is_throttled;

/** While the terminal is full the interrupt stays masked, and the rest waits in the port. */
static void take_input(void) {
    is_throttled = true;
    for (uint8_t byte; terminal_has_room(); terminal_receive(byte)) {
        if (!serial_receive(&byte)) {
            is_throttled = false;
            trona_irq_ack(CAP_COM1_IRQ);
            break;
        }
    }
}

/** Input that is sent to a reader which has died would be lost to the next. */
static bool is_alive(uint32_t pid) {
    struct trona_process_info info;
    int error = trona_process_info(pid, &info);
    if (error || pid == 0)
        return error != TRONA_NOT_FOUND;
    return info.pid == pid && info.state != TRONA_PROCESS_ZOMBIE;
}

static void put_input(struct trona_msg *reply, size_t limit) {
    char bytes[TRONA_CONSOLE_READ_MAX];
    trona_msg_put_bytes(reply, bytes, terminal_read(bytes, limit));
    if (is_throttled)
        take_input();
}

/** Answers the readers that have input, and drops those that have died. */
static void serve_readers(void) {
    for (struct reader **link = &readers, *reader; (reader = *link);) {
        struct trona_msg reply = {.label = TRONA_OK};
        if (!is_alive(reader->pid)) {
            reply.label = TRONA_CANCELLED;
        } else if (terminal_is_readable()) {
            put_input(&reply, reader->limit);
        } else {
            link = &reader->next;
            continue;
        }
        trona_reply_to(reader->caller, &reply);
        *link = reader->next;
        free(reader);
    }
}

/** Put off until input is wanted, so that a project's own driver can have the port. */
static int start_listening(void) {
    static trona_cap notification;
    if (is_listening)
        return TRONA_OK;
    int error = notification ? TRONA_OK : trona_object_create(OBJ_NOTIFICATION, 0, &notification);
    if (error || (error = trona_irq_set_notification(CAP_COM1_IRQ, notification)) ||
        (error = trona_tcb_bind_notification(CAP_SELF_TCB, notification)))
        return error;
    is_listening = true;
    serial_enable_receive_interrupt();
    take_input();
    return TRONA_OK;
}

static int defer_read(uint32_t pid, size_t limit) {
    struct reader *reader = malloc(sizeof *reader);
    trona_cap caller;
    if (!reader || trona_save_caller(&caller) != TRONA_OK) {
        free(reader);
        return TRONA_OUT_OF_MEMORY;
    }
    *reader = (struct reader){.caller = caller, .pid = pid, .limit = limit};
    struct reader **link = &readers;
    while (*link)
        link = &(*link)->next;
    *link = reader;
    return TRONA_NO_REPLY;
}

/** An optional first word limits how much is read. */
static int handle_read(struct trona_request *request) {
    uint64_t limit = request->msg.regs[0];
    if (limit == 0 || limit > TRONA_CONSOLE_READ_MAX)
        limit = TRONA_CONSOLE_READ_MAX;
    int error = start_listening();
    if (error)
        return error;
    serve_readers();
    if (!terminal_is_readable())
        return defer_read(request->badge, limit);
    put_input(&request->reply, limit);
    return TRONA_OK;
}

static int handle_write(const struct trona_request *request) {
    size_t length;
    const char *bytes = trona_msg_bytes(&request->msg, 0, &length);
    if (!bytes)
        return TRONA_INVALID_ARGUMENT;
    terminal_write(bytes, length);
    return TRONA_OK;
}

enum { SETTINGS_WORDS = sizeof(struct trona_termios) / sizeof(uint64_t) };

static int handle_get_settings(struct trona_request *request) {
    // Only the input can tell whether a person is typing.
    start_listening();
    memcpy(request->reply.regs, &terminal_settings, sizeof terminal_settings);
    request->reply.length = SETTINGS_WORDS;
    return TRONA_OK;
}

static int handle_set_settings(const struct trona_request *request) {
    enum { ACTION = 1, SETTINGS };
    uint64_t action = request->msg.regs[ACTION];
    if (request->msg.length < SETTINGS + SETTINGS_WORDS || action > TCSAFLUSH)
        return TRONA_INVALID_ARGUMENT;
    struct trona_termios settings;
    memcpy(&settings, &request->msg.regs[SETTINGS], sizeof settings);
    terminal_configure(&settings, action == TCSAFLUSH);
    if (is_throttled)
        take_input();
    serve_readers();
    return TRONA_OK;
}

static int handle(struct trona_request *request) {
    static bool is_attached;
    if (!is_attached && !(is_attached = serial_attach() == TRONA_OK))
        return TRONA_IO_ERROR;
    switch (request->msg.label) {
    case CONSOLE_WRITE:
        return handle_write(request);
    case CONSOLE_READ:
        return handle_read(request);
    case CONSOLE_TCGETATTR:
        return handle_get_settings(request);
    case CONSOLE_TCSETATTR:
        return handle_set_settings(request);
    default:
        return TRONA_INVALID_OPERATION;
    }
}

static void notified(uint64_t bits) {
    (void)bits;
    if (is_listening) {
        take_input();
        serve_readers();
    }
}

int main(void) {
    return trona_serve(&(struct trona_server){.handle = handle, .notified = notified});
}
