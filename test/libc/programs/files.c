#include "check.h"
#include <dirent.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

static void describe(const char *path) {
    struct stat facts;
    if (stat(path, &facts) != 0)
        printf("%s: %m\n", path);
    else if (S_ISREG(facts.st_mode))
        printf("%s: %o, %ld bytes, %d names\n", path, facts.st_mode, facts.st_size,
               (int)facts.st_nlink);
    else
        printf("%s: %o\n", path, facts.st_mode);
}

static void list(const char *path) {
    struct dirent **entries;
    int count = scandir(path, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++)
        printf("%s ", entries[i]->d_name);
    printf("(%d)\n", count);
}

static void use_descriptors(void) {
    char bytes[32] = "";
    int fd = open("data", O_RDWR | O_CREAT | O_EXCL, 0666), copy = dup(fd);
    SHOW(copy - fd);
    SHOW(write(fd, "0123456789", 10));
    SHOW(lseek(copy, -4, SEEK_CUR) + read(fd, bytes, 31));
    SHOW_TEXT(bytes);
    SHOW(pwrite(fd, "ab", 2, 14) + pread(fd, bytes, 31, 8) + lseek(fd, 0, SEEK_CUR));
    SHOW(memcmp(bytes, "89\0\0\0\0ab", 8));
    SHOW(ftruncate(fd, 3) + ftruncate(fd, 6) + pread(fd, bytes, 31, 0) + bytes[4]);
    SHOW(fcntl(fd, F_SETFL, O_APPEND) + write(copy, "x", 1) + lseek(fd, 0, SEEK_CUR));
    SHOW(fcntl(fd, F_DUPFD_CLOEXEC, 50) + fcntl(50, F_GETFD) + fcntl(fd, F_GETFD));
    SHOW(lseek(fd, 0, 9));
    SHOW(isatty(fd));
    char *mapped = mmap(NULL, 7, PROT_READ, MAP_PRIVATE, fd, 0);
    SHOW_TEXT(mapped);
    SHOW(munmap(mapped, 7));
    SHOW(mmap(NULL, 7, PROT_READ, MAP_PRIVATE, 99, 0));
    SHOW(link("data", "twin") + chmod("twin", 0600));
    describe("data");
    SHOW(unlink("data") + unlink("twin") + pread(fd, bytes, 31, 0));
    SHOW(writev(fd, (struct iovec[]){{"ab", 2}, {"", 0}, {"cde", 3}}, 3) + lseek(fd, -5, SEEK_END));
    SHOW(readv(fd, (struct iovec[]){{bytes + 4, 1}, {bytes, 4}, {bytes + 5, 9}}, 3));
    SHOW_TEXT(bytes);
    SHOW(close(fd) + close(copy));
    SHOW(close(fd));
    SHOW(read(fd, bytes, 1));
    SHOW(write(-1, bytes, 1));
    SHOW(dup2(fd, 20));
    SHOW(read(creat("data", 0644), bytes, 1));
    SHOW(write(open("data", O_RDONLY), bytes, 1));
    SHOW(read(open(".", O_RDONLY), bytes, 1));
    SHOW(read(open("/dev/null", O_RDONLY), bytes, 5) + read(open("/dev/zero", O_RDONLY), bytes, 5));
    SHOW(write(open("/dev/null", O_WRONLY | O_TRUNC), bytes, 9));
}

static void use_names(void) {
    SHOW(mkdir("a", 0777) + mkdir("a/b/", 0700) + mkdir("empty", 0777));
    describe("a//./b/../b");
    SHOW(mkdir("a", 0777));
    SHOW(mkdir("x/y", 0777));
    SHOW(open("data/x", O_RDONLY));
    SHOW(open("data/", O_RDONLY));
    SHOW(open("", O_RDONLY));
    SHOW(open("a", O_WRONLY));
    SHOW(open("data", O_CREAT | O_EXCL, 0));
    SHOW_ERRNO(opendir("data"));
    SHOW(rmdir("a"));
    SHOW(rmdir("data"));
    SHOW(unlink("a"));
    SHOW(rename("a", "a/b/c"));
    SHOW(rename("data", "a"));
    SHOW(rename("a", "data"));
    SHOW(rename("empty", "a"));
    SHOW(rename("missing", "b"));
    SHOW(rename("data", "a/b/moved") + rename("a/b", "empty"));
    describe("empty/moved");
    SHOW(access("empty/moved", R_OK | W_OK));
    SHOW(access("empty/moved", X_OK));
    list(".");
    SHOW(chdir("empty"));
    SHOW_TEXT(strrchr(getcwd(NULL, 0), '/'));
    SHOW_TEXT(strstr(realpath("../a/../empty/moved", NULL), "/empty"));
    SHOW_ERRNO(getcwd((char[2]){0}, 2));
    list("..");
}

static void remove_while_listing(void) {
    char name[16];
    mkdir("many", 0777);
    chdir("many");
    for (int i = 0; i < 40; i++) {
        sprintf(name, "file%d", i);
        close(creat(name, 0666));
    }
    DIR *directory = opendir(".");
    int removed = 0;
    for (struct dirent *entry; (entry = readdir(directory));)
        removed += entry->d_name[0] != '.' && unlink(entry->d_name) == 0;
    SHOW(removed + closedir(directory));
    SHOW(rmdir("../many"));
    SHOW(creat("orphan", 0666));
}

int main(void) {
    umask(027);
    mkdir("work", 0777);
    chdir("work");
    use_descriptors();
    use_names();
    remove_while_listing();
}
