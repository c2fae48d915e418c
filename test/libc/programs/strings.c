#include "check.h"
#include <ctype.h>
#include <libgen.h>
#include <signal.h>

static void move_memory(void) {
    unsigned hash = 0;
    for (int size = 0; size < 80; size++)
        for (int shift = -9; shift <= 9; shift += 3) {
            unsigned char bytes[128], copy[128] = {0};
            for (size_t i = 0; i < sizeof bytes; i++)
                bytes[i] = i * 7;
            memmove(bytes + 20 + shift, bytes + 20, size);
            memcpy(copy + 9 + shift, bytes + 3, size);
            memset(bytes + 10 - shift, size, size / 2);
            for (size_t i = 0; i < sizeof bytes; i++)
                hash = hash * 31 + bytes[i] * 3 + copy[i];
            hash += sign_of(memcmp(copy + 9 + shift, bytes + 3, size));
        }
    SHOW(hash);
}

static void copy_and_search(void) {
    char buffer[32], *rest;
    const char *text = "the quick brown fox";
    SHOW_TEXT(strcat(strcpy(buffer, "ab"), "cd"));
    SHOW_TEXT(strncat(buffer, "efgh", 2));
    SHOW(stpcpy(buffer, "12345") - buffer);
    SHOW_TEXT(strncpy(buffer, "xyz", 2));
    SHOW(stpncpy(buffer, "x", 4) - buffer + buffer[3] + buffer[4]);
    SHOW((char *)memccpy(buffer, "a:b", ':', 3) - buffer);
    SHOW(strnlen(text, 5) + strnlen(text, 50) + strxfrm(buffer, "abc", 32));
    SHOW_TEXT(strndup(text, 3));
    SHOW_TEXT(strchr(text, 'o'));
    SHOW_TEXT(strchr(text, '\0'));
    SHOW_TEXT(strchr(text, 'z'));
    SHOW_TEXT(strrchr(text, 'o'));
    SHOW_TEXT(strstr("aaabaab", "aab"));
    SHOW_TEXT(strstr(text, ""));
    SHOW_TEXT(strstr(text, "foxes"));
    SHOW_TEXT(strcasestr(text, "BROWN"));
    SHOW_TEXT(memmem(text, 19, "fox", 3));
    SHOW_TEXT(strpbrk(text, "xq"));
    SHOW(strspn("\xE9\xE9t", "\xE9") * 100 + strcspn(text, "kw"));
    SHOW(sign_of(strcmp("a", "\xE9")) * 9 + sign_of(strncmp("abc", "abd", 2)));
    SHOW(sign_of(strcasecmp("Abd", "aBC")) * 9 + sign_of(strncasecmp("A", "ab", 5)));
    strcpy(buffer, ",a,,b c,");
    for (char *token = strtok(buffer, ", "); token; token = strtok(NULL, ", "))
        SHOW_TEXT(token);
    rest = strcpy(buffer, ",a,,b");
    while (rest)
        SHOW_TEXT(strsep(&rest, ","));
    static const char *const paths[] = {"", "/", "a", "/a", "a/", "/a//b//", "a/b/c"};
    for (size_t i = 0; i < COUNT(paths); i++)
        printf("%s %s\n", dirname(strdup(paths[i])), basename(strdup(paths[i])));
}

static void classify(void) {
    int (*const tests[])(int) = {isalnum, isalpha, isblank, iscntrl, isdigit, isgraph,
                                 islower, isprint, ispunct, isspace, isupper, isxdigit};
    for (int c = EOF; c < 256; c++) {
        for (size_t i = 0; i < COUNT(tests); i++)
            putchar(tests[i](c) ? '1' : '0');
        printf(" %d %d\n", tolower(c), toupper(c));
    }
}

int main(void) {
    move_memory();
    copy_and_search();
    classify();
    for (int error = -1; error <= ELOOP; error++)
        puts(strerror(error));
    for (int number = 0; number <= SIGSYS; number++)
        puts(strsignal(number));
}
