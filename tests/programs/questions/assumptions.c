// run: verify --claim 'P(exact) == 1'
// run: verify -DON_DRAWS --claim 'P(exact) == 1'
// exit: 2
// says: plinko_observe
// run: verify -DTAINTED --claim 'P(exact) == 1'
// exit: 4
// json: {"fault": {"line": $division, "inputs": {"divisor": "0"}}}
#include <plinko.h>

int main(void) {
    unsigned divisor;
    PLINKO_INPUT(divisor);
    unsigned quotient = 12 / divisor; // <- division
#ifdef TAINTED
    plinko_assume(quotient == 4);
#else
    plinko_assume(divisor == 3);
#endif
#ifdef ON_DRAWS
    plinko_assume(plinko_uniform(1, 4) <= divisor);
#endif
    plinko_event("exact", quotient * divisor == 12);
}
