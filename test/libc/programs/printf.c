#include "check.h"
#include <arpa/inet.h>
#include <byteswap.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stddef.h>
#include <wchar.h>

static const char *const flags[] = {"", "-", "+", " ", "#", "0", "-+", "#0", "+0", "- #"};
static const char *const widths[] = {"", "1", "12"};
static const char *const precisions[] = {"", ".", ".1", ".4", ".17"};

static void for_each_format(const char *letters, void (*print)(const char *format)) {
    for (; *letters; letters++)
        for (size_t f = 0; f < COUNT(flags); f++)
            for (size_t w = 0; w < COUNT(widths); w++)
                for (size_t p = 0; p < COUNT(precisions); p++) {
                    char format[32];
                    sprintf(format, "[%%%s%s%s%c]", flags[f], widths[w], precisions[p], *letters);
                    fputs(format, stdout);
                    print(format);
                    putchar('\n');
                }
}

static void print_integers(const char *format) {
    static const int values[] = {0, 1, -1, 8, 12345, INT_MAX, INT_MIN};
    for (size_t i = 0; i < COUNT(values); i++)
        printf(format, values[i]);
}

static void print_doubles(const char *format) {
    static const double values[] = {0,    -0.0,   0.5,     1.5,  2.5,    0.05, -9.9996,  99999.5,
                                    1e-4, 9.5e-5, 123456., 1e15, 5e-324, NAN,  -INFINITY};
    for (size_t i = 0; i < COUNT(values); i++)
        printf(format, values[i]);
}

static void print_strings(const char *format) {
    printf(format, "");
    printf(format, "kernite");
    printf(format, (char *)NULL);
}

static void print_odds_and_ends(void) {
    int count;
    signed char small;
    printf("%hhd %hhu %hd %hu %ld %llu %zu %td %jx\n", 200, -1, 40000, -1, LONG_MIN, ULLONG_MAX,
           SIZE_MAX, (ptrdiff_t)-5, UINTMAX_MAX);
    printf("%" PRId64 " %" PRIu8 " %" PRIxPTR "\n", INT64_MIN, (uint8_t)255, (uintptr_t)4096);
    printf("%" PRIdFAST16 " %" PRIuFAST32 " %" PRIdLEAST16 " %zu\n", INT_FAST16_MIN,
           UINT_FAST32_MAX, INT_LEAST16_MIN, sizeof(int_fast8_t) + sizeof(uint_fast16_t));
    printf("%x %x %" PRIx64 "\n", htons(0x1234), be32toh(0x12345678), bswap_64(UINT64_C(0x1234)));
    printf("[%*d] [%-*d] [%*d] [%.*f] [%.*f]\n", 5, 1, 5, 2, -5, 3, 2, 1.005, -1, 1.5);
    printf("[%c] [%3c] [%-3c] [%%] [%p] [%10p] [%-8p]\n", 'a', 'b', 'c', (void *)0xABC, NULL, NULL);
    printf("%2$s %1$d %3$.*4$f %2$s\n", 7, "x", 3.14159, 3);
    printf("%b %#b %'d [%lc] [%5ls] [%.2ls]\n", 5, 5, 1234567, L'w', L"ab", L"wide");
    printf("abc%nde%hhn\n", &count, &small);
    printf("%d %d\n", count, small);
    errno = ENOENT;
    printf("%m [%y]\n");
    printf("%d %d %d %d %d %d %d %f %f %f %f %f %f %f %f %f %d %f\n", 1, 2, 3, 4, 5, 6, 7, 1., 2.,
           3., 4., 5., 6., 7., 8., 9., 8, 10.);
    printf("%f\n%.1080f\n%.0f\n", DBL_MAX, DBL_TRUE_MIN, 0x1p200);
    printf("%Lf %.3Le %Lg %Lf\n", 1.25L, -1048576.0L, 0x1p-12L, (long double)INFINITY);
    printf("%.10Le %.10Le\n", 0x1p16383L, 0x1p-16400L);
    SHOW(printf("%5000d\n", 1));

    char buffer[8] = "xxxxxxx", *text;
    SHOW(snprintf(buffer, 0, "%d", 12345));
    SHOW_TEXT(buffer);
    SHOW(snprintf(buffer, 4, "%s", "truncated"));
    SHOW_TEXT(buffer);
    SHOW(snprintf(NULL, 0, "%e", 1.0));
    SHOW(asprintf(&text, "%s-%05.1f", "pi", 3.14));
    SHOW_TEXT(text);
    SHOW(printf("%ls", L"\x100"));
    fflush(stdout);
    dprintf(1, "%s\n", "to a descriptor");
}

int main(void) {
    for_each_format("duxXo", print_integers);
    for_each_format("feGgaA", print_doubles);
    for_each_format("s", print_strings);
    print_odds_and_ends();
    for (int i = 0; i < 300; i++) {
        double any = random_bits_as_double(), modest = (int64_t)next_random() / 0x1p50;
        printf("%.17g %a %.*e %.*f %g\n", any, any, i % 40, any, i % 20, modest, modest);
    }
}
