#include "check.h"
#include <inttypes.h>
#include <math.h>

static void parse_integer(const char *text, int base) {
    char *end, *unsigned_end;
    errno = 0;
    long value = strtol(text, &end, base);
    int error = errno;
    errno = 0;
    unsigned long magnitude = strtoul(text, &unsigned_end, base);
    printf("'%s' in %d: %ld +%td e%d, %lu +%td e%d\n", text, base, value, end - text, error,
           magnitude, unsigned_end - text, errno);
}

static void parse_float(const char *text) {
    char *end;
    errno = 0;
    double value = strtod(text, &end);
    int error = errno;
    errno = 0;
    float narrow = strtof(text, NULL);
    printf("'%.60s': %a +%td e%d, %a e%d\n", text, value, end - text, error, narrow, errno);
}

static void parse_numbers(void) {
    static const char *const integers[] = {"",
                                           " ",
                                           "-",
                                           "0",
                                           "+7",
                                           " \t-42x",
                                           "0x",
                                           "0xg",
                                           "0X1f",
                                           "0777",
                                           "089",
                                           "zz",
                                           "1010",
                                           "9223372036854775807",
                                           "9223372036854775808",
                                           "-9223372036854775808",
                                           "-9223372036854775809",
                                           "18446744073709551615",
                                           "18446744073709551616"};
    static const int bases[] = {0, 2, 8, 10, 16, 36};
    for (size_t i = 0; i < COUNT(integers); i++)
        for (size_t b = 0; b < COUNT(bases); b++)
            parse_integer(integers[i], bases[b]);
    SHOW_ERRNO(strtol("1", NULL, 37));
    SHOW(atoi(" 12abc") + atol("-5") + atoll("100") + strtoimax("7", NULL, 10));

    static const char *const floats[] = {"",
                                         ".",
                                         "-.",
                                         "e5",
                                         "0",
                                         "-0",
                                         "0.000",
                                         "1.",
                                         ".5",
                                         "1e",
                                         "1e+",
                                         "1e+2x",
                                         "1.2.3",
                                         "00012.50",
                                         "0.1",
                                         "1e23",
                                         "8.5e-5",
                                         "9007199254740993",
                                         "9007199254740993.0000000000000000000000001",
                                         "9007199254740995",
                                         "16777217",
                                         "1.7976931348623157e308",
                                         "1.7976931348623159e308",
                                         "1e309",
                                         "2.2250738585072014e-308",
                                         "2.2250738585072011e-308",
                                         "4.9406564584124654e-324",
                                         "2.4703282292062327e-324",
                                         "2.4703282292062328e-324",
                                         "1e-400",
                                         "3.4028235e38",
                                         "3.4028236e38",
                                         "1e-45",
                                         "1e99999999999999999999",
                                         "0e99999999999",
                                         "1e-99999999999",
                                         "0x",
                                         "0x.",
                                         "0x1",
                                         "0x1p",
                                         "0x.8p1",
                                         "-0X1.Fp+3",
                                         "0x1.00000000000008p0",
                                         "0x1.00000000000008000000000000000000000001p0",
                                         "0x1p-1074",
                                         "0x1p-1075",
                                         "0x1p1024",
                                         "inf",
                                         "-Infinity",
                                         "infinit",
                                         "in",
                                         "nan",
                                         "-NAN",
                                         "nan()",
                                         "nan(",
                                         " \n1"};
    for (size_t i = 0; i < COUNT(floats); i++)
        parse_float(floats[i]);

    static char text[2000];
    for (int i = 0; i < 200; i++) {
        sprintf(text, "%.*e", i % 25, random_bits_as_double());
        parse_float(text);
    }
    // Exactly halfway between two doubles, and then a hair above.
    for (int i = 0; i < 12; i++) {
        double low = fabs(random_bits_as_double());
        sprintf(text, "%.900Le", ((long double)low + nextafter(low, INFINITY)) / 2);
        parse_float(text);
        text[899] = '1';
        parse_float(text);
    }
    printf("%.17Lg %.17Lg\n", strtold("1.25e4000", NULL), strtold("-3e-4900", NULL));
}

static void scan_text(void) {
    int a = 0, b = 0, n = 0;
    unsigned u;
    short h;
    signed char c;
    long long q;
    char s[20] = "", t[20] = "", *m;
    float f;
    double d;
    long double e;
    void *p;
    SHOW(sscanf("12 -34", "%d %d", &a, &b) * 10000 + a * 100 + b);
    SHOW(sscanf("", "%d", &a));
    SHOW(sscanf("  ", " %d", &a));
    SHOW(sscanf("x", "%d", &a));
    SHOW(sscanf("-", "%d", &a));
    SHOW(sscanf("1", "%d %d", &a, &b));
    SHOW(sscanf("1;2", "%d,%d", &a, &b));
    SHOW(sscanf("", "abc"));
    SHOW(sscanf("0x1F 017 -9 ff 17", "%i %i %hhi %x %ho", &a, &b, &c, &u, &h));
    printf("%d %d %d %u %d\n", a, b, c, u, h);
    SHOW(sscanf("1234567 99999999999", "%3d%*2d%d %lld%n", &a, &b, &q, &n));
    printf("%d %d %lld %d\n", a, b, q, n);
    SHOW(sscanf("hello, world]-x", "%[a-z], %[^]]%*[]-]", s, t));
    printf("%s|%s\n", s, t);
    SHOW(sscanf(" abcdef", "%2c%3s", s, t));
    printf("%s|%s\n", s, t);
    SHOW(sscanf("100 % 5", "%d%%%d", &a, &b));
    SHOW(sscanf("1.5 -2e-3 0x1.8p1", "%f %lg %La", &f, &d, &e));
    printf("%a %a %Lf\n", f, d, e);
    SHOW(sscanf("infinity nan 1.2345", "%f %lf %4Lf%d", &f, &d, &e, &a));
    printf("%f %f %Lf %d\n", f, d, e, a);
    SHOW(sscanf(".e", "%f", &f));
    SHOW(sscanf("0xabc 5 6", "%p", &p) + sscanf("5 6", "%2$d %1$d", &a, &b));
    printf("%p %d %d\n", p, a, b);
    static char long_word[300];
    SHOW(sscanf(memset(long_word, 'w', sizeof long_word - 1), "%ms", &m));
    SHOW(strlen(m));
}

int main(void) {
    parse_numbers();
    scan_text();
}
