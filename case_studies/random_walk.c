// A walk of fair steps to the left and right ends where it began with the binomial probability
// C(STEPS, STEPS/2) / 2^STEPS, which is (1/2)(3/4)...((STEPS-1)/STEPS).
//
//   -DSTEPS=10  an even number
//   -DBUGGY     a step is drawn from -1 to 1, and so can be 0
#include "harness.h"

#include <stdio.h>

#ifndef STEPS
#define STEPS 10
#endif

static int walk(int steps) {
    int position = 0;
    for (int i = 0; i < steps; i++) {
#ifdef BUGGY
        position += (int)plinko_uniform(-1, 1);
#else
        position += plinko_bernoulli(1, 2) ? 1 : -1;
#endif
    }
    return position;
}

int main(void) {
    plinko_event("returned", walk(STEPS) == 0);

    // The number outgrows every integer type, so the claim spells out the product.
    static char claim[32 + 8 * STEPS];
    int length = snprintf(claim, sizeof claim, "P(returned) == 1");
    for (int i = 2; i <= STEPS; i += 2)
        length += snprintf(claim + length, sizeof claim - length, "*(%d/%d)", i - 1, i);
    plinko_claim(claim);
}
