/** Payne and Hanek's reduction: only the bits of 2/pi that affect the result are multiplied. */
#include "reduce.h"
#include "two-over-pi.h"

/** Enough for the mantissa, the result, and the leading zeros of the worst cancellation. */
enum { WORDS = 6 };

static uint64_t table_word(int index) {
    return index < 0 ? 0 : TWO_OVER_PI[index];
}

/** The 64 bits of 2/pi from bit `first` on, where bit 0 is the first after the point. */
static uint64_t bits_from(int first) {
    int index = first >> 6;
    return ((uint128_t)table_word(index) << 64 | table_word(index + 1)) >> (64 - (first & 63));
}

/** Multiplies by 2^count, for a count from 1 to 63. Words are in rising order. */
static void shift_left(uint64_t *words, int count) {
    for (int i = WORDS - 1; i >= 0; i--)
        words[i] = words[i] << count | (i > 0 ? words[i - 1] >> (64 - count) : 0);
}

quarter_turns_t __to_quarter_turns(const float_parts_t *angle) {
    // Earlier bits contribute whole turns. The product's top two bits then count quarter turns.
    int first = angle->exponent - 2;
    uint64_t product[WORDS] = {0};
    for (int half = 0; half < 2; half++) {
        uint64_t factor = angle->mantissa >> 64 * half;
        uint128_t carry = 0;
        for (int i = half; i < WORDS; i++, carry >>= 64) {
            carry +=
                (uint128_t)factor * bits_from(first + 64 * (WORDS - 1 - i + half)) + product[i];
            product[i] = carry;
        }
    }

    quarter_turns_t turns = {.quadrant = product[WORDS - 1] >> 62, .exponent = -128};
    shift_left(product, 2);
    turns.negative = product[WORDS - 1] >> 63;
    turns.quadrant += turns.negative;
    for (int i = 0; turns.negative && i < WORDS; i++)
        product[i] = ~product[i];
    for (; !(product[WORDS - 1] >> 63); turns.exponent--)
        shift_left(product, 1);
    turns.mantissa = (uint128_t)product[WORDS - 1] << 64 | product[WORDS - 2];
    return turns;
}
