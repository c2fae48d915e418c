/** The floating-point unit's registers, in the terms of <fenv.h>. */
#pragma once

#include "../internal.h"
#include <fenv.h>

int __fpu_flags(void);
void __fpu_set_flags(int flags);
int __fpu_rounding(void);
void __fpu_set_rounding(int mode);
