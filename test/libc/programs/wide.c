#include "check.h"
#include <locale.h>
#include <time.h>
#include <uchar.h>
#include <wchar.h>
#include <wctype.h>

static void convert(void) {
    wchar_t wide[16];
    char bytes[32] = "";
    SHOW(mbstowcs(wide, "añ€😀", 16));
    SHOW(wcstombs(NULL, wide, 0) + wcstombs(bytes, wide, 5));
    SHOW(mblen("€", 2));
    static const char *const broken[] = {"\x80", "\xC0\x80", "\xE0\x80\x80", "\xED\xA0\x80",
                                         "\xC3x"};
    for (size_t i = 0; i < COUNT(broken); i++)
        SHOW(mbstowcs(wide, broken[i], 16));
    mbstate_t state = {0};
    for (const char *next = "€"; *next; next++)
        SHOW(mbrtowc(wide, next, 1, &state) * 10 + !!mbsinit(&state));
    SHOW(wide[0]);
    char16_t high, low;
    SHOW(mbrtoc16(&high, "😀", 4, &state));
    SHOW(mbrtoc16(&low, "", 1, &state) + high + low);
    SHOW(c16rtomb(bytes, high, &state));
    SHOW(c16rtomb(bytes, low, &state) + memcmp(bytes, "😀", 4));
}

static void format(void) {
    wchar_t text[64], word[16], *end;
    char narrow[16];
    int number;
    SHOW(swprintf(text, 64, L"ü[%5ls][%-4s][%.2s][%3lc]%.1f", L"éé", "ñ", "ñandú", L'€', 2.25));
    printf("%ls [%6ls] [%.3ls]\n", text, L"éé", L"éé");
    SHOW(swprintf(text, 3, L"%d", 12345) < 0);
    SHOW(swscanf(L"é 42 çava ñu", L"é %d %3ls%*lc %s", &number, word, narrow));
    printf("%d %ls %s\n", number, word, narrow);
    SHOW(wcstol(L" -0x1Fé", &end, 0) + *end);
    SHOW(wcstod(L"1.5e3", NULL));
    SHOW(wcsftime(text, 64, L"année %Y", gmtime(&(time_t){0})));

    FILE *file = tmpfile();
    SHOW(fwide(file, 0));
    SHOW(fwprintf(file, L"%d€\n", 5) + fputwc(L'ß', file) + (fwide(file, 0) > 0));
    rewind(file);
    printf("%ls", fgetws(text, 64, file));
    SHOW(ungetwc(fgetwc(file), file) + fgetwc(file));
    SHOW(fgetwc(file) == WEOF);
}

static void search_and_classify(void) {
    wchar_t text[32], *state;
    wcsncat(wcscat(wcscpy(text, L"α β"), L",γ"), L",δεζ", 3);
    SHOW(wcslen(text) * 100 + (wcsstr(text, L"γ,") - text) * 10 + wcscspn(text, L","));
    SHOW(sign_of(wcscmp(L"ab", L"abc")) * 9 + sign_of(wcsncmp(L"aδ", L"aε", 1)));
    for (wchar_t *token = wcstok(text, L" ,", &state); token; token = wcstok(NULL, L" ,", &state))
        printf("<%ls>", token);
    static const char *const classes[] = {"alpha", "upper", "lower", "digit",
                                          "space", "punct", "print"};
    for (const wchar_t *next = L"aZ5 !\téÉßÿŁłΩωςЖжё×€中\u2003\u0301"; *next; next++) {
        for (size_t i = 0; i < COUNT(classes); i++)
            putchar(iswctype(*next, wctype(classes[i])) ? '1' : '0');
        printf(" %x %x %d\n", towlower(*next), towupper(*next), wcwidth(*next));
    }
}

int main(void) {
    SHOW_TEXT(setlocale(LC_ALL, NULL));
    SHOW(MB_CUR_MAX + iswalpha(L'é'));
    SHOW(wctomb((char[8]){0}, L'€'));
    SHOW_TEXT(setlocale(LC_ALL, "no_such"));
    SHOW_TEXT(setlocale(LC_ALL, "C.UTF-8"));
    SHOW_TEXT(localeconv()->decimal_point);
    convert();
    format();
    search_and_classify();
}
