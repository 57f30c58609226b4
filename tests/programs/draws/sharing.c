// Branches share the variables of their draws, and yet no run may see one twice.
//
// run: eval
// value: P(repeat) = 1/6
// value: P(across) = 1/12
// value: E(urn) = 5/2
// value: P(urn_empty) = 1/6
// value: P(nested) = 25/48
// value: P(weighted) = 1/3
// value: P(whole_range) = 1/2
// run: eval --encoding paper -DSMALL
// value: P(repeat) = 1/6
// value: P(across) = 1/12
#include <plinko.h>

static int die(void) { return plinko_uniform(1, 6); }

int main(void) {
    int early = 0, last;
    if (plinko_bernoulli(1, 2)) {
        early = die();
        last = die();
    } else {
        last = die();
    }
    int later = die();
    plinko_event("repeat", later == last);
    plinko_event("across", later == early);
#ifndef SMALL
    /* After n rounds of Polya's urn, each count from 0 to n is equally likely. */
    int red = 0;
    for (int round = 0; round < 5; round++) red += plinko_bernoulli(red + 1, round + 2);
    plinko_value("urn", red);
    plinko_event("urn_empty", red == 0);

    plinko_event("nested", plinko_uniform(1, plinko_uniform(1, 4)) == 1);
    uint64_t weights[] = {UINT64_MAX, 0, UINT64_MAX, UINT64_MAX, 0};
    plinko_event("weighted", plinko_weighted(weights, 5) == 3);
    plinko_event("whole_range", plinko_uniform(INT64_MIN, INT64_MAX) < 0);
#endif
}
