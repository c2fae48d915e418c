/** Buffered streams and formatted input and output. */
#pragma once

#include <features.h>
#include <stdarg.h>
#include <stddef.h>

/** An open stream. */
typedef struct __stream FILE;
/** A position saved by fgetpos. */
typedef struct {
    long __offset;
} fpos_t;

#define EOF (-1)
#define BUFSIZ 8192
#define FILENAME_MAX 4096
#define FOPEN_MAX 16
#define L_tmpnam 20
#define TMP_MAX 238328
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

/** The console's input. */
extern FILE *stdin;
/** The console's output, written at the end of each line. */
extern FILE *stdout;
/** The console's output, written at the end of each call. */
extern FILE *stderr;
#define stdin stdin
#define stdout stdout
#define stderr stderr

/** Opens a file. `mode` is "r", "w" or "a", then any of "+", "b", "x", "e". NULL on failure. */
FILE *fopen(const char *__restrict path, const char *__restrict mode);
/** Closes the stream's file and opens `path` in its place. */
FILE *freopen(const char *__restrict path, const char *__restrict mode, FILE *__restrict stream);
/** Flushes and closes a stream. Returns 0 or EOF. */
int fclose(FILE *stream);
/** Writes out buffered output; of all streams if `stream` is NULL. Returns 0 or EOF. */
int fflush(FILE *stream);
/** Chooses full (_IOFBF), line (_IOLBF) or no (_IONBF) buffering. */
int setvbuf(FILE *__restrict stream, char *__restrict buffer, int mode, size_t size);
/** Buffers fully in BUFSIZ bytes, or not at all if `buffer` is NULL. */
void setbuf(FILE *__restrict stream, char *__restrict buffer);
/** Deletes a file or an empty directory. */
int remove(const char *path);
/** Moves a file or directory, replacing what `to` named. */
int rename(const char *from, const char *to);
/** Opens a nameless file that vanishes when it is closed. */
FILE *tmpfile(void);
/** A path that names no file yet, in `name` or a static buffer. */
char *tmpnam(char *name);

/** Writes formatted text to stdout. Returns the number of bytes, negative on failure. */
int printf(const char *__restrict format, ...) __LIBC_PRINTF(1, 2);
/** printf to a stream. */
int fprintf(FILE *__restrict stream, const char *__restrict format, ...) __LIBC_PRINTF(2, 3);
/** printf into a buffer that must be large enough. */
int sprintf(char *__restrict buffer, const char *__restrict format, ...) __LIBC_PRINTF(2, 3);
/** printf into `size` bytes, always terminated. Returns the length of the whole text. */
int snprintf(char *__restrict buffer, size_t size, const char *__restrict format, ...)
    __LIBC_PRINTF(3, 4);
/** printf with a va_list. */
int vprintf(const char *__restrict format, va_list arguments) __LIBC_PRINTF(1, 0);
/** fprintf with a va_list. */
int vfprintf(FILE *__restrict stream, const char *__restrict format, va_list arguments)
    __LIBC_PRINTF(2, 0);
/** sprintf with a va_list. */
int vsprintf(char *__restrict buffer, const char *__restrict format, va_list arguments)
    __LIBC_PRINTF(2, 0);
/** snprintf with a va_list. */
int vsnprintf(char *__restrict buffer, size_t size, const char *__restrict format,
              va_list arguments) __LIBC_PRINTF(3, 0);

/** Reads formatted text from stdin. Returns the number of values stored, or EOF. */
int scanf(const char *__restrict format, ...) __LIBC_SCANF(1, 2);
/** scanf from a stream. */
int fscanf(FILE *__restrict stream, const char *__restrict format, ...) __LIBC_SCANF(2, 3);
/** scanf from a string. */
int sscanf(const char *__restrict text, const char *__restrict format, ...) __LIBC_SCANF(2, 3);
/** scanf with a va_list. */
int vscanf(const char *__restrict format, va_list arguments) __LIBC_SCANF(1, 0);
/** fscanf with a va_list. */
int vfscanf(FILE *__restrict stream, const char *__restrict format, va_list arguments)
    __LIBC_SCANF(2, 0);
/** sscanf with a va_list. */
int vsscanf(const char *__restrict text, const char *__restrict format, va_list arguments)
    __LIBC_SCANF(2, 0);

/** The next byte, or EOF. */
int fgetc(FILE *stream);
/** The same as fgetc. */
int getc(FILE *stream);
/** The next byte of stdin, or EOF. */
int getchar(void);
/** Pushes a byte back, to be read next. */
int ungetc(int c, FILE *stream);
/** Reads a line with its newline, at most `size` - 1 bytes. NULL at end of file. */
char *fgets(char *__restrict buffer, int size, FILE *__restrict stream);
/** Reads up to `count` items. Returns how many were read whole. */
size_t fread(void *__restrict items, size_t size, size_t count, FILE *__restrict stream);

