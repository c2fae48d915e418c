#include "text.h"
#include <string.h>

struct text text_split(struct text *text, char separator) {
    struct text head = {text->start, 0};
    while (head.length < text->length && head.start[head.length] != separator)
        head.length++;
    size_t removed = head.length + (head.length < text->length);
    *text = (struct text){text->start + removed, text->length - removed};
    return head;
}

bool text_is(struct text text, const char *string) {
    size_t same = 0;
    while (same < text.length && string[same] == text.start[same])
        same++;
    return same == text.length && string[same] == '\0';
}

uint64_t text_take_number(struct text *text) {
    uint64_t number = 0;
    for (; text->length > 0 && *text->start >= '0' && *text->start <= '9'; text->length--) {
        if (__builtin_mul_overflow(number, 10, &number) ||
            __builtin_add_overflow(number, *text->start - '0', &number))
            number = UINT64_MAX;
        text->start++;
    }
    return number;
}

uint64_t text_number(struct text text, uint64_t fallback) {
    return text.length > 0 ? text_take_number(&text) : fallback;
}

void text_copy(struct text text, char *string, size_t capacity) {
    size_t length = text.length < capacity ? text.length : capacity - 1;
    memcpy(string, text.start, length);
    string[length] = '\0';
}
