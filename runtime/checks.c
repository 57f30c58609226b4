/* The assertions of the C and C++ libraries, as faults. */

#include "primitives.h"

NORETURN void __assert_fail(const char *condition) { __plinko_fault("assertion", condition); }

/* Parts of the conditions that libstdc++ checks, and the kind of fault that each stands for. */
static const char *const KINDS[][2] = {
    {"size()", "out-of-bounds"},
    {"empty()", "out-of-bounds"},
    {"nullptr", "null-pointer"},
    {"pointer()", "null-pointer"},
    {"_M_a <= _M_b", "invalid-distribution"},
    {"_M_p >= 0.0", "invalid-distribution"},
    {"", "assertion"},
};

NORETURN void
library_assertion(const char *file, int line, const char *function,
                  const char *condition) __asm__("_ZSt21__glibcxx_assert_failPKciS0_S0_");

void library_assertion(const char *file, int line, const char *function, const char *condition) {
    size_t row = 0;
    while (!strstr(condition, KINDS[row][0])) row++;
    __plinko_fault(KINDS[row][1], condition);
}
