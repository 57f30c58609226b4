// Randomized response is differentially private: whatever the truth, no answer becomes more than
// three times as likely as it would be under any other truth.
//
//   -DBUGGY  "truthful three times in four" is applied to the first coin, not to the whole
#include "harness.h"

static bool respond(bool truth) {
#ifdef BUGGY
    if (plinko_bernoulli(3, 4))
#else
    if (plinko_bernoulli(1, 2))
#endif
        return truth;
    return plinko_bernoulli(1, 2);
}

int main(void) {
    bool a, b;
    PLINKO_INPUT(a);
    PLINKO_INPUT(b);

    plinko_event("yes_on_a", respond(a));
    plinko_event("yes_on_b", respond(b));
    plinko_claim("P(yes_on_a) <= 3 * P(yes_on_b)");
    plinko_claim("P(!yes_on_a) <= 3 * P(!yes_on_b)");
}
