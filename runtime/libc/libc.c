/* The C library, as one translation unit. The allocator, memcpy and libm are the executor's. */

#include "../primitives.h"

#define EINVAL 22
#define ERANGE 34

static int error_number;
int *__errno_location(void) { return &error_number; }

#include "ctype.c"
#include "format.c"
#include "math.c"
#include "output.c"
#include "string.c"
#include "stdlib.c"
#include "system.c"
