/** The system's names. */
#pragma once

struct utsname {
    char sysname[65], nodename[65], release[65], version[65];
    char machine[65]; /**< "x86_64" or "aarch64". */
};

/** Reads the system's names. */
int uname(struct utsname *names);
