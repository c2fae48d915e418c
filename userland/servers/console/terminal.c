#include "terminal.h"
#include "serial.h"
#include <termios.h>

#define CONTROL(letter) ((letter) - '@')

enum { HOST_ESCAPE = 0xFF, HOST_INTERACTIVE = 0x01, ESCAPE = 0x1B, DELETE = 0x7F };
enum { LINE_CAPACITY = 1024, QUEUE_CAPACITY = 4096 };
/** In the queue: a typed Ctrl-D, which ends one read. */
enum { END_MARK = 0x100 };

struct trona_termios terminal_settings = {
    .iflag = ICRNL,
    .oflag = OPOST | ONLCR,
    .cflag = CS8 | CREAD,
    .lflag = ICANON | ECHO | ECHOE | ECHOK,
    .ispeed = B115200,
    .ospeed = B115200,
    .control = {[VERASE] = DELETE,
                [VKILL] = CONTROL('U'),
                [VEOF] = CONTROL('D'),
                [VMIN] = 1,
                [VWERASE] = CONTROL('W')},
};

/** Input that is ready for readers. */
static struct {
    uint16_t items[QUEUE_CAPACITY];
    size_t start, count;
    bool has_ended;
} queue;

/** The line that is being edited. */
static struct {
    char bytes[LINE_CAPACITY];
    size_t length;
} line;

static bool is_interactive(void) {
    return terminal_settings.cflag & CINTERACTIVE;
}

static bool is_editing(void) {
    return is_interactive() && (terminal_settings.lflag & ICANON);
}

void terminal_write(const char *bytes, size_t length) {
    bool adds_return = (terminal_settings.oflag & OPOST) && (terminal_settings.oflag & ONLCR);
    for (size_t i = 0; i < length; i++) {
        if (adds_return && bytes[i] == '\n')
            serial_send("\r", 1);
        serial_send(bytes + i, 1);
    }
}

static void echo(const char *bytes, size_t length) {
    if (terminal_settings.lflag & ECHO)
        terminal_write(bytes, length);
}

static void enqueue(uint16_t item) {
    queue.items[(queue.start + queue.count++) % QUEUE_CAPACITY] = item;
}

static uint16_t dequeue(void) {
    uint16_t item = queue.items[queue.start];
    queue.start = (queue.start + 1) % QUEUE_CAPACITY;
    queue.count--;
    return item;
}

static void hand_over_line(void) {
    for (size_t i = 0; i < line.length; i++)
        enqueue((uint8_t)line.bytes[i]);
    line.length = 0;
}

static void erase_character(void) {
    if (line.length == 0)
        return;
    // A UTF-8 character takes one column, however many continuation bytes it has.
    while (--line.length > 0 && (line.bytes[line.length] & 0xC0) == 0x80)
        continue;
    echo("\b \b", 3);
}

static void erase_while(bool spaces) {
    while (line.length > 0 && (line.bytes[line.length - 1] == ' ') == spaces)
        erase_character();
}

/** Keys such as the arrows send ESC, maybe [ or O and parameters, and a final letter. */
static bool is_in_key_sequence(uint8_t byte) {
    static enum { OUTSIDE, AFTER_ESCAPE, IN_PARAMETERS } state;
    bool is_inside = byte == ESCAPE || (state != OUTSIDE && byte >= ' ');
    bool goes_on = state == AFTER_ESCAPE ? byte == '[' || byte == 'O' : byte < '@';
    state = byte == ESCAPE ? AFTER_ESCAPE : is_inside && goes_on ? IN_PARAMETERS : OUTSIDE;
    return is_inside;
}

static void edit(uint8_t byte) {
    const uint8_t *control = terminal_settings.control;
    if (is_in_key_sequence(byte))
        return;
    if (byte == '\n') {
        echo("\n", 1);
        hand_over_line();
        enqueue('\n');
    } else if (byte == control[VEOF]) {
        hand_over_line();
        enqueue(END_MARK);
    } else if (byte == control[VERASE] || byte == '\b') {
        erase_character();
    } else if (byte == control[VWERASE]) {
        erase_while(true);
        erase_while(false);
    } else if (byte == control[VKILL]) {
        while (line.length > 0)
            erase_character();
    } else if ((byte >= ' ' || byte == '\t') && line.length < LINE_CAPACITY) {
        line.bytes[line.length++] = byte;
        echo((const char *)&byte, 1);
    }
}

static void receive_key(uint8_t byte) {
    // Pasted text may end its lines with CR LF, which is one Enter and not two.
    static bool follows_return;
    bool is_redundant = follows_return && byte == '\n';
    follows_return = byte == '\r' && (terminal_settings.iflag & ICRNL);
    if (is_redundant)
        return;
    if (follows_return)
        byte = '\n';
    if (is_editing())
        return edit(byte);
    enqueue(byte);
    echo((const char *)&byte, 1);
}

bool terminal_has_room(void) {
    return queue.count + line.length < QUEUE_CAPACITY;
}

void terminal_receive(uint8_t byte) {
    static bool follows_escape;
    bool is_escaped = follows_escape;
    follows_escape = !is_escaped && byte == HOST_ESCAPE;
    if (follows_escape)
        return;
    if (is_escaped && byte == HOST_INTERACTIVE) {
        terminal_settings.cflag |= CINTERACTIVE;
        queue.has_ended = false;
    } else if (is_interactive()) {
        receive_key(byte);
    } else if (byte == CONTROL('D') && !is_escaped) {
        queue.has_ended = true;
    } else if (!queue.has_ended) {
        enqueue(byte);
    }
}

bool terminal_is_readable(void) {
    bool never_waits = !(terminal_settings.lflag & ICANON) && terminal_settings.control[VMIN] == 0;
    return queue.count > 0 || queue.has_ended || never_waits;
}

size_t terminal_read(char *bytes, size_t limit) {
    size_t length = 0;
    while (queue.count > 0 && (length < limit || queue.items[queue.start] == END_MARK)) {
        uint16_t item = dequeue();
        if (item == END_MARK)
            break;
        bytes[length++] = item;
        if (item == '\n' && is_editing())
            break;
    }
    return length;
}

void terminal_configure(const struct trona_termios *settings, bool discard) {
    uint64_t interactive = terminal_settings.cflag & CINTERACTIVE;
    terminal_settings = *settings;
    terminal_settings.cflag = (settings->cflag & ~(uint64_t)CINTERACTIVE) | interactive;
    if (discard && interactive)
        queue.count = line.length = 0;
    if (!is_editing())
        hand_over_line();
}
