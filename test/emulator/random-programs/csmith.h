/* What programs from Csmith need, freestanding: arithmetic with no undefined cases, and a checksum.
 */
#include <stddef.h>
#include <stdint.h>

#define OPERATION(name, type, signs, other, result)                                                \
    static inline type safe_##name##_func_##type##_##signs(type a, other b) {                      \
        return result;                                                                             \
    }
#define BITS(type) (8 * (int)sizeof(type))
#define SHIFTS(type, signs, count)                                                                 \
    OPERATION(lshift, type, signs, count, (uint64_t)a << (b & (BITS(type) - 1)))                   \
    OPERATION(rshift, type, signs, count, a >> (b & (BITS(type) - 1)))
#define ARITHMETIC(type, s)                                                                        \
    static inline type safe_unary_minus_func_##type##_##s(type a) {                                \
        return -(uint64_t)a;                                                                       \
    }                                                                                              \
    OPERATION(add, type, s##_##s, type, (uint64_t)a + b)                                           \
    OPERATION(sub, type, s##_##s, type, (uint64_t)a - b)                                           \
    OPERATION(mul, type, s##_##s, type, (uint64_t)a *b)                                            \
    OPERATION(div, type, s##_##s, type, b == 0 || b == (type) - 1 ? a : a / b)                     \
    OPERATION(mod, type, s##_##s, type, b == 0 || b == (type) - 1 ? a : a % b)                     \
    SHIFTS(type, s##_s, int)                                                                       \
    SHIFTS(type, s##_u, unsigned)
#define BOTH_SIGNS(type) ARITHMETIC(type, s) ARITHMETIC(u##type, u)

BOTH_SIGNS(int8_t)
BOTH_SIGNS(int16_t)
BOTH_SIGNS(int32_t)
BOTH_SIGNS(int64_t)

static uint64_t crc32_context;

static void transparent_crc(uint64_t value, const char *name, int verbose) {
    crc32_context = (crc32_context ^ value) * 0x100000001b3 + (crc32_context >> 32);
}

#define platform_main_begin()
#define platform_main_end(checksum, verbose)
#define crc32_gentab()
#define printf(...)
#define main program

int program(void);

uint64_t workload(void) {
    program();
    return crc32_context;
}
