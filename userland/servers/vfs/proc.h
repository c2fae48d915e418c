/** /proc: the kernel's and the process manager's statistics as text. */
#pragma once

#include "node.h"

void proc_mount(struct node *directory);

/** Finds a name in any directory. In /proc, process `pid` is also "self". */
struct entry *proc_aware_find(struct node *directory, const char *name, uint32_t pid);

/** Brings the list of processes up to date if `directory` is /proc. */
void proc_refresh(struct node *directory);

/** Frees the directory of a process that has ended. A zombie's comes back when it is looked for. */
void proc_forget(uint32_t pid);
