// run: verify
#include <plinko.h>

int main(void) {
    int a, b;
    PLINKO_INPUT(a);
    PLINKO_INPUT(b);
    plinko_value("equal", a == b);
    /* Only some runs have asked for this key before. */
    int earlier = plinko_bernoulli(1, 2) ? plinko_hash(0, a, 4) : -1;
    int of_b = plinko_hash(0, b, 4), of_a = plinko_hash(0, a, 4);
    plinko_event("changed", earlier >= 0 && earlier != of_a);
    plinko_event("collide", of_a == of_b);
    plinko_event("other_function", plinko_hash(1, a, 4) == of_a);
    plinko_event("drawn_key", plinko_hash(2, plinko_uniform(0, 1), 4) == plinko_hash(2, 0, 4));
    plinko_claim("P(changed) == 0");
    plinko_claim("P(collide) == 1/4 + 3/4 * equal");
    plinko_claim("P(other_function) == 1/4");
    plinko_claim("P(drawn_key) == 5/8");
}
