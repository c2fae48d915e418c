/** ls [-al] [PATH...]: lists directories, one name to a line. */
#include <dirent.h>
#include <err.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STATUS_TROUBLE = 2 };

static bool shows_hidden, shows_details;

static void print_details(const struct stat *facts) {
    mode_t mode = facts->st_mode;
    putchar(S_ISDIR(mode) ? 'd' : S_ISCHR(mode) ? 'c' : '-');
    for (int bit = 0; bit < 9; bit++)
        putchar(mode & (S_IRUSR >> bit) ? "rwx"[bit % 3] : '-');
    printf(" %8ld ", facts->st_size);
}

static void print_entry(const char *path, const char *name) {
    struct stat facts;
    if (shows_details && stat(path, &facts) == 0)
        print_details(&facts);
    puts(name);
}

static int is_shown(const struct dirent *entry) {
    return shows_hidden || entry->d_name[0] != '.';
}

static bool list_directory(const char *directory) {
    struct dirent **entries;
    int count = scandir(directory, &entries, is_shown, alphasort);
    if (count < 0)
        return false;
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%s", directory, entries[i]->d_name);
        print_entry(path, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return true;
}

static bool list(const char *path, bool with_heading) {
    struct stat facts;
    bool listed = stat(path, &facts) == 0;
    if (listed && !S_ISDIR(facts.st_mode)) {
        print_entry(path, path);
    } else if (listed) {
        if (with_heading)
            printf("%s:\n", path);
        listed = list_directory(path);
    }
    if (!listed)
        warn("%s", path);
    return listed;
}

int main(int argc, char **argv) {
    for (int option; (option = getopt(argc, argv, "al")) != -1;) {
        if (option == '?')
            errx(STATUS_TROUBLE, "usage: ls [-al] [PATH...]");
        shows_hidden |= option == 'a';
        shows_details |= option == 'l';
    }
    bool succeeded = optind < argc || list(".", false);
    for (int i = optind; i < argc; i++)
        succeeded &= list(argv[i], argc - optind > 1);
    return succeeded ? EXIT_SUCCESS : STATUS_TROUBLE;
}
