#include "check.h"
#include <unistd.h>

static void read_and_write(void) {
    char line[16];
    FILE *file = fopen("notes", "w+");
    SHOW(fprintf(file, "one\ntwo and a long line\n%d", 3));
    SHOW(ftell(file));
    rewind(file);
    while (fgets(line, sizeof line, file))
        SHOW_TEXT(line);
    SHOW(feof(file) * 10 + ferror(file));
    SHOW(ungetc('!', file) + feof(file));
    SHOW(fgetc(file));
    SHOW(fgetc(file));
    SHOW(fseek(file, 4, SEEK_SET) + fgetc(file));
    SHOW(ungetc('T', file) + ftell(file));
    SHOW(fseek(file, 1, SEEK_CUR) + fputs("WO", file) + fflush(file) + fgetc(file));
    fpos_t position;
    fgetpos(file, &position);
    SHOW(fseek(file, -1, SEEK_SET));
    SHOW(fseek(file, 3, SEEK_END) + fputc('z', file));
    SHOW(fsetpos(file, &position) + fread(line, 3, 5, file));
    SHOW(fread(line, 4, 4, file));
    SHOW(fclose(file));

    file = fopen("notes", "a+");
    SHOW(fgetc(file) + fseek(file, 0, SEEK_CUR) + fputs("end", file) + ftell(file));
    file = freopen("notes", "r", file);
    SHOW(fputc('x', file));
    SHOW(ferror(file));
    clearerr(file);
    char *text = NULL;
    size_t capacity;
    for (ssize_t length; (length = getline(&text, &capacity, file)) >= 0;)
        printf("%zd: %s\n", length, text);
    fclose(file);
    SHOW_ERRNO(fopen("notes", "wx"));
    SHOW_ERRNO(fopen("missing", "r"));
    SHOW_ERRNO(fopen("notes", "?"));
    SHOW(remove("notes"));
}

static void write_much(void) {
    FILE *file = tmpfile();
    for (int i = 0; i < 3000; i++)
        fprintf(file, "%d %g,", i, i / 8.0);
    SHOW(ftell(file));
    rewind(file);
    double sum = 0, value;
    for (int i; fscanf(file, "%d %lf,", &i, &value) == 2;)
        sum += i * value;
    printf("%f\n", sum);
    rewind(file);
    char *text = NULL;
    size_t capacity;
    SHOW(getline(&text, &capacity, file));
    fclose(file);
}

static void use_memory(void) {
    char buffer[12] = "7 eight", word[8], *text;
    int number;
    size_t length;
    FILE *file = fmemopen(buffer, 7, "r");
    SHOW(fscanf(file, "%d %s", &number, word) + number + fgetc(file));
    fclose(file);
    file = fmemopen(buffer, sizeof buffer, "a");
    SHOW(fprintf(file, "%s", "!!") + fclose(file));
    SHOW_TEXT(buffer);
    file = open_memstream(&text, &length);
    fputs("abc", file);
    SHOW(fflush(file) + length);
    fprintf(file, "%5000d", 1);
    SHOW(fclose(file) + length + strlen(text));
}

static void redirect_stdout(void) {
    char line[32];
    fflush(stdout);
    int saved = dup(STDOUT_FILENO);
    freopen("captured", "w", stdout);
    printf("into file %d\n", fileno(stdout));
    fflush(stdout);
    dup2(saved, STDOUT_FILENO);
    freopen("captured", "r", stdin);
    SHOW_TEXT(fgets(line, sizeof line, stdin));
    SHOW(getchar());
}

int main(void) {
    read_and_write();
    write_much();
    use_memory();
    redirect_stdout();
}
