/** The math library for long double: the x87 format on x86-64, binary128 on aarch64. */
typedef long double real;
#define NAME(function) function##l
#define REAL(property) LDBL_##property
#define REAL_FORMAT LONG_DOUBLE_FORMAT

#include "generic/all.h"
