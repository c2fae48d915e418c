/** The members of the printf family that write to memory. */
#include "../format/print.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    sink_t sink;
    char *next;
    size_t room;
} string_sink_t;

static void write_to_string(sink_t *sink, const char *text, size_t length) {
    string_sink_t *target = (string_sink_t *)sink;
    length = MIN(length, target->room);
    memcpy(target->next, text, length);
    target->next += length;
    target->room -= length;
}

PUBLIC int vsnprintf(char *restrict buffer, size_t size, const char *restrict format,
                     va_list arguments) {
    string_sink_t target = {{.write = write_to_string}, buffer, size > 0 ? size - 1 : 0};
    int length = __print(&target.sink, format, arguments);
    if (size > 0)
        *target.next = '\0';
    return length;
}

PUBLIC int vsprintf(char *restrict buffer, const char *restrict format, va_list arguments) {
    return vsnprintf(buffer, PTRDIFF_MAX, format, arguments);
}

PUBLIC int vasprintf(char **restrict text, const char *restrict format, va_list arguments) {
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    *text = length < 0 ? NULL : malloc((size_t)length + 1);
    return *text ? vsnprintf(*text, (size_t)length + 1, format, arguments) : -1;
}

PUBLIC int snprintf(char *restrict buffer, size_t size, const char *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vsnprintf(buffer, size, format, arguments));
}

PUBLIC int sprintf(char *restrict buffer, const char *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vsprintf(buffer, format, arguments));
}

PUBLIC int asprintf(char **restrict text, const char *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vasprintf(text, format, arguments));
}