/** Writes a byte. Returns it, or EOF. */
int fputc(int c, FILE *stream);
/** The same as fputc. */
int putc(int c, FILE *stream);
/** Writes a byte to stdout. */
int putchar(int c);
/** Writes a string, adding no newline. */
int fputs(const char *__restrict text, FILE *__restrict stream);
/** Writes a string and a newline to stdout. */
int puts(const char *text);
/** Writes `count` items. Returns how many were written whole. */
size_t fwrite(const void *__restrict items, size_t size, size_t count, FILE *__restrict stream);

/** Moves to `offset` from SEEK_SET, SEEK_CUR or SEEK_END. Returns 0 or -1. */
int fseek(FILE *stream, long offset, int whence);
/** The current offset, or -1. */
long ftell(FILE *stream);
/** Moves to the start and clears the error flag. */
void rewind(FILE *stream);
/** Saves the current position. */
int fgetpos(FILE *__restrict stream, fpos_t *__restrict position);
/** Returns to a saved position. */
int fsetpos(FILE *stream, const fpos_t *position);

/** Has a read met the end of the file? */
int feof(FILE *stream);
/** Has a read or write failed? */
int ferror(FILE *stream);
/** Clears the end-of-file and error flags. */
void clearerr(FILE *stream);
/** Writes `prefix`, a colon and the message for errno to stderr. */
void perror(const char *prefix);

#ifdef __LIBC_POSIX
typedef long ssize_t;
typedef long off_t;

#define P_tmpdir "/tmp"

/** A stream on an open file descriptor. */
FILE *fdopen(int fd, const char *mode);
/** The stream's file descriptor, or -1. */
int fileno(FILE *stream);
/** A stream on `size` bytes of memory. */
FILE *fmemopen(void *__restrict buffer, size_t size, const char *__restrict mode);
/** A stream that writes to growing memory; a flush updates `*text` and `*length`. */
FILE *open_memstream(char **text, size_t *length);
/** Runs a shell command and reads its output ("r") or writes its input ("w"). */
FILE *popen(const char *command, const char *mode);
/** Closes a stream from popen. Returns the command's wait status. */
int pclose(FILE *stream);
/** Reads a whole line, growing `*line` with realloc. Returns its length, or -1 at the end. */
ssize_t getline(char **__restrict line, size_t *__restrict capacity, FILE *__restrict stream);
/** getline for records that end in `delimiter`. */
ssize_t getdelim(char **__restrict line, size_t *__restrict capacity, int delimiter,
                 FILE *__restrict stream);
/** printf to a file descriptor. */
int dprintf(int fd, const char *__restrict format, ...) __LIBC_PRINTF(2, 3);
/** dprintf with a va_list. */
int vdprintf(int fd, const char *__restrict format, va_list arguments) __LIBC_PRINTF(2, 0);
/** The same as fseek. */
int fseeko(FILE *stream, off_t offset, int whence);
/** The same as ftell. */
off_t ftello(FILE *stream);
/** Makes a stream line-buffered. */
void setlinebuf(FILE *stream);
/** Keeps other threads off a stream until funlockfile. Calls nest. */
void flockfile(FILE *stream);
/** flockfile that returns non-zero instead of waiting. */
int ftrylockfile(FILE *stream);
/** Undoes one flockfile. */
void funlockfile(FILE *stream);
/** getc for a stream that no other thread is using. */
int getc_unlocked(FILE *stream);
/** getchar for when no other thread is using stdin. */
int getchar_unlocked(void);
/** putc for a stream that no other thread is using. */
int putc_unlocked(int c, FILE *stream);
/** putchar for when no other thread is using stdout. */
int putchar_unlocked(int c);
/** The same as fread. */
size_t fread_unlocked(void *__restrict items, size_t size, size_t count, FILE *__restrict stream);
/** The same as fwrite. */
size_t fwrite_unlocked(const void *__restrict items, size_t size, size_t count,
                       FILE *__restrict stream);
#endif

#ifdef __LIBC_GNU
/** printf into a new string from malloc. Returns its length, or -1. */
int asprintf(char **__restrict text, const char *__restrict format, ...) __LIBC_PRINTF(2, 3);
/** asprintf with a va_list. */
int vasprintf(char **__restrict text, const char *__restrict format, va_list arguments)
    __LIBC_PRINTF(2, 0);
#endif
