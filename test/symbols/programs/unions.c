#include "observe.h"

union word {
    uint32_t whole;
    uint8_t bytes[4];
    float real;
};

struct event {
    int kind;
    union {
        struct {
            short x, y;
        };
        int key;
    };
};

int main(void) {
    union word word = {.real = 1.5f};
    struct event event = {.kind = 1, .x = 3, .y = -4};
    observe(&word);
    word.bytes[0] = opaque(0x7f);
    event.key = 0x10002;
    observe(&event);
    return word.whole + event.y;
}
