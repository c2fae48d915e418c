#include "observe.h"

int main(void) {
    signed char tiny = -128;
    unsigned char byte = opaque(255);
    short small = -32768;
    unsigned short half = 65535;
    int medium = opaque(-2147483647) - 1;
    unsigned word = 4294967295u;
    long large = INT64_MIN;
    unsigned long long huge = UINT64_MAX - opaque(1);
    int8_t exact = -5;
    bool flag = opaque(2);
    observe(NULL);
    tiny += 3;
    byte++;
    large += medium < 0 ? 9007199254740993 : 0;
    flag = !flag;
    observe(NULL);
    return tiny + byte + small + half + medium % 7 + word % 3 + large % 5 + huge % 9 + exact + flag;
}
