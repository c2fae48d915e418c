/** The math library for double. */
typedef double real;
#define NAME(function) function
#define REAL(property) DBL_##property
#define REAL_FORMAT DOUBLE_FORMAT

#include "generic/all.h"
