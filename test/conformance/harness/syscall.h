/* System calls, with none of the guest library in between. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <trona/abi.h>

typedef uint64_t word;
/** A cap address. In init's flat CSpace that is also a slot index. */
typedef word cap;

struct result {
    word error, value;
};

struct result system_call(word number, word a0, word a1, word a2, word a3, word a4, word a5);

#define FIRST_SEVEN(a, b, c, d, e, f, g, ...)                                                      \
    (word)(a), (word)(b), (word)(c), (word)(d), (word)(e), (word)(f), (word)(g)
/** A syscall's number and six arguments. Those left out are 0. */
#define REQUEST(...) FIRST_SEVEN(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0)

#define sys(...) system_call(REQUEST(__VA_ARGS__))
#define invoke(...) sys(SYS_INVOKE, __VA_ARGS__)

/** Two 32-bit values in one argument. */
#define PAIR(high, low) ((word)(high) << 32 | (low))
#define BIT(index) ((word)1 << (index))
#define ALL_ONES (~(word)0)
#define COUNT(array) (sizeof(array) / sizeof *(array))
