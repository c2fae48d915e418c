/**
 * The math library, written once for a type `real`. The including file defines that type, NAME to
 * add its suffix to a function's name, REAL to name a <float.h> property of it, and REAL_FORMAT.
 * The compiler's runtime supplies floor, ceil, trunc, round, fabs, fmin, fmax and fma.
 */
#pragma once

#include "complex-functions.h"
#include "exact.h"
#include "exponential.h"
#include "hyperbolic.h"
#include "special.h"
#include "trigonometric.h"
