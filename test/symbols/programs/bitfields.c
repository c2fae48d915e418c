#include "observe.h"

enum mode { OFF, SLOW, FAST };

struct control {
    unsigned ready : 1;
    int offset : 5;
    enum mode mode : 2;
    unsigned : 3;
    uint64_t address : 44;
    bool locked : 1;
};

struct __attribute__((packed)) header {
    uint8_t version : 3;
    uint32_t length : 30;
    int16_t checksum;
};

int main(void) {
    struct control control = {1, -16, FAST, 0xfedcba98765, true};
    struct header header = {5, 0x2aaaaaaa, -2};
    observe(&control);
    control.offset = opaque(15);
    control.mode = SLOW;
    header.length >>= 1;
    observe(&header);
    return control.offset + header.version;
}
