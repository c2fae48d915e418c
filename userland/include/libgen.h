/** Splitting paths. Both functions may change their argument. */
#pragma once

/** The last component of a path. */
char *basename(char *path);
/** All but the last component of a path. */
char *dirname(char *path);
