// Von Neumann's fair coin from a biased one: flip it twice, and start over if the flips agree.
// The loop has no bound, so 1/2 is enclosed between two claims.
//
//   -DSCALE=10  the bias is an input from 1/SCALE to (SCALE-1)/SCALE
//   -DBUGGY     only the second flip is repeated
#include "harness.h"

#ifndef SCALE
#define SCALE 10
#endif

static bool fair_flip(unsigned bias) {
    bool first = plinko_bernoulli(bias, SCALE);
    while (plinko_bernoulli(bias, SCALE) == first) {
#ifndef BUGGY
        first = plinko_bernoulli(bias, SCALE);
#endif
    }
    return first;
}

int main(void) {
    unsigned bias;
    PLINKO_INPUT(bias);
    plinko_assume(0 < bias && bias < SCALE);

    plinko_event("heads", fair_flip(bias));
    plinko_claim("P(heads) <= 1/2 + 1e-6");
    plinko_claim("P(heads) >= 1/2 - 1e-6");
}
