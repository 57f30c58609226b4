// Comparing two arrays by the sums over one random subset of their positions:
// different arrays pass as equal at most half the time.
//
//   -DN=4    the number of words
//   -DBUGGY  the sums are kept in 16 bits
#include "harness.h"

#ifndef N
#define N 4
#endif

#ifdef BUGGY
typedef uint16_t checksum;
#else
typedef uint32_t checksum;
#endif

static bool probably_equal(const uint32_t *a, const uint32_t *b, int count) {
    checksum sum_a = 0, sum_b = 0;
    for (int i = 0; i < count; i++) {
        if (plinko_bernoulli(1, 2)) {
            sum_a += a[i];
            sum_b += b[i];
        }
    }
    return sum_a == sum_b;
}

static bool equal(const uint32_t *a, const uint32_t *b, int count) {
    for (int i = 0; i < count; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

int main(void) {
    uint32_t a[N], b[N];
    PLINKO_INPUT(a);
    PLINKO_INPUT(b);
    plinko_assume(!equal(a, b, N));

    plinko_event("fooled", probably_equal(a, b, N));
    plinko_claim("P(fooled) <= 1/2");
}
