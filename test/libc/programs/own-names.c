/* Strict ISO C leaves these names to the program, and the library must not be misled by them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int write = 1, read = 2, open = 3, close = 4;

char *strdup(const char *text) {
    return strcat(strcpy(malloc(strlen(text) + 5), "own "), text);
}

size_t strlen(const char *text) {
    return *text ? 1 + strlen(text + 1) : 0;
}

int main(void) {
    char word[8];
    FILE *file = fopen("file", "w+");
    fputs("word", file);
    rewind(file);
    printf("%s %d\n", strdup(fgets(word, sizeof word, file)), write + read + open + close);
    return fclose(file);
}
