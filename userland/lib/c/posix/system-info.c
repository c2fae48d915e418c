#include "../internal.h"
#include "../system/pages.h"
#include "../system/vfs-protocol.h"
#include <errno.h>
#include <string.h>
#include <sys/random.h>
#include <sys/utsname.h>
#include <trona/syscall.h>
#include <unistd.h>

#ifdef __x86_64__
#define MACHINE "x86_64"
#else
#define MACHINE "aarch64"
#endif

static const struct utsname names = {"Kernite", "kernite", "1", "Kernite Lab", MACHINE};

PUBLIC int uname(struct utsname *result) {
    *result = names;
    return 0;
}

PUBLIC int gethostname(char *name, size_t size) {
    return strlcpy(name, names.nodename, size) < size ? 0 : __fail(ENAMETOOLONG);
}

PUBLIC int getpagesize(void) {
    return PAGE_BYTES;
}

PUBLIC long sysconf(int name) {
    struct trona_sys_info system;
    struct trona_mem_info memory;
    switch (name) {
    case _SC_CLK_TCK:
        return TRONA_SECOND / TRONA_MILLISECOND;
    case _SC_OPEN_MAX:
        return VFS_OPEN_MAX;
    case _SC_PAGESIZE:
        return PAGE_BYTES;
    case _SC_NPROCESSORS_CONF:
    case _SC_NPROCESSORS_ONLN:
        trona_sys_info(&system, NULL, 0);
        return system.cpu_count;
    case _SC_PHYS_PAGES:
        trona_mem_info(&memory);
        return memory.total;
    default:
        return __fail(EINVAL);
    }
}

PUBLIC ssize_t getrandom(void *bytes, size_t size, unsigned flags) {
    (void)flags;
    for (size_t done = 0; done < size; done += sizeof(uint64_t)) {
        uint64_t bits = trona_random();
        memcpy((char *)bytes + done, &bits, MIN(sizeof bits, size - done));
    }
    return size;
}

PUBLIC int getentropy(void *bytes, size_t size) {
    if (size > 256)
        return __fail(EIO);
    getrandom(bytes, size, 0);
    return 0;
}
