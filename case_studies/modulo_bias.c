// A die made from rand(). Rejecting the incomplete last block of values makes it fair.
// The loop has no bound, so the claims allow a slack: it is far smaller than the bias.
//
//   -DSIDES=6
//   -DBUGGY  plain rand() % SIDES, which favours low faces unless SIDES is a power of two
#include "harness.h"

#include <stdlib.h>
#include <time.h>

#ifndef SIDES
#define SIDES 6
#endif

static int roll(int sides) {
    int value = rand();
#ifndef BUGGY
    while (value >= RAND_MAX - RAND_MAX % sides)
        value = rand();
#endif
    return value % sides;
}

int main(void) {
    int face;
    PLINKO_INPUT(face);
    plinko_assume(0 <= face && face < SIDES);

    srand(time(NULL));
    plinko_event("rolled", roll(SIDES) == face);
    plinko_value("sides", SIDES);
    plinko_claim("P(rolled) <= 1/sides + 1e-15");
    plinko_claim("P(rolled) >= 1/sides - 1e-15");
}
