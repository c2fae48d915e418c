/** Allocation on the stack. */
#pragma once

/** `size` bytes that last until the calling function returns. */
#define alloca(size) __builtin_alloca(size)
